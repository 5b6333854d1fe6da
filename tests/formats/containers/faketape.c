/* FLEX-ES FakeTape, which is text and is given as such. */
#include "tests/formats/outline.h"

static const char *outline_text(const char *image)
{
	save("x", image, strlen(image));
	return outline_file("x", (struct image_options){ .tracks = 9 });
}

TEST(faketape_lengths_are_hexadecimal_in_either_case)
{
	SAME(outline_text("0000000A000Azzzzzzzzzz000a0010001azzzzzzzzzzzzzzzz001000000010"),
	     "faketape: 10 16 *");
	SAME(outline_text("000000000000000000000000"), "faketape: *x2");
	SAME(outline_text("000000010001z"), "faketape: 1");
}

TEST(a_faketape_header_must_agree_with_itself)
{
	HAS(outline_text("000000010002z"), "not a tape image");
	HAS(outline_text("000100010000z"), "not a tape image");
	HAS(outline_text("0000000G000Gzzzzzzzzzzzzzzzz"), "not a tape image");
	HAS(outline_text("000000000000 is a number"), "not a tape image");
	SAME(outline_text("000000010001z000100020003z"), "faketape: 1; tail@13+13");
	SAME(outline_text("000000010001zand more"), "faketape: 1; tail@13+8");
	SAME(outline_text("000000010001z000100020007zz000200010003z000100000001"),
	     "faketape: 1 ?14 1 *; lost@13+14");
}

TEST(each_faketape_header_is_written_with_the_length_before)
{
	static const char expected[] = "000000010001A000100020003BC000200030001DEF000300000003"
				       "000000010001G";

	load("'A 'BC 'DEF * 'G", "");
	OK(panel("copy x.fkt"));
	save("expected", expected, strlen(expected));
	SAME(file_hex("x.fkt"), file_hex("expected"));
}

TEST(a_first_faketape_mark_needs_a_second_header_that_agrees)
{
	HAS(outline_text("000000000000000500090000 is a number"), "not a tape image");
	HAS(outline_text("000000000000000500050000 is a number"), "not a tape image");
}
