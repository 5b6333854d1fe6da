/* TPC, which can be told only by how much its chain is like a tape. */
#include "tests/formats/image/samples.h"

/* Blocks of the given lengths with no padding, then the first `stub` bytes of a long one. */
static const char *outline_lengths(const char *lengths, size_t stub)
{
	struct buffer image = { 0 };

	for (char *rest = text("%s", lengths); *rest;) {
		const unsigned long length = strtoul(rest, &rest, 10);

		buffer_append(&image, (uint8_t[]){ length & 255, length >> 8 }, 2);
		buffer_fill(&image, 0xF3, length);
	}
	buffer_fill(&image, 0xF3, stub);
	save("x", image.data, image.size);
	buffer_free(&image);
	return outline_file("x", (struct image_options){ 0 });
}

TEST(tpc_may_be_padded_or_not_and_may_end_in_a_marker)
{
	SAME(outline_hex("0100C100 0300C1C2C300 0000 FFFF", NULL), "tpc: 1 3 *");
	SAME(outline_lengths("1 3 4 0", 0), "tpc: 1 3 4 *");
	save_hex("x.tpc", "0100C1 0300C1C2C3 0000 0000");
	OK(panel("load x.tpc ring=yes"));
	OK(put("./files/next.bin", "A"));
	SAME(file_hex("x.tpc"), "0100C10300C1C2C3000001004100000000");
}

TEST(a_tpc_chain_that_ends_with_the_file_needs_little_else)
{
	SAME(outline_lengths("9000 0", 0), "tpc: 9000 *");
	SAME(outline_lengths("2046", 0), "tpc: 2046");
	REFUSED(outline_lengths("2048", 0));
	SAME(outline_lengths("2 4 6 8 10 12 14 16", 0), "tpc: 2 4 6 8 10 12 14 16");
	REFUSED(outline_lengths("2 4 6 8 10 12 14 16 18", 0));
	SAME(outline_lengths("10 2048", 0), "tpc: 10 2048");
	REFUSED(outline_lengths("10 20 2048", 0));
	SAME(outline_lengths("2 2 2 2 2 4 6 8 10 12", 0), "tpc: 2x5 4 6 8 10 12");
	REFUSED(outline_lengths("2 2 2 2 2 4 6 8 10 12 14", 0));
}

TEST(a_tpc_chain_that_breaks_needs_blocks_of_one_length)
{
	SAME(outline_lengths("80 80 80 80", 9), "tpc: 80x4; tail@328+9");
	REFUSED(outline_lengths("80 80 80", 9));
	REFUSED(outline_lengths("514 514 514 514 514", 9));
	REFUSED(outline_lengths("8192 8192 8192 8192", 9));
	SAME(outline_lengths("8192 8192 8192 8192 0", 9), "tpc: 8192x4 *; tail@32778+9");
}

TEST(or_of_nearly_one_length)
{
	HAS(outline_lengths("800 720 790 710 780", 9), "tpc: 800 720 790 710");
	REFUSED(outline_lengths("800 720 790 710", 9));
	REFUSED(outline_lengths("800 700 790 710 780", 9));
	REFUSED(outline_lengths("700 800 790 710 780", 9));
	REFUSED(outline_lengths("250 240 252 242 254", 9));
	HAS(outline_lengths("2 4 6 800 720 790 710 780", 9), "tpc: 2 4 6 800");
	REFUSED(outline_lengths("2 4 6 8 800 720 790 710 780", 9));
	HAS(outline_lengths(text("%s 0 800 720 790 710 780", "2 4 6 8 2 4 6 8 2 4 6"), 9),
	    "tpc: 2");
	REFUSED(outline_lengths(text("%s 0 800 720 790 710 780", "2 4 6 8 2 4 6 8 2 4 6 8"), 9));
	REFUSED(outline_lengths("0 0 0 0 0 0 800 720 790 710 780", 9));
}

TEST(a_long_irregular_tpc_chain_is_followed_to_its_end)
{
	struct buffer lengths = { 0 };

	for (int pair = 0; pair < 1500; pair++)
		buffer_puts(&lengths, "2 4 ");
	buffer_puts(&lengths, "0");
	HAS(outline_lengths(buffer_text(&lengths), 0), "tpc: 2 4 2 4");
	buffer_free(&lengths);
}

/* The length 386 is a flagged frame and another, both of odd parity like the data. */
TEST(equal_blocks_are_tpc_though_their_lengths_pass_for_p7b_frames)
{
	struct buffer image = { 0 };

	for (int block = 0; block < 2100; block++) {
		buffer_append(&image, "\x82\x01", 2);
		buffer_fill(&image, 004, 386);
	}
	save("x", image.data, image.size);
	buffer_free(&image);
	SAME(outline_file("x", (struct image_options){ 0 }), "tpc: 386x2100");
}

TEST(lengths_that_text_or_chance_would_give_are_not_nearly_one)
{
	REFUSED(outline_lengths(copies(" 250 255", 4), 9));
	HAS(outline_lengths(copies(" 250 256", 4), 9), "tpc: 250 256");
	REFUSED(outline_lengths("8100 8192 8100 8192 8100", 9));
}

TEST(a_file_that_is_mostly_zeros_is_no_tpc)
{
	SAME(outline_lengths(text("2 %s 4", copies("0 ", 8)), 0), "tpc: 2 *x8 4");
	REFUSED(outline_lengths(text("2 %s 4", copies("0 ", 9)), 0));
	SAME(outline_lengths(text("2 %s 4 0 6", copies("0 ", 8)), 0), "tpc: 2 *x8 4 * 6");
	HAS(outline_lengths("0 0 0 0 0 800 720 790 710 780", 9), "tpc: *x5 800");
	HAS(outline_lengths("2 4 6 800 720 790 710 780 0 0 0 0 0 0 0 0", 9), "tpc: 2");
	REFUSED(outline_lengths("2 4 6 8 800 720 790 710 780 0 0 0 0 0 0 0 0 0", 9));
}

TEST(with_no_marks_a_whole_chain_needs_long_blocks_or_equal_ones)
{
	HAS(outline_lengths("2 4 6 8 10 12 14 16 9126", 0), "tpc: 2");
	REFUSED(outline_lengths("2 4 6 8 10 12 14 16 9124", 0));
	SAME(outline_lengths("2 2 2048", 0), "tpc: 2x2 2048");
	SAME(outline_lengths(text("%s 9000", copies("2 ", 20)), 0), "tpc: 2x20 9000");
}

TEST(a_last_odd_block_shows_whether_tpc_is_padded)
{
	SAME(outline_hex(text("%s 0300C1C2C3", copies("0200C1C2", 4)), NULL), "tpc: 2x4 3");
	SAME(outline_hex(text("%s 0300C1C2C300", copies("0200C1C2", 4)), NULL), "tpc: 2x4 3");
	SAME(outline_hex(text("%s FFFF 00", copies("0200C1C2", 4)), NULL), "tpc: 2x4; tail@16+3");
}

TEST(tpc_is_written_padded_unless_the_image_shows_otherwise)
{
	save_hex("x.tpc", "0200C1C2 0000 0000");
	OK(panel("load x.tpc ring=yes"));
	OK(put("./files/next.bin", copies("A", 259)));
	SAME(file_hex("x.tpc"), text("0200C1C200000301%s0000000000", copies("41", 259)));
}

/* Its length of 138 reads in P7B as a flag and two frames of even parity. */
TEST(seven_track_tpc_is_not_taken_for_p7b)
{
	const char *block = text("8A00%s", copies("7233", 69));

	SAME(outline_hex(copies(block, 8), NULL), "tpc: 138x8");
	SAME(outline_hex(text("%s 0000", block), NULL), "tpc: 138 *");
	SAME(outline_hex(text("8400%s", copies("7233", 66)), NULL), "tpc: 132");
}
