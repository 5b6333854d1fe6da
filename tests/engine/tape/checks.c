/* The check characters of NRZI tape, by their properties. */
#include "engine/tape/checks.h"

#include "tests/support.h"

enum { LONGEST = 16 }; /* errors 17 frames apart cancel in the CRC */

static size_t random_record(uint16_t *frames)
{
	const size_t count = 1 + roll(LONGEST);

	for (size_t i = 0; i < count; i++) {
		frames[i] = (uint16_t)roll(256);
		frames[i] |= frame_is_odd(frames[i]) ? 0 : 0x100;
	}
	return count;
}

TEST(the_crc_has_odd_parity_after_an_even_length_and_the_lrc_always)
{
	for (int round = 0; round < 100; round++) {
		uint16_t frames[LONGEST];
		const size_t count = random_record(frames);
		const uint16_t crc = check_crc(frames, count);

		EQUAL(frame_is_odd(crc), count % 2 == 0);
		ck_assert(frame_is_odd(check_lrc(frames, count) ^ crc));
	}
}

TEST(one_bad_bit_is_traced_to_its_track_in_the_data_or_in_the_crc)
{
	for (int round = 0; round < 300; round++) {
		uint16_t frames[LONGEST + 1];
		const size_t count = random_record(frames);
		const uint16_t track = (uint16_t)(1U << roll(9));

		frames[count] = check_crc(frames, count);
		EQUAL(check_track_in_error(frames, count, frames[count]), 0);
		frames[roll((unsigned)count + 1)] ^= track;
		EQUAL(check_track_in_error(frames, count, frames[count]), track);
	}
}

TEST(two_bad_tracks_in_neighbouring_frames_are_not_taken_for_one)
{
	uint16_t frames[] = { 0x100, 0x100, 0x100, 0x100 };
	const uint16_t crc = check_crc(frames, COUNT(frames));

	frames[1] ^= 0x01;
	frames[2] ^= 0x10;
	EQUAL(check_track_in_error(frames, COUNT(frames), crc), 0);
}
