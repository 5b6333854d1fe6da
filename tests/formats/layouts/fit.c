/* How a layout settles what is guessed, and what is said where it does not fit. */
#include "formats/layouts/row.h"
#include "tests/formats/layouts/trials.h"

#define PAY "01 R. 05 NAME PIC XX. 05 PAY PIC S9(5) COMP-3."

TEST(a_copybook_settles_the_code_and_length_of_an_unlabelled_file)
{
	load_table(PAY, text("x%s x%s *", times("C1C201234C", 16), times("C3C400005D", 2)), "");
	SAME(cat("./files/1.csv"),
	     text("NAME,PAY\n%s%s", times("AB,1234\n", 16), times("CD,-5\n", 2)));
	load_table(PAY, text("x%s *", times("414291919C", 16)), "recfm=fb");
	SAME(cat("./files/1.csv"), text("NAME,PAY\n%s", times("AB,91919\n", 16)));
}

TEST(a_setting_beats_what_a_layout_suggests)
{
	load_table(PAY, text("x%s *", times("C1C201234C", 4)), "lrecl=10 code=ISO-8859-1");
	SAME(cat("./files/1.csv"), "NAME,PAY\nÁÂ,1234\nÁÂ,1234\n");
}

TEST(a_layout_of_part_of_a_card_does_not_cut_the_card_up)
{
	static const char *const layouts[] = { "01 R. 05 N PIC 9(40).", "01 R. 05 N PIC X(40).",
					       "column,start,length,type\nN,0,40,zoned" };

	for (size_t i = 0; i < COUNT(layouts); i++) {
		load_table(layouts[i],
			   text("'%s%s *", times("1", 40), times(i == 2 ? "2" : "_", 40)),
			   "code=ascii");
		SAME(cat("./files/1.csv"), text("N\n%s\n", times("1", 40)));
	}
}

TEST(a_new_layout_is_consulted_afresh)
{
	load_table("(A1)", text("x%s *", times("C1C201234C", 2)), "");
	HAS(cat("./files/1.csv"), "1\n");
	save("layout", PAY, strlen(PAY));
	OK(panel("set layout=layout"));
	SAME(cat("./files/1.csv"), "NAME,PAY\nAB,1234\nAB,1234\n");
}

TEST(a_layout_that_does_not_fit_is_in_errors_with_both_lengths)
{
	static const char *const misfits[][3] = {
		{ PAY, "lrecl=10",
		  "1\t-\t0\tlayout\tthe layout is 5 bytes long, but the records are 10\n" },
		{ "(A15)", "code=ascii recfm=fb lrecl=10",
		  "is 15 bytes long, but the records are 10\n" },
		{ "(A19)", "code=ebcdic",
		  "is 19 bytes long, but the blocks are up to 20; if a block" },
		{ "(A6)", "code=ascii7 packing=core-dump lrecl=5",
		  "is 10 bytes long, but the records are 5" },
		{ "column,bit,bits,type\nA,0,33,twos", "lrecl=10", "is 5 bytes long" },
		{ "column,start,length,type\nA,0,5,univac", "code=ascii",
		  "field A cannot be read: type univac takes 36 bits, not 40" },
		{ PAY, "code=gbcd",
		  "field PAY cannot be read: its size is known only for eight-bit codes" },
		{ "(A1)", "code=ascii9 recfm=stream", "lines in code ascii9 are not records" },
	};
	const char *objects = text("x%s x%s *", times("0182", 10), times("0182", 5));

	for (size_t i = 0; i < COUNT(misfits); i++) {
		load_table(misfits[i][0], objects, misfits[i][1]);
		HAS(cat("./errors"), misfits[i][2]);
	}
	load_table("(A20)", objects, "code=ebcdic");
	ck_assert(!strstr(cat("./errors"), "layout"));
	load_table("(A5)", objects, "code=ebcdic recfm=u");
	ck_assert(!strstr(cat("./errors"), "layout"));
	load_table("(A10)", objects, "code=ebcdic lrecl=10");
	ck_assert(!strstr(cat("./errors"), "layout"));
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
