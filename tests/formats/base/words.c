#include "formats/base/words.h"

#include "tests/support.h"

#define ABCDE UINT64_C(0406050342212)

static const char *hex(const struct buffer *bytes)
{
	const char *digits = "";

	for (size_t i = 0; i < bytes->size; i++)
		digits = text("%s%02x", digits, bytes->data[i]);
	return digits;
}

TEST(each_packing_holds_the_same_two_words)
{
	static const struct {
		enum packing packing;
		unsigned bits;
		const char *frames;
		size_t count;
	} runs[] = {
		{ PACKING_CORE_DUMP, 8, "\x83\x0A\x1C\x48\x0A\x83\x0A\x1C\x48\x3B", 10 },
		{ PACKING_ANSI_ASCII, 8, "ABCDEA\302CD\305", 10 },
		{ PACKING_BINARY, 8, "\x83\x0A\x1C\x48\xA8\x30\xA1\xC4\x8B", 9 },
		{ PACKING_CORE_DUMP, 6, "\40\60\50\34\22\12\40\60\50\34\22\13", 12 },
	};

	for (size_t i = 0; i < COUNT(runs); i++) {
		const uint8_t *frames = (const uint8_t *)runs[i].frames;
		const uint64_t words[] = { ABCDE, ABCDE + 1, 0 };

		EQUAL(packed_count(runs[i].packing, runs[i].bits, runs[i].count), 2);
		EQUAL(packed_count(runs[i].packing, runs[i].bits, runs[i].count - 1), 1);
		for (size_t n = 0; n < COUNT(words); n++)
			EQUAL(packed_word(runs[i].packing, runs[i].bits, frames, runs[i].count, n),
			      words[n]);
	}
}

TEST(a_word_is_packed_in_five_frames_and_unpacked_in_six_units)
{
	struct buffer frames = { 0 };
	struct buffer sixes = { 0 };

	packed_append(&frames, PACKING_CORE_DUMP, ABCDE + 1);
	packed_append(&frames, PACKING_ANSI_ASCII, ABCDE + 1);
	SAME(hex(&frames), "830a1c480b41424344c5");
	packed_to_sixes(&sixes, PACKING_CORE_DUMP, frames.data, 6);
	SAME(hex(&sixes), "2030281c120b101000000000");
	packed_to_sixes(&sixes, PACKING_ANSI_ASCII, frames.data + 5, 4);
	SAME(hex(&sixes), "2030281c1000");
	buffer_free(&frames);
	buffer_free(&sixes);
}
