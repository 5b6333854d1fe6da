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
