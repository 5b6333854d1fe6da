#include "formats/codes/text.h"

#include <fcntl.h>

#include "formats/codes/packed.h"
#include "tests/support.h"

static const char *hex(struct buffer *bytes)
{
	const char *digits = "";

	for (size_t i = 0; i < bytes->size; i++)
		digits = text("%s%02X", digits, bytes->data[i]);
	buffer_free(bytes);
	return digits;
}

static const char *encode(const char *code, const char *line, bool keep_tabs)
{
	struct buffer out = { 0 };
	struct error error;
	const bool ok = text_encode(&out, code_named(code), line, strlen(line), keep_tabs, &error);
	const char *digits = hex(&out);

	return ok ? digits : text("%s", error.text);
}

static const char *decode(const char *code, const char *chars, bool layout)
{
	struct buffer out = { 0 };

	text_decode(&out, code_named(code), (const uint8_t *)chars, strlen(chars), layout);

	const char *line = text("%s", buffer_text(&out));

	buffer_free(&out);
	return line;
}

TEST(a_letter_and_its_accent_become_one_character)
{
	SAME(encode("ebcdic", "e\u0301A\u030An\u0303e", false), "51674985");
	SAME(encode("ISO-8859-2", "Z\u0307A\u0306O\u030BS\u030CA\u0328", false), "AFC3D5A9A1");
	SAME(encode("ISO-8859-1", "A\u0300A\u0302A\u0308C\u0327", false), "C0C2C4C7");
	SAME(encode("KOI8-R", "\u0438\u0306", false), "CA");
	SAME(encode("ISO-8859-7", "\u03B9\u0308\u0301", false), "C0");
	SAME(encode("CP1258", "y\u0301", false), "79EC");
	HAS(encode("ebcdic", "ac\u030C", false), "column 3: code ebcdic has no '\u030C' (U+030C)");
	HAS(encode("ebcdic", "e\xCC", false), "column 2: byte 0xCC is not UTF-8");
}

TEST(an_accent_may_come_in_a_later_write)
{
	static const char line[] = "cafe\u0301\n";

	OK(panel("new accents.tap code=ebcdic recfm=f lrecl=4"));
	for (size_t cut = 1; cut < sizeof(line) - 1; cut++) {
		int code = 0;
		struct handle *handle = open_node("./files/next.txt", O_WRONLY | O_CREAT, &code);

		OK(write_node(handle, 0, line, cut));
		OK(write_node(handle, cut, line + cut, sizeof(line) - 1 - cut));
		OK(flush_node(handle));
		close_node(handle);
		SAME(cat(text("./files/%zu.bin", cut)), "\x83\x81\x86\x51");
	}
}

TEST(tabs_reach_the_next_eighth_column_unless_they_are_kept)
{
	SAME(encode("ascii", "a\tb", false), "612020202020202062");
	SAME(encode("ascii", "a\tb", true), "610962");
	SAME(encode("sixbit", "\tb", true), "000000000000000022");
}

TEST(controls_are_shown_unless_they_lay_out_a_stream)
{
	SAME(decode("ascii", "\b\t\n\v\f\r\16\177", false), "␈␉␊␋␌␍␎␡");
	SAME(decode("ascii", "\b\t\n\v\f\r\16\177", true), "␈\t\n\v\f\r␎␡");
	SAME(decode("ebcdic", "\xC1\x15", true), "A\n");
	SAME(decode("ascii", "\xC2\xA2\xC2\x9B\xC1\x81\xF0\x9F\x93\xBC\xE2\x82", false), "¢���📼��");
	SAME(decode("ISO-8859-1", "\xC2\xA2", false), "Â¢");
}

TEST(pdp10_text_loses_its_filler_and_keeps_overprinting)
{
	uint8_t chars[] = "\n\0A\r_\r\0\n\r\r\nB";

	chars[text_drop_filler(chars, sizeof(chars) - 1)] = '\0';
	SAME((char *)chars, "\nA\r_\n\r\nB");
}

TEST(characters_are_packed_into_words_and_found_again)
{
	static const struct {
		struct packed packed;
		const char *chars, *frames;
		struct group_size group;
	} runs[] = {
		{ { 7, 8, PACKING_CORE_DUMP }, "ABCDE", "830A1C480A", { 5, 5 } },
		{ { 7, 8, PACKING_ANSI_ASCII }, "ABCDE", "4142434445", { 5, 5 } },
		{ { 7, 8, PACKING_BINARY }, "ABCDEABCDE", "830A1C48A830A1C48A", { 10, 9 } },
		{ { 7, 6, PACKING_CORE_DUMP }, "ABCDE", "2030281C120A", { 5, 6 } },
		{ { 6, 8, PACKING_CORE_DUMP }, "\40\60\50\34\22\12", "830A1C480A", { 6, 5 } },
		{ { 6, 8, PACKING_AUTO }, "\40\60\50\34", "830A1C", { 4, 3 } },
		{ { 9, 8, PACKING_CORE_DUMP }, "ABCD", "2090886404", { 4, 5 } },
		{ { 8, 8, PACKING_CORE_DUMP }, "AB", "4142", { 1, 1 } },
	};

	for (size_t i = 0; i < COUNT(runs); i++) {
		const struct packed packed = runs[i].packed;
		const size_t count = strlen(runs[i].chars);
		struct buffer frames = { 0 };
		struct buffer chars = { 0 };

		packed_encode(&frames, packed, (const uint8_t *)runs[i].chars, count);
		packed_decode(&chars, packed, frames.data, frames.size * packed.frame_bits);
		SAME(buffer_text(&chars), runs[i].chars);
		EQUAL(packed_capacity(packed, frames.size), count);
		EQUAL(packed_group(packed).chars, runs[i].group.chars);
		EQUAL(packed_group(packed).frames, runs[i].group.frames);
		SAME(hex(&frames), runs[i].frames);
		buffer_free(&chars);
	}
}

TEST(a_short_last_word_gives_the_characters_that_are_whole)
{
	struct buffer chars = { 0 };

	packed_decode(&chars, (struct packed){ 7, 8, PACKING_CORE_DUMP },
		      (const uint8_t *)"\x83\x0A\x1C\x48", 32);
	SAME(buffer_text(&chars), "ABCD");
	packed_decode(&chars, (struct packed){ 7, 8, PACKING_ANSI_ASCII },
		      (const uint8_t *)"ABCDEFG", 56);
	SAME(buffer_text(&chars), "ABCDEFG");
	packed_decode(&chars, (struct packed){ 9, 8, PACKING_ANSI_ASCII },
		      (const uint8_t *)"\x60\x00\x00\x00", 32);
	SAME(hex(&chars), "FF0000");
}

TEST(each_whole_character_of_a_run_cut_at_any_bit_is_decoded)
{
	static const struct {
		struct packed packed;
		size_t word_bits, char_bits; /* on tape */
	} runs[] = {
		{ { 7, 8, PACKING_CORE_DUMP }, 40, 7 }, { { 7, 8, PACKING_ANSI_ASCII }, 40, 8 },
		{ { 7, 8, PACKING_BINARY }, 36, 7 },	{ { 7, 6, PACKING_ANSI_ASCII }, 36, 7 },
		{ { 9, 8, PACKING_CORE_DUMP }, 40, 9 },
	};
	static const uint8_t letters[] = "ABCDEFGHIJKLMNOPQRST";

	for (size_t i = 0; i < COUNT(runs); i++) {
		const size_t per_word = 36 / runs[i].packed.code_bits;
		struct buffer frames = { 0 };
		struct buffer chars = { 0 };

		packed_encode(&frames, runs[i].packed, letters, 4 * per_word);
		for (size_t bits = 0; bits <= 4 * runs[i].word_bits; bits++) {
			const size_t in_last = bits % runs[i].word_bits / runs[i].char_bits;

			/* The fifth frame of a core-dump word has its bits at the bottom. */
			if (in_last == per_word && runs[i].word_bits > 36)
				continue;
			packed_decode(&chars, runs[i].packed, frames.data, bits);
			SAME(buffer_text(&chars),
			     text("%.*s", (int)(bits / runs[i].word_bits * per_word + in_last),
				  letters));
		}
		buffer_free(&frames);
		buffer_free(&chars);
	}
}

TEST(a_character_that_the_record_cuts_is_not_finished_from_beyond_it)
{
	struct buffer out = { 0 };
	struct error error;

	text_decode(&out, code_named("ascii"), (const uint8_t *)"aé", 2, false);
	SAME(buffer_text(&out), "a�");
	ck_assert(!text_encode(&out, code_named("ebcdic"), "aé", 2, false, &error));
	HAS(error.text, "column 2: byte 0xC3 is not UTF-8");
	buffer_free(&out);
}

TEST(a_line_of_blanks_or_of_a_return_alone_is_empty)
{
	uint8_t line[] = "\r\n";

	EQUAL(text_trimmed(code_named("ascii"), (const uint8_t *)&"   "[1], 2), 0);
	EQUAL(text_drop_filler(line + 1, 1), 1);
	EQUAL(text_drop_filler(line, 2), 1);
}

TEST(code_zero_may_be_a_tab_or_an_accented_letter)
{
	save("tab", "0 U+9\n1 SP\n", 11);
	SAME(encode("@tab", "\t", true), "00");
	save("accent", "0 U+E9\n", 7);
	SAME(encode("@accent", "e\u0301", false), "00");
}
