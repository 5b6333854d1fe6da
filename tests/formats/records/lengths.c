/* Guessing the length of fixed records from whole blocks. */
#include "tests/formats/records/rig.h"

/* Blocks of `lines` lines, each block with something before and after. */
static const char *framed(unsigned blocks, const char *before, unsigned lines, unsigned width,
			  const char *after)
{
	const char *all = "";

	while (blocks-- > 0)
		all = text("%s%s%s%s|", all, before, ragged_lines(lines, width, 20, 40), after);
	return all;
}

static const char *plain(unsigned blocks, unsigned lines, unsigned width)
{
	return framed(blocks, "", lines, width, "");
}

static uint32_t line_of(const char *blocks, size_t divisor)
{
	const struct recipe recipe = recipe_for("ascii", NULL);

	return guess_line_length(&recipe, sample_of_text(blocks), divisor, 0);
}

TEST(a_block_no_longer_than_a_print_line_is_one_line)
{
	EQUAL(line_of(plain(10, 2, 68), 136), 0);
	EQUAL(line_of(plain(10, 2, 69), 138), 69);
	EQUAL(line_of(plain(10, 1, 137), 137), 137);
}

TEST(one_block_and_a_sixteenth_of_the_rest_may_be_no_whole_lines)
{
	EQUAL(line_of(text("X|%s", plain(2, 4, 72)), 1), 72);
	EQUAL(line_of(text("X|%s%s", plain(3, 4, 72), plain(2, 1, 72)), 1), 72);
	EQUAL(line_of(text("X|YY|%s", plain(13, 4, 72)), 1), 0);
	EQUAL(line_of(text("X|YY|%s", plain(14, 4, 72)), 1), 72);
}

TEST(a_noise_block_does_not_make_a_field_the_line)
{
	const char *block = text("%s|", copies("    123.45", 24));

	EQUAL(line_of(text("%s%.10s", copies(block, 3), block), 10), 80);
	EQUAL(line_of(text("%s%.10s|%.20s", copies(block, 3), block, block), 10), 10);
}

/* The frames of a line that is found in six-bit characters on nine tracks. */
static uint32_t packed_line(unsigned width, size_t divisor)
{
	const struct recipe recipe = recipe_for("sixbit", NULL);
	char *chars = text("%s", ragged_lines(12, width, 20, 40));
	struct sample sample = { 0 };

	for (size_t i = 0; i < 12UL * width; i++)
		chars[i] -= ' ';
	packed_encode(&sample.chars, recipe_packed(&recipe), (uint8_t *)chars, 12UL * width);
	sample.starts[++sample.count] = sample.chars.size;

	const uint32_t line = guess_line_length(&recipe, &sample, divisor, 0);

	buffer_free(&sample.chars);
	return line;
}

TEST(a_line_of_packed_characters_is_measured_in_whole_frames)
{
	EQUAL(packed_line(72, 648), 54);
	EQUAL(packed_line(72, 649), 0);
	EQUAL(packed_line(73, 657), 0);
}

static const char *spare_in(const char *blocks, uint32_t lrecl, uint32_t usual)
{
	struct recipe recipe = recipe_for("ascii", NULL);

	recipe.lrecl = lrecl;
	if (!guess_spare_characters(&recipe, sample_of_text(blocks), usual))
		return "none";
	return text("%u+%u%s", recipe.prefix, recipe.lrecl, recipe.zero_padding ? " padded" : "");
}

TEST(up_to_16_characters_may_stand_before_or_after_the_cards)
{
	static const struct {
		const char *before, *after, *found;
	} cases[] = {
		{ "\1", "", "1+80" },
		{ "AB\1", "", "3+80" },
		{ "\xFF"
		  "AB",
		  "", "3+80" },
		{ "\1BCDEFGHIJKLMNOP", "", "16+80" },
		{ "\1BCDEFGHIJKLMNOPQ", "", "none" },
		{ "ABC", "", "none" },
		{ "", "", "none" },
		{ "", "~", "0+80 padded" },
		{ "", "~~~~~~~~~~~~~~~~", "0+80 padded" },
		{ "", "~~~~~~~~~~~~~~~~~", "none" },
		{ "", "A~~", "none" },
		{ "", "~~A", "none" },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		SAME(spare_in(framed(3, cases[i].before, 7, 80, cases[i].after), 0, 0),
		     cases[i].found);
}

TEST(spare_characters_are_sought_around_two_or_more_customary_lines)
{
	SAME(spare_in(framed(3, "\1", 2, 80, ""), 0, 0), "1+80");
	SAME(spare_in(framed(6, "\1", 1, 80, ""), 0, 0), "none");
	SAME(spare_in(framed(3, "\1", 5, 120, ""), 0, 0), "1+120");
	SAME(spare_in(framed(3, "\1", 5, 72, ""), 0, 0), "none");
	SAME(spare_in(framed(3, "\1", 5, 72, ""), 0, 72), "1+72");
}

TEST(a_short_or_odd_block_does_not_hide_what_is_spare)
{
	const char *prefixed = framed(3, "\1", 5, 80, "");
	const char *padded = framed(3, "", 5, 80, "~");

	SAME(spare_in(text("%s%sX", prefixed, framed(2, "\1", 1, 80, "")), 0, 0), "1+80");
	SAME(spare_in(text("%s%s", padded, plain(1, 2, 80)), 0, 0), "0+80 padded");
	SAME(spare_in(text("%s%s", padded, plain(2, 2, 80)), 0, 0), "none");
	SAME(spare_in(text("%s%s", padded, framed(1, "", 5, 80, "A")), 0, 0), "none");
	SAME(spare_in(text("%s%s", prefixed, framed(2, "A", 5, 80, "")), 0, 0), "none");
}

TEST(a_control_character_on_every_line_is_no_prefix)
{
	const char *line = text("\1%-79s", "A LINE OF A REPORT");

	SAME(spare_in(copies(text("%s\1|", copies(line, 5)), 3), 0, 0), "none");
}

TEST(a_character_for_each_line_is_part_of_the_line)
{
	const char *line = text("\1%-80s", "A LINE OF A REPORT");

	SAME(spare_in(copies(text("%s|", copies(line, 5)), 3), 0, 0), "none");
	SAME(spare_in(framed(3, "\1BCDE", 5, 80, ""), 0, 0), "5+80");
}

TEST(cards_with_a_prefix_must_read_better_than_the_length_already_found)
{
	const char *line = text("\1%-100s", copies("A LINE OF A REPORT ", 2));
	const char *faint = copies(text("\1%s|", copies("X", 400)), 3);

	SAME(spare_in(framed(3, "\1BCD", 5, 80, ""), 101, 0), "4+80");
	SAME(spare_in(framed(3, "\1BCD", 5, 80, ""), 404, 0), "4+80");
	SAME(spare_in(copies(text("%s|", copies(line, 4)), 3), 101, 0), "none");
	SAME(spare_in(faint, 0, 0), "none");
}

TEST(zeros_are_no_padding_in_a_code_where_they_are_a_character)
{
	struct recipe recipe = recipe_for("gbcd", NULL);
	const char *card = text("%s%s", copies("\x11", 30), copies("\x10", 50));

	recipe.char_bits = 6;
	ck_assert(!guess_spare_characters(
		&recipe, sample_of_text(copies(text("%s~~|", copies(card, 5)), 3)), 0));
}

/* `count` records in one block. The first `marked` begin with `start`, and the rest is noise. */
static uint32_t binary_cards(unsigned count, size_t width, const char *start, unsigned marked)
{
	const struct recipe recipe = recipe_for("ebcdic", NULL);
	char *deck = text("%*s", (int)(count * width), "");

	for (size_t at = 0; at < count * width; at++)
		deck[at] = (char)(at / width < marked && at % width < strlen(start)
					  ? (unsigned)start[at % width]
					  : 128 + roll(128));
	return guess_binary_cards(&recipe, sample_of_text(deck), count * width);
}

TEST(object_cards_have_three_columns_that_most_of_them_share)
{
	EQUAL(binary_cards(8, 80, "\2TX", 8), 80);
	EQUAL(binary_cards(8, 81, "\2TX", 8), 81);
	EQUAL(binary_cards(8, 82, "\2TX", 8), 0);
	EQUAL(binary_cards(8, 80, "\2T", 8), 0);
	EQUAL(binary_cards(8, 80, "\2TX", 6), 80);
	EQUAL(binary_cards(8, 80, "\2TX", 5), 0);
	EQUAL(binary_cards(4, 80, "\2TX", 4), 80);
	EQUAL(binary_cards(3, 80, "\2TX", 3), 0);
}

TEST(zeros_runs_and_shorter_records_are_no_sign_of_cards)
{
	EQUAL(binary_cards(8, 80, "A~B~", 8), 0);
	EQUAL(binary_cards(8, 80, "AAAABBBB", 8), 0);
	EQUAL(binary_cards(40, 16, "A", 40), 0);
	EQUAL(binary_cards(320, 2, "A", 320), 0);
	EQUAL(binary_cards(216, 3, "A", 216), 0);
}

TEST(the_line_is_taken_from_the_blocks_of_the_commonest_length)
{
	EQUAL(line_of(text("%sNOISE", plain(2, 2, 73)), 1), 73);
	EQUAL(line_of(text("%s%s", plain(3, 4, 72), plain(1, 9, 67)), 1), 72);
}

TEST(one_block_is_enough_to_show_a_prefix_or_padding)
{
	SAME(spare_in(framed(1, "\1", 5, 80, ""), 0, 0), "1+80");
	SAME(spare_in(framed(1, "", 5, 80, "~"), 0, 0), "0+80 padded");
	SAME(spare_in(framed(1, "A", 5, 80, ""), 0, 0), "none");
}

TEST(a_rival_of_two_cards_or_more_is_no_better_for_its_repeating_lines)
{
	const char *two = text("%-80s%-80s", "SHORT", copies("LONG", 15));
	const char *blocks = copies(text("\1%s|", two), 9);

	SAME(spare_in(blocks, 161, 0), "1+80");
}

TEST(one_column_that_counts_most_rows_shows_cards)
{
	const struct recipe recipe = recipe_for("ebcdic", NULL);

	for (size_t numbered = 5; numbered <= 6; numbered++) {
		char deck[8 * 80 + 1] = "";

		for (size_t at = 0; at + 1 < sizeof(deck); at++)
			deck[at] = (char)(at % 80 == 79 && at / 80 < numbered ? 1 + at / 80
									      : 128 + roll(128));
		EQUAL(guess_binary_cards(&recipe, sample_of_text(deck), 640),
		      numbered == 6 ? 80 : 0);
	}
}

TEST(a_card_to_a_block_needs_no_cutting)
{
	const struct recipe recipe = recipe_for("ebcdic", NULL);

	EQUAL(guess_binary_cards(&recipe, sample_of_text(copies(text("\2TXT%076d|", 0), 8)), 80),
	      0);
}
