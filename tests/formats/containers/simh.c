/* SIMH and E11. */
#include "tests/formats/image/samples.h"

TEST(the_first_odd_block_tells_simh_from_e11)
{
	SAME(outline_hex("02000000C1C202000000", NULL), "simh: 2");
	SAME(outline_hex("02000000C1C202000000", "e11"), "e11: 2");
	SAME(outline_hex("01000000C101000000", "simh"), "e11: 1");
	SAME(outline_hex("01000000C1FF01000000", "e11"), "simh: 1");
	SAME(outline_hex("01000000C100000001000000 02000000C1C2000002000000", NULL), "simh: 1 2");
}

TEST(each_simh_marker_has_its_meaning)
{
	SAME(outline_tape("'AB =FEFFFFFFFEFFFFFF 'CD =FFFFFEFFFFFF * =FEFFFFFF"),
	     "simh: 2 ~8 2 ~6 * ~4");
	SAME(outline_tape("'AB * =FFFFFFFF"), "simh: 2 *");
	SAME(outline_tape("'AB * =FFFFFFFF 'CD"), "simh: 2 *; (tail@18+10)");
	SAME(outline_tape("'AB !'CDE =0000008000000080 *"), "simh: 2 !3 !0 *");
	SAME(outline_tape("'AB =05000080 'CD *"), "simh: 2 !0 2 *");
	SAME(outline_hex("00000000 00000000", NULL), "simh: *x2");
	SAME(outline_hex("00000000 FFFFFFFF", NULL), "simh: *");
}

TEST(a_private_marker_counts_only_if_the_chain_goes_on)
{
	static const char *const sequels[][2] = {
		{ "", "simh: 2" },
		{ "*", "simh: 2 *" },
		{ "'CDE", "simh: 2 3" },
		{ "=FFFFFFFF", "simh: 2" },
		{ "=FEFFFFFF", "simh: 2 ~4" },
		{ "=02000070 *", "simh: 2 *" },
		{ "=11223344", "simh: 2; tail@10+8" },
	};

	for (size_t i = 0; i < COUNT(sequels); i++) {
		SAME(outline_tape(text("'AB =01000070 %s", sequels[i][0])), sequels[i][1]);
		SAME(outline_tape(text("'AB =010000F0 %s", sequels[i][0])), sequels[i][1]);
	}
	SAME(outline_tape("'AB =020000305858 =02000030 =020000905858 =02000090 *"), "simh: 2 *");
}

TEST(either_length_word_can_stand_in_for_the_other)
{
	static const char *const blocks[][2] = {
		{ "77770000 C1C2C3 00 03000000", "?3 2 *; broken@10+12" },
		{ "77770000 C1C2C3 03000000", "?3 2 *; broken@10+11" },
		{ "77770000 C1 01000080", "?1 2 *; broken@10+9" },
		{ "03000000 C1C2C3 00 77770000", "?3 2 *; broken@10+12" },
		{ "03000080 C1C2C3 77770000", "?3 2 *; broken@10+11" },
		{ "02000070 C1C2 02000000", "?2 2 *; broken@10+10" },
	};

	for (size_t i = 0; i < COUNT(blocks); i++)
		SAME(outline_hex(text("02000000C1C202000000 %s 02000000C3C402000000 00000000",
				      blocks[i][0]),
				 NULL),
		     text("simh: 2 %s", blocks[i][1]));
	SAME(outline_tape("'AB =02000000C1C277770000"), "simh: 2 ?2; broken@10+10");
}

TEST(gaps_and_flags_are_copied_to_simh)
{
	load("'AB =FEFFFFFFFEFFFFFF !'C *", "");
	OK(panel("copy copy.tap"));
	SAME(file_hex("copy.tap"),
	     "02000000414202000000FEFFFFFFFEFFFFFF0100008043000100008000000000");
	OK(panel("copy copy.e11"));
	SAME(file_hex("copy.e11"), "0200000041420200000001000080430100008000000000");
}

TEST(the_longest_standard_block_is_a_byte_short_of_16_mib)
{
	ck_assert(can_hold(&e11_container, 0xFFFFFF, 0) && !can_hold(&e11_container, 0x1000000, 0));
}

TEST(a_private_record_may_have_1_mib_and_a_block_more)
{
	static const struct {
		const char *word;
		off_t length;
		const char *outline;
	} cases[] = {
		{ "00001010", 0x100000, "simh: 2 *" },
		{ "02001000", 0x100002, "simh: 2 1048578 *" },
		{ "02001080", 0x100002, "simh: 2 !1048578 *" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		tape("x", text("'AB =%s", cases[i].word));
		poke_hex("x", 14 + cases[i].length, text("%s 00000000", cases[i].word));
		SAME(outline_file("x", (struct image_options){ .tracks = 9 }), cases[i].outline);
	}
}

TEST(a_trailer_that_the_chain_does_not_bear_out_is_data)
{
	SAME(outline_tape("'AB =77770000 =C1C202000000C3C4 =08000000 'CD *"),
	     "simh: 2 ?8 2 *; broken@10+16");
	SAME(outline_tape("'AB =77770000 =C1C2C3C4 =00000000 'CD *"),
	     "simh: 2 ?8 * 2 *; lost@10+8");
}

TEST(a_long_run_of_private_markers_is_more_likely_text)
{
	SAME(outline_tape(text("'AB %s *", copies("=61626370 ", 8))), "simh: 2 *");
	HAS(outline_tape(text("'AB %s *", copies("=61626370 ", 9))), "; tail@10+40");
}

TEST(e11_has_flags_and_padding_as_simh_has)
{
	SAME(outline_hex(text("01000080C101000080 %s", copies("00", 40)), "e11"),
	     "e11: !1 *x8; (padding@41+8)");
}

TEST(marks_gaps_and_private_markers_alone_are_a_tape)
{
	SAME(outline_hex("00", NULL), "simh:; (padding@0+1)");
	SAME(outline_hex("FEFFFFFF 00000000", NULL), "simh: ~4 *");
	SAME(outline_hex("FFFFFF7F 00000000", NULL), "simh: *");
}

TEST(the_byte_order_is_that_in_which_the_lengths_agree)
{
	SAME(outline_hex("00000002 C1C2 00000002 00000000", NULL), "simh: 2 *");
}

TEST(a_lone_error_word_needs_only_one_block_after_it)
{
	SAME(outline_tape("'ABCD =05000080 'CD =77"), "simh: 4 !0 2; tail@26+1");
}

TEST(a_block_of_one_frame_is_mended_from_its_header)
{
	SAME(outline_tape("'AB =01000000C10077770000 'CD *"), "simh: 2 ?1 2 *; broken@10+10");
}

TEST(a_damaged_length_may_look_like_a_private_marker_before_a_mark)
{
	SAME(outline_tape("'AB =0600007000000000C1C206000000 'CD *"),
	     "simh: 2 ?6 2 *; broken@10+14");
}
