/* P7B: blocks told by a flag, and images told by their parity. */
#include "tests/formats/image/samples.h"

/* Five frames each. */
#define EVEN "F1 72 33 72 33 "
#define ODD  "B1 32 73 32 73 "

TEST(each_p7b_block_has_its_own_parity)
{
	SAME(outline_hex(EVEN ODD ODD "8F", NULL), "p7b: 5e 5x2 *");
	SAME(outline_hex(ODD "F1 72 73 B1 32 33 B1 33 8F", "p7b"), "p7b: 5 3em 3m 2m *");
	SAME(outline_hex(text("F1 %s 73 8F", copies("72", 3000)), NULL), "p7b: 3002em *");
}

TEST(a_p7b_mark_is_one_even_frame_and_perhaps_its_check_character)
{
	SAME(outline_hex(ODD "8F 8F0F " ODD "8F0F0F CF 8F33 8F", "p7b"), "p7b: 5 *x2 5 3e 1 2e *");
	SAME(outline_hex("8F 8F", NULL), "p7b: *x2");
	SAME(outline_hex(ODD "8F 000000", NULL), "p7b: 5 *; (padding@6+3)");
	SAME(outline_hex(ODD "8F 0033", "p7b"), "p7b: 5 3e");
}

TEST(zeros_in_an_even_block_are_data_unless_they_could_be_a_lost_sector)
{
	SAME(outline_hex(text(EVEN EVEN "%s" EVEN "8F", copies("00", 84)), NULL),
	     "p7b: 5e 89e 5e *; (zeros@5+89)");
	SAME(outline_hex(text(EVEN EVEN "%s 33 8F", copies("00", 511)), NULL),
	     "p7b: 5e 517e *; (zeros@5+517)");
	SAME(outline_hex(text(EVEN EVEN "%s 33", copies("00", 63)), NULL),
	     "p7b: 5e 69e; (zeros@5+69)");
	SAME(outline_hex(text(EVEN EVEN "%s 33 8F", copies("00", 31)), NULL), "p7b: 5e 37e *");
	SAME(outline_hex(text(EVEN EVEN "%s 33 8F", copies("00", 512)), NULL),
	     "p7b: 5e ?518 *; broken@5+518");
	SAME(outline_hex(text(EVEN EVEN "%s", copies("00", 200)), NULL),
	     "p7b: 5e ?205; broken@5+205");
	SAME(outline_hex(text(ODD "B1 %s 8F", copies("00", 32)), "p7b"),
	     "p7b: 5 ?33 *; broken@5+33");
}

TEST(such_zeros_can_be_copied_but_a_hole_cannot_be_written)
{
	use("univac1240", 1);
	load(text("v61%s *", copies("00", 84)), "tracks=7");
	OK(panel("copy zeros.p7b"));
	SAME(file_hex("zeros.p7b"), text("F1%s8F", copies("00", 84)));
	load(text("v61%s *", copies("00", 512)), "tracks=7");
	EQUAL(panel("copy hole.p7b"), EINVAL);
	load("v6162 v17 *", "tracks=7");
	EQUAL(panel("copy mark.p7b"), EINVAL);
	HAS(cat("status"), "would read as a tape mark");
}

TEST(only_parity_shows_that_a_file_is_p7b)
{
	SAME(outline_hex(EVEN, NULL), "p7b: 5e");
	HAS(outline_hex("F1 72 33 33", NULL), "not a tape image");
	SAME(outline_hex("F1 72 8F", NULL), "p7b: 2e *");
	SAME(outline_hex("F1 8F", NULL), "p7b: 1e *");
	HAS(outline_hex("F1 F2 8F", NULL), "not a tape image");
	SAME(outline_hex(EVEN "F1 72 33 72 33 73 8F", NULL), "p7b: 5e 6em *");
	HAS(outline_hex(EVEN "F1 72 33 72 73 8F", NULL), "not a tape image");
}

TEST(p7b_that_has_lost_its_first_flag_takes_more_proof)
{
	const char *block = text("F1%s", copies("7233", 8));

	SAME(outline_hex(text("7172 %s", copies(block, 3)), NULL), "p7b: ?2 17ex3; broken@0+2");
	HAS(outline_hex(text("7172 %s", copies(block, 2)), NULL), "not a tape image");
	HAS(outline_hex(text("7172 %s 8F", copies(EVEN, 9)), NULL), "not a tape image");
	HAS(outline_hex(text("7172 %s 73", copies(block, 7)), NULL), "not a tape image");
	SAME(outline_hex(text("7172 %s 73", copies(block, 8)), NULL),
	     "p7b: ?2 17ex7 18em; broken@0+2");
	HAS(outline_hex("7172 7233", "p7b"), "no p7b block can be read");
}

TEST(a_p7b_block_that_could_also_be_tpc_is_p7b_while_its_parity_holds)
{
	const char *even = text("8A00%s", copies("7233", 69));
	const char *mixed = text("8400%s", copies("7233", 66));

	SAME(outline_hex(even, NULL), "p7b: 140e");
	SAME(outline_hex(text("%s%s", even, mixed), NULL), "p7b: 140e 134em");
}

TEST(a_run_of_zeros_is_seen_at_the_edge_of_a_block_and_anywhere_in_a_long_one)
{
	SAME(outline_hex(text("B1 %s 8F", copies("00", 31)), "p7b"), "p7b: 32em *");
	SAME(outline_hex(text("B1 %s %s 32 8F", copies("32", 1500), copies("00", 63)), "p7b"),
	     "p7b: ?1565 *; broken@0+1565");
	SAME(outline_hex(text("F1 %s 33", copies("00", 32)), "p7b"), "p7b: 34e; (zeros@0+34)");
}

TEST(p7b_blocks_end_at_the_next_flag_whatever_their_length)
{
	for (unsigned length = 1023; length <= 1025; length++)
		SAME(outline_hex(copies(text("B1%s", copies("32", length - 1)), 2), NULL),
		     text("p7b: %ux2", length));
}

TEST(only_what_would_be_misread_is_refused_by_p7b)
{
	use("univac1240", 1);
	load(text("v61 v1761 v171717 p17 x4F0F x01%s", copies("00", 31)), "tracks=7");
	OK(panel("copy x.p7b"));
	SAME(outline_file("x.p7b", (struct image_options){ .container = &p7b_container }),
	     "p7b: 1e 2e 3e 1 2m 32em");
	load(text("x41 x01%s", copies("00", 32)), "tracks=7");
	EQUAL(panel("copy y.p7b"), EINVAL);
}

TEST(frames_of_no_bits_are_no_evidence_of_p7b)
{
	REFUSED(outline_hex(text("F1 %s", copies("00", 20)), NULL));
	SAME(outline_hex("F1 00 72 00 33", NULL), "p7b: 5e");
	SAME(outline_hex("F1 72 00 33 00", NULL), "p7b: 5e");
	SAME(outline_hex("8F 8F 00", NULL), "p7b: *x2; (padding@2+1)");
	SAME(outline_hex("F172 F172 8F", NULL), "p7b: 2ex2 *");
	REFUSED(outline_hex("C1 42 03 42", NULL));
	REFUSED(outline_hex(text("7172 %s", copies(text("F1%s", copies("72", 15)), 3)), NULL));
}
