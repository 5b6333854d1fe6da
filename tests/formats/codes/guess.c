/* Which code wins, where the characters are not one to a frame or the machine has its own. */
#include "formats/codes/guess.h"

#include "formats/codes/text.h"
#include "tests/support.h"

#define PROSE                                                                                      \
	"THE QUARTERLY REPORT SHOWS THAT SALES IN THE NORTHERN REGION ROSE (WHILE COSTS FELL). "

/* The best code for some lines, written in `name` as `specimen` says, and then random frames. */
static const char *best(const char *name, const char *line, int lines, size_t noise,
			struct specimen specimen)
{
	const struct code *code = code_named(name);
	struct buffer chars = { 0 };
	struct buffer frames = { 0 };
	struct error error;

	while (lines-- > 0)
		ck_assert(text_encode(&chars, code, line, strlen(line), true, &error));
	packed_encode(&frames, (struct packed){ code->bits, specimen.char_bits, specimen.packing },
		      chars.data, chars.size);
	while (noise-- > 0)
		buffer_fill(&frames, (uint8_t)roll(1U << specimen.char_bits), 1);
	specimen.chars = frames.data;
	specimen.count = frames.size;

	const struct code_guess guess = code_best(&specimen);

	EQUAL(code_try(guess.code, &specimen).score, guess.score);
	buffer_free(&chars);
	buffer_free(&frames);
	return guess.code->name;
}

static const struct specimen seven_track = { .char_bits = 6 };
static const struct specimen nine_track = { .char_bits = 8 };
static const struct specimen core_dump = { .char_bits = 8, .packing = PACKING_CORE_DUMP };

TEST(a_line_of_text_is_found_across_frames_of_another_width)
{
	static const char *const sixes[] = { "fieldata", "cdc", "xs3" };

	for (size_t i = 0; i < COUNT(sixes); i++)
		SAME(best(sixes[i], PROSE, 1, 0, nine_track), sixes[i]);
	SAME(best("ascii9", PROSE, 1, 0, nine_track), "ascii9");
	SAME(best("ascii7", PROSE, 1, 0, nine_track), "ascii7");
	SAME(best("ebcdic", PROSE, 1, 0, seven_track), "ebcdic");
	SAME(best("ascii7", PROSE, 1, 0, seven_track), "ascii7");
}

TEST(a_word_or_two_is_no_reason_to_unpack_frames)
{
	EQUAL(code_named(best("cdc", "THE REST", 1, 0, nine_track))->bits, 8);
	EQUAL(code_named(best("ascii9", "THE", 1, 0, seven_track))->bits, 6);
}

TEST(padded_words_are_those_of_a_pdp10_whatever_the_machine)
{
	struct specimen specimen = core_dump;

	SAME(best("ascii7", "OK", 1, 0, specimen), "ascii7");
	specimen.favourite = code_named("ebcdic");
	SAME(best("ascii7", "OK", 1, 0, specimen), "ascii7");
}

TEST(among_binary_data_only_pages_of_pdp10_text_are_unpacked)
{
	SAME(best("ascii7", PROSE, 20, 6000, nine_track), "ascii7");
	EQUAL(code_named(best("ascii7", PROSE, 2, 1000, nine_track))->bits, 8);
	EQUAL(code_named(best("ascii9", PROSE, 30, 6000, nine_track))->bits, 8);
}

TEST(the_machines_own_code_beats_a_relative_but_not_plain_text_in_another)
{
	struct specimen specimen = seven_track;

	specimen.favourite = code_named("bic");
	SAME(best("ibm-7090", "THE REPORT SHOWS THAT SALES ROSE ", 20, 0, specimen), "bic");
	SAME(best("gbcd", PROSE, 20, 0, specimen), "gbcd");
	SAME(best("cdc", PROSE, 20, 0, specimen), "cdc");
	SAME(best("ebcdic", PROSE, 20, 0, specimen), "ebcdic");
}

TEST(a_printers_code_is_not_guessed)
{
	SAME(best("fieldata-1469", "THE [QUARTERLY [REPORT [SHOWS", 1, 0, seven_track), "fieldata");
}

TEST(even_parity_codes_are_told_apart_by_their_signs)
{
	struct specimen specimen = seven_track;

	specimen.even = true;
	SAME(best("ibm-fortran", "TOTAL = (TOTAL + PRICE) ", 1, 0, specimen), "ibm-fortran");
	SAME(best("bcl", "TOTAL = (TOTAL + PRICE) ", 1, 0, specimen), "bcl");
}

TEST(ascii_with_its_top_bit_set_is_known_by_its_blanks)
{
	SAME(best("ascii-mark", "THE REST", 1, 0, nine_track), "ascii-mark");
	ck_assert_str_ne(best("ascii-mark", "THEREST", 1, 0, nine_track), "ascii-mark");
	ck_assert_str_ne(best("ascii-mark", text("THEREST %0200d", 0), 1, 0, nine_track),
			 "ascii-mark");
}

TEST(with_nothing_to_read_only_even_parity_speaks_for_bcd)
{
	struct specimen specimen = seven_track;

	ck_assert_str_ne(code_best(&specimen).code->name, "ibm-bcd");
	specimen.even = true;
	SAME(code_best(&specimen).code->name, "ibm-bcd");
}

TEST(latin1_is_judged_by_the_sample_alone_and_zeros_do_not_count)
{
	ck_assert(code_looks_latin1((const uint8_t *)"caf\351\1", 4));
	ck_assert(code_looks_latin1((const uint8_t *)"caf\351\0\0", 6));
	ck_assert(code_looks_latin1((const uint8_t *)"caf\303\251", 4));
	ck_assert(!code_looks_latin1((const uint8_t *)"\351a", 1));
	ck_assert(!code_looks_latin1((const uint8_t *)&"a\351"[1], 1));
}
