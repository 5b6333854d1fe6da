#include "engine/tape/checks.h"

/* The polynomial is x^9 + x^6 + x^5 + x^4 + x^3 + 1. */
enum { FEEDBACK = 0x03C, FINAL_INVERSION = 0x1D7, TRACKS = 9 };

static unsigned shift_in(unsigned value, unsigned frame)
{
	value ^= frame;
	return value & 1 ? (value >> 1 | NINE_TRACK_PARITY) ^ FEEDBACK : value >> 1;
}

uint16_t check_lrc(const uint16_t *frames, size_t count)
{
	uint16_t lrc = 0;

	for (size_t i = 0; i < count; i++)
		lrc ^= frames[i];
	return lrc;
}

uint16_t check_crc(const uint16_t *frames, size_t count)
{
	unsigned value = 0;

	for (size_t i = 0; i < count; i++)
		value = shift_in(value, frames[i]);
	return (uint16_t)(value ^ FINAL_INVERSION);
}

/* Parity failures feed a second register; the shifts that make it match name the track. */
uint16_t check_track_in_error(const uint16_t *frames, size_t count, uint16_t crc)
{
	const unsigned syndrome = check_crc(frames, count) ^ crc;
	unsigned pattern = 0;

	for (size_t i = 0; i < count; i++)
		pattern = shift_in(pattern, frame_is_odd(frames[i]) ? 0 : NINE_TRACK_PARITY);
	if (frame_is_odd(crc) != (count % 2 == 0))
		pattern ^= NINE_TRACK_PARITY;
	if (pattern == 0 || pattern == FINAL_INVERSION)
		return 0;
	for (unsigned shifts = 0; shifts < TRACKS; shifts++, pattern = shift_in(pattern, 0))
		if (pattern == syndrome)
			return (uint16_t)(NINE_TRACK_PARITY >> shifts);
	return 0;
}
