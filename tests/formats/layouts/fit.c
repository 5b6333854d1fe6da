/* How a layout settles what is guessed, and what is said where it does not fit. */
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
