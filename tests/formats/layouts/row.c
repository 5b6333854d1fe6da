/* Finding a field in records of any code and packing. */
#include "formats/layouts/row.h"
#include "tests/formats/layouts/trials.h"

TEST(fields_are_found_in_words_of_any_code_and_packing)
{
	static const char list[] = "column,start,length,type\nA,0,3,\nB,3,2,zoned\nC,5,5,twos";
	static const char by_bits[] = "column,bit,bits,type\nA,28,15,text\nB,36,36,twos";

	/* "ABC12", then the word -5 */
	SAME(values_in("ascii7/core-dump", list, "x830A1B1604 FFFFFFFF0B"), "ABC|12|-5");
	SAME(values_in("ascii7/ansi-ascii", list, "x4142433132 7F7F7F7FFD"), "ABC|12|-5");
	SAME(values_in("ascii7/core-dump", list, "x830A1B1604 FFFFFFFF"), "ABC|12|~");
	SAME(values_in("ascii7/ansi-ascii", list, "x41424331"), "ABC|~|~");
	SAME(values_in("ascii7/core-dump", by_bits, "x830A1B1604 8200000000"), "2A|-33822867456");
	SAME(values_in("ascii/core-dump", "column,bit,bits,type\nA,0,36,univac", "xBC095FFF0F"),
	     "-118.625");
	SAME(values_in("ascii9", "01 R. 05 A PIC XX. 05 B PIC S99.", "o101102061112"), "AB|-11");
	SAME(values_in("fieldata", "column,start,length,type\nA,0,2,\nB,2,6,univac",
		       "x187BC095FFFF"),
	     "AB|-118.625");
}

TEST(long_text_in_seven_bits_ends_with_its_field)
{
	SAME(values_in("ascii7/ansi-ascii", "(A20,A5)", text("x%s", times("4142434445", 5))),
	     "ABCDEABCDEABCDEABCDE|ABCDE");
}

TEST(a_word_that_is_cut_short_has_the_bits_of_its_frames)
{
	static const char list[] = "column,bit,bits,type\nA,21,7,unsigned\nB,28,4,unsigned";

	SAME(values_in("ascii7/core-dump", list, "x00000015"), "1|5");
	SAME(values_in("ascii7/ansi-ascii", list, "x00000001"), "1|~");
}

TEST(bytes_need_not_lie_on_frames)
{
	SAME(bit_column("1,8,unsigned", "x4080"), "129");
	SAME(values_in("ascii", "(A1,A2)", "o20241103"), "A|BC");
}

TEST(each_card_of_a_row_has_its_own_fields)
{
	load_table("(I1/A1)", "'1 'A '2 'B *", "code=ascii recfm=u");
	SAME(cat("./files/1.csv"), "1,2\n1,A\n2,B\n");
}

TEST(a_bad_field_is_shown_in_octal_unless_code_and_frames_are_both_bytes)
{
	load_table("(I4)", "x041041 *", "code=fieldata packing=binary recfm=u");
	HAS(cat("./errors"), ": 01010101 octal");
}

TEST(a_field_that_the_code_gives_the_wrong_width_is_bad)
{
	SAME(column("ascii", "5,univac", "x0102030405"), "BAD");
	SAME(values_in("gbcd", "01 R. 05 A PIC 99. 05 B PIC 999 COMP-3.", "o0102 0417"), "12|BAD");
	SAME(bit_column("0,7,text", "x41"), "BAD");
}

TEST(a_row_follows_each_change_of_layout_code_and_frames)
{
	const struct code *six = code_named("sixbit");
	struct table_row row = { 0 };
	struct error error;

	save("six", "(A6)", 4);
	save("twelve", "(A12)", 5);

	const struct record_layout *one_word = layout_find("six", &error);
	const struct record_layout *two_words = layout_find("twelve", &error);

	ck_assert(one_word == layout_find("six", &error));
	row_prepare(&row, one_word, six, (struct packed){ 6, 6, PACKING_BINARY });
	EQUAL(row_frames(&row), 6);
	row_prepare(&row, two_words, six, (struct packed){ 6, 6, PACKING_BINARY });
	EQUAL(row_frames(&row), 12);
	row_prepare(&row, two_words, six, (struct packed){ 6, 8, PACKING_BINARY });
	EQUAL(row_frames(&row), 9);
	row_prepare(&row, two_words, six, (struct packed){ 6, 8, PACKING_CORE_DUMP });
	EQUAL(row_frames(&row), 10);
	row_prepare(&row, two_words, code_named("ascii"),
		    (struct packed){ 8, 8, PACKING_CORE_DUMP });
	EQUAL(row_frames(&row), 12);
	row_free(&row);
}
