/* Finding the length of a line from its blanks. Each text is made in lines of a known length. */
#include "formats/records/columns.h"

#include "tests/formats/records/rig.h"

static double regularity(const char *chars, size_t length)
{
	return columns_regularity(&sample_of_text(chars)->chars, ' ', length);
}

/* The line that is found in blocks of one length. */
static uint32_t line_in(const char *chars, size_t block, uint32_t usual)
{
	return columns_line_length(&sample_of_text(chars)->chars, ' ', block, usual, block);
}

/* Numbers of two digits or more, each at the right of its field. */
static const char *fields(unsigned count, int width)
{
	const char *table = "";

	while (count-- > 0)
		table = text("%s%*u", table, width, 10 + roll(roll(2) ? 90 : 9990));
	return table;
}

TEST(regularity_is_the_adjusted_share_of_variance_between_columns)
{
	ck_assert_double_eq_tol(regularity("AB  CD  E", 4), 1, 1e-9);
	ck_assert_double_eq_tol(regularity("A A   ", 2), 0.375, 1e-9);
	ck_assert_double_eq_tol(regularity("A  A", 2), -0.5, 1e-9);
	ck_assert(regularity("AB  ", 4) == 0);
	ck_assert(regularity("ABCD", 2) == 0);
	ck_assert(regularity("    ", 2) == 0);
	ck_assert_double_eq_tol(regularity(" ABC", 2), 0, 1e-9);
}

TEST(lines_of_ten_to_4096_characters_are_found)
{
	static const unsigned widths[] = { 10, 11,  47,	 48,  60,  72,	80,   81,
					   84, 120, 133, 137, 512, 513, 1000, 4096 };

	for (size_t i = 0; i < COUNT(widths); i++) {
		const unsigned width = widths[i];
		const unsigned count = width < 200 ? 42 : 6;

		EQUAL(line_in(ragged_lines(count, width, width / 4, width / 2), (size_t)3 * width,
			      0),
		      width);
	}
	EQUAL(line_in(ragged_lines(6, 4099, 1000, 2000), 4099, 0), 0);
}

TEST(a_block_may_be_one_line)
{
	EQUAL(line_in(ragged_lines(9, 150, 20, 90), 150, 0), 150);
	EQUAL(line_in(ragged_lines(9, 513, 20, 90), 513, 0), 513);
}

TEST(an_unusual_length_needs_four_lines_and_a_card_only_two)
{
	EQUAL(line_in(ragged_lines(4, 73, 20, 40), 292, 0), 73);
	EQUAL(line_in(ragged_lines(3, 73, 20, 40), 219, 0), 0);
	EQUAL(line_in(ragged_lines(3, 73, 20, 40), 219, 73), 73);
	EQUAL(line_in(copies(text("%-79s1", "A NUMBERED CARD WITH SOME TEXT"), 2), 160, 0), 80);
	EQUAL(line_in(copies(text("%-72s1", "A NUMBERED LINE WITH SOME TEXT"), 2), 146, 73), 73);
}

TEST(a_table_of_equal_fields_is_read_in_the_first_customary_length_that_fits)
{
	static const struct {
		int field;
		uint32_t block, usual, line;
	} cases[] = {
		{ 10, 1200, 0, 80 },  { 10, 1200, 120, 120 }, { 12, 840, 0, 84 },
		{ 12, 1200, 0, 120 }, { 10, 600, 84, 120 },   { 15, 1200, 84, 120 },
		{ 13, 1300, 0, 13 },  { 14, 1680, 120, 84 },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		EQUAL(line_in(fields(4 * cases[i].block / cases[i].field, cases[i].field),
			      cases[i].block, cases[i].usual),
		      cases[i].line);
}

TEST(half_a_print_line_is_a_line_unless_the_whole_is_the_machines_own)
{
	const char *lines = ragged_lines(40, 60, 10, 40);

	EQUAL(line_in(lines, 1200, 84), 60);
	EQUAL(line_in(lines, 1200, 120), 120);
}

TEST(lines_that_repeat_in_a_pattern_are_not_joined)
{
	static const unsigned widths[] = { 48, 72, 80, 133 };

	for (size_t i = 0; i < COUNT(widths); i++) {
		const unsigned width = widths[i];

		EQUAL(line_in(copies(ragged_lines(2, width, 25, 40), 10), (size_t)10 * width, 0),
		      width);
		EQUAL(line_in(copies(ragged_lines(5, width, 20, 25), 8), (size_t)10 * width, 0),
		      width);
	}
}

TEST(a_line_of_unlike_fields_is_not_cut_into_them)
{
	static const int halves[] = { 25, 36, 47 };

	for (size_t i = 0; i < COUNT(halves); i++) {
		const int half = halves[i];
		const char *line = text("%-*.*s%-*.*s", half, half / 3, copies("N", half), half,
					half * 3 / 5, copies("T", half));

		EQUAL(line_in(copies(line, 40), (size_t)20 * half, 0), 2L * half);
	}
}

TEST(a_long_record_is_not_cut_into_its_halves)
{
	const char *record = text("%-300s%-300s", copies("N", 30), copies("T", 250));

	EQUAL(line_in(copies(record, 8), 1200, 0), 600);
}

TEST(faint_columns_count_only_in_much_text_and_in_lines_fit_for_prose)
{
	const struct buffer page = { .size = 2000 };
	const struct buffer chapter = { .size = 30000 };

	ck_assert(columns_beyond_chance(&page, 0.5, 10));
	ck_assert(!columns_beyond_chance(&page, 0.03, 72));
	ck_assert(columns_beyond_chance(&chapter, 0.03, 72));
	ck_assert(columns_beyond_chance(&chapter, 0.03, 48));
	ck_assert(!columns_beyond_chance(&chapter, 0.03, 47));
}

/* Full lines with single blanks in them, of which every third ends in `blanks` blanks. */
static const char *seldom_padded(int width, int blanks)
{
	struct buffer lines = { 0 };

	for (int i = 0; i < 60; i++) {
		for (int column = 0; column < width; column++) {
			const bool padding = i % 3 == 0 && column >= width - blanks;
			const bool between = column > 0 && column != width - blanks - 1 &&
					     lines.data[lines.size - 1] != ' ' && roll(3) == 0;

			buffer_fill(&lines, padding || between ? ' ' : 'X', 1);
		}
	}

	const char *all = text("%s", buffer_text(&lines));

	buffer_free(&lines);
	return all;
}

TEST(where_text_fills_most_lines_the_padded_ones_show_the_length)
{
	EQUAL(line_in(seldom_padded(67, 4), 670, 0), 67);
	EQUAL(line_in(seldom_padded(48, 4), 48, 0), 48);
	EQUAL(line_in(seldom_padded(67, 3), 670, 0), 0);
	EQUAL(line_in(seldom_padded(47, 4), 470, 0), 0);
}

TEST(with_no_columns_a_customary_line_is_taken_if_half_of_them_end_blank)
{
	const char *full = copies("X", 83);

	EQUAL(line_in(text("%sX%s ", full, full), 168, 0), 84);
	EQUAL(line_in(text("%s %sX", full, full), 168, 0), 84);
	EQUAL(line_in(text("%s %sX%sX", full, full, full), 252, 0), 0);
	EQUAL(line_in(copies(" ", 240), 240, 120), 120);
	EQUAL(line_in(copies(" ", 360), 360, 0), 120);
}

TEST(with_no_blanks_only_a_block_of_more_than_two_cards_is_cut)
{
	EQUAL(line_in(copies("X", 480), 240, 0), 80);
	EQUAL(line_in(copies("X", 480), 160, 0), 0);
	EQUAL(line_in(copies("X", 500), 250, 0), 0);
}
