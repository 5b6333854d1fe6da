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

TEST(a_field_may_straddle_units_and_run_past_the_end)
{
	static const uint8_t sixes[] = { 012, 034, 056, 077 };

	EQUAL(bits_field(sixes, 3, 6, 0, 18), 0123456);
	EQUAL(bits_field(sixes, 3, 6, 3, 12), 02345);
	EQUAL(bits_field(sixes, 3, 6, 15, 9), 0600);
	EQUAL(bits_field(sixes, 3, 6, 2, 1), 1);
}

TEST(regrouping_drops_the_bits_left_over_and_appending_fills_them_out)
{
	static const uint8_t bytes[] = { 0xAB, 0xCD, 0xEF };
	struct buffer out = { 0 };

	bits_regroup(&out, 6, bytes, 8, 16);
	SAME(hex(&out), "2a3c");
	bits_append(&out, 6, bytes, 8, 4, 16);
	SAME(hex(&out), "2a3c2f0d38");
	bits_regroup(&out, 8, bytes, 8, 8);
	SAME(hex(&out), "ab");
	bits_regroup(&out, 9, (const uint8_t[]){ 037, 063, 077, 040, 000 }, 6, 27);
	SAME(hex(&out), "feffff");
	buffer_free(&out);
}

TEST(a_mirror_reverses_the_data_bits_and_leaves_the_parity_bit)
{
	for (unsigned width = 6; width <= 8; width += 2) {
		for (unsigned frame = 0; frame < 256; frame++) {
			unsigned expected = frame >> width << width;
			uint8_t mirrored[2] = { 0 };

			for (unsigned bit = 0; bit < width; bit++)
				expected |= (frame >> bit & 1) << (width - 1 - bit);
			bits_mirror(mirrored, (const uint8_t[]){ (uint8_t)frame, 1 }, 1, width);
			ck_assert(mirrored[0] == expected && mirrored[1] == 0);
		}
	}
}

TEST(words_are_split_into_characters_and_printed_in_octal)
{
	static const struct {
		struct shape shape;
		uint64_t words[2];
		size_t count;
		const char *chars, *printed;
	} runs[] = {
		{ { 6, 6, 36 }, { ABCDE }, 1, "2030281c120a", "406050342212\n" },
		{ { 6, 6, 18 }, { 0123456, 07000001 }, 2, "0a1c2e000001", "123456 000001\n" },
		{ { 8, 8, 36 },
		  { ABCDE, ABCDE },
		  2,
		  "830a1c48a830a1c48a",
		  "406050342212 406050342212\n" },
		{ { 8, 8, 36 }, { ABCDE }, 1, "830a1c48a0", "406050342212 000000000000\n" },
		{ { 8, 9, 36 }, { 0501102103104 }, 1, "41424344", "101102103104\n" },
		{ { 6, 6, 36 }, { 0 }, 0, "", "\n" },
	};

	for (size_t i = 0; i < COUNT(runs); i++) {
		struct buffer chars = { 0 };
		struct buffer line = { 0 };

		words_split(&chars, runs[i].shape, runs[i].words, runs[i].count);
		SAME(hex(&chars), runs[i].chars);
		words_print(&line, runs[i].shape, chars.data, chars.size);
		SAME(buffer_text(&line), runs[i].printed);
		EQUAL(words_print_size(runs[i].shape, chars.size), line.size);
		buffer_free(&chars);
		buffer_free(&line);
	}
}

TEST(an_odd_word_keeps_its_last_bit_and_one_bit_over_begins_another)
{
	const struct shape bytes = { .char_bits = 8, .slot_bits = 8, .word_bits = 15 };
	struct buffer chars = { 0 };

	words_split(&chars, SHAPE_SIX_BIT, &(uint64_t){ ABCDE + 1 }, 1);
	SAME(hex(&chars), "2030281c120b");
	EQUAL(words_count(bytes, 2), 2);
	buffer_free(&chars);
}
