/* Following the chain of blocks, and finding it again. */
#include "tests/formats/image/samples.h"

#define JUNK "=DEADBEEFDEADBEEFDEAD "

TEST(zeros_at_the_end_are_padding_of_the_last_file)
{
	SAME(outline_tape(text("'AB %s", copies("* ", 8))), "simh: 2 *x8");
	SAME(outline_tape(text("'AB %s", copies("* ", 20))), "simh: 2 *x8; (padding@42+48)");
	SAME(outline_tape("'AB * =0000"), "simh: 2 *; (padding@14+2)");
	load(text("'AB %s", copies("* ", 20)), "");
	HAS(cat("./errors"), "\n1\t2\t42\tpadding\t");
	load(copies("* ", 20), "");
	HAS(cat("./errors"), "\n1\t1\t32\tpadding\t");
}

TEST(zeros_in_the_middle_are_marks_unless_they_are_very_many)
{
	SAME(outline_tape(text("'AB %s 'CD", copies("* ", 72))), "simh: 2 *x72 2");
	SAME(outline_tape(text("'AB %s 'CD", copies("* ", 73))), "simh: 2 ?292 2; lost@10+292");
	SAME(outline_tape(text("'AB %s" JUNK "'CD", copies("* ", 73))),
	     "simh: 2 ?302 2; lost@10+302");
}

TEST(a_lost_stretch_ends_where_the_chain_is_believable)
{
	SAME(outline_tape("'AB"
			  " " JUNK "'CDEF"),
	     "simh: 2 ?10 4; lost@10+10");
	SAME(outline_tape("'AB " JUNK "'CD =77"), "simh: 2 ?10 2; lost@10+10 tail@30+1");
	SAME(outline_tape("'AB " JUNK "'C:18 'D:18 =77"), "simh: 2 ?10 18x2; lost@10+10 tail@72+1");
	SAME(outline_tape("'AB " JUNK "'C:18 =77"), "simh: 2; tail@10+37");
	SAME(outline_tape("'AB " JUNK "'C:16 'D:16 =77"), "simh: 2; tail@10+59");
	SAME(outline_tape(text("'AB " JUNK "%s =77", copies("'C:16 ", 32))),
	     "simh: 2 ?10 16x32; lost@10+10 tail@788+1");
	SAME(outline_tape(text("'AB " JUNK "%s =77", copies("'C:16 ", 31))),
	     "simh: 2; tail@10+755");
}

TEST(a_few_marks_after_a_lost_stretch_are_kept)
{
	SAME(outline_tape("'AB " JUNK "* * * 'CD"), "simh: 2 ?10 *x3 2; lost@10+10");
	SAME(outline_tape("'AB " JUNK "* * * * 'CD"), "simh: 2 ?26 2; lost@10+26");
}

TEST(a_length_wiped_to_zeros_is_no_mark)
{
	SAME(outline_tape("'AB =00000000C1C202000000 'CD *"), "simh: 2 ?2 2 *; broken@10+10");
}

TEST(a_density_marker_before_the_first_block_is_harmless)
{
	SAME(outline_tape("=11223344 'A:20 'B:20 'C:20 *"), "simh: 20x3 *; (stray@0+4)");
	SAME(outline_tape("=1122334455 'A:20 *"), "simh: ?5 20 *; lost@0+5");
	SAME(outline_tape("=1122334455 'A:20 'B:20 'C:20 =77"),
	     "simh: ?5 20x3; lost@0+5 tail@89+1");
	HAS(outline_tape("=1122334455 'A:20 'B:20 =77"), "not a tape image");
}

TEST(before_a_break_in_tpc_new_lengths_are_in_doubt)
{
	const char *three = copies("0200C1C2", 3);

	SAME(outline_hex(text("%s FF7F", three), "tpc"), "tpc: 2x3; tail@12+2");
	SAME(outline_hex("0200C1C2 FF7F", "tpc"), "tpc: 2; tail@4+2");
	SAME(outline_hex("0200C1C2 0400C1C2C3C4 FF7F", "tpc"), "tpc: 2 ?4; broken@4+0 tail@10+2");
	SAME(outline_hex(text("%s 0400C1C2C3C4 0100C100 FF7F", three), "tpc"),
	     "tpc: 2x3 ?4 ?1; broken@12+0 broken@18+0 tail@22+2");
	SAME(outline_hex(text("%s 0400C1C2C3C4 0100C100 FF7F", three + 8), "tpc"),
	     "tpc: 2x2 4 ?1; broken@14+0 tail@18+2");
	SAME(outline_hex(text("%s 0400C1C2C3C4 0200C1C2 FF7F", three), "tpc"),
	     "tpc: 2x3 4 2; tail@22+2");
	SAME(outline_hex(text("%s 0400C1C2C3C4 0000 FF7F", three), "tpc"),
	     "tpc: 2x3 4 *; tail@20+2");
}

static size_t old_data_of(const char *objects)
{
	struct error error;

	tape("x", objects);

	struct image *image = image_open("x", &(struct image_options){ 0 }, &error);
	const size_t entry = image_old_data(image);

	image_close(image);
	return entry;
}

TEST(a_break_after_two_marks_is_old_data)
{
	EQUAL(old_data_of("'AB * * " JUNK "'CD * * " JUNK "'EF"), 3);
	EQUAL(old_data_of("'AB * * " JUNK), 3);
	EQUAL(old_data_of("'AB * " JUNK "'CD"), SIZE_MAX);
	EQUAL(old_data_of("* * " JUNK "'CD"), SIZE_MAX);
	EQUAL(old_data_of("'AB * * 'CD"), SIZE_MAX);
	EQUAL(old_data_of("'AB * * =77770000C1C202000000 'CD"), SIZE_MAX);
	load("'AB * * " JUNK "'CD * *", "");
	HAS(cat("./errors"), "3\t1\t18\tlost\told data after the end");
}

TEST(a_new_tpc_length_is_not_in_doubt_if_a_recent_block_had_it)
{
	const char *run = copies("0200C1C2", 63);

	SAME(outline_hex(text("0100C100 %s 0100C100 FF7F", run), "tpc"),
	     "tpc: 1 2x63 1; tail@260+2");
	SAME(outline_hex(text("0100C100 %s 0200C1C2 0100C100 FF7F", run), "tpc"),
	     "tpc: 1 2x64 ?1; broken@260+0 tail@264+2");
}

TEST(doubt_reaches_back_only_to_three_equal_blocks_in_the_same_file)
{
	static const char *const cases[][2] = {
		{ "0000 0000 0000", "tpc: *x3 4 ?1;" },
		{ "0200C1C2 0200C1C2 0200C1C2 0000", "tpc: 2x3 * 4 ?1;" },
		{ "0300C1C2C300 0200C1C2 0200C1C2", "tpc: 3 2x2 4 ?1;" },
		{ "0200C1C2 0300C1C2C300 0200C1C2", "tpc: 2 3 2 4 ?1;" },
		{ "0000 0200C1C2 0200C1C2 0200C1C2", "tpc: * 2x3 ?4 ?1;" },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		HAS(outline_hex(text("%s 0400C1C2C3C4 0100C100 FF7F", cases[i][0]), "tpc"),
		    cases[i][1]);
}

TEST(a_single_lost_byte_is_a_record_and_marks_may_follow_it)
{
	SAME(outline_tape("'AB =77 'CD *"), "simh: 2 ?1 2 *; lost@10+1");
	SAME(outline_tape("'AB =77 * 'CD *"), "simh: 2 ?1 * 2 *; lost@10+1");
}

TEST(only_marks_that_are_zeros_can_be_too_many)
{
	SAME(outline_hex(copies("8F", 100), NULL), "p7b: *x100");
	SAME(outline_hex(copies("000000004000", 100), NULL), "aws: *x100");
	SAME(outline_hex(text("0200C1C2 %s 0200C1C2", copies("0000", 73)), "tpc"),
	     "tpc: 2 ?146 2; lost@4+146");
}

TEST(a_last_tpc_block_is_trusted_if_the_one_before_has_its_length)
{
	SAME(outline_hex("0100C100 0200C1C2 0200C1C2 FF7F", "tpc"), "tpc: 1 2x2; tail@12+2");
}

TEST(a_hole_of_zeros_is_not_the_end_of_the_tape)
{
	EQUAL(old_data_of(text("'AB %s" JUNK "'CD", copies("* ", 80))), SIZE_MAX);
}
