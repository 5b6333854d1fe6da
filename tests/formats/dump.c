/* Flat dumps, one at a time and as the files of a tape. */
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/formats/outline.h"

static void put_ebcdic(struct buffer *out, const char *line, int width)
{
	iconv_t converter = iconv_open("IBM037", "ASCII");
	char *from = text("%-*s", width, line);
	size_t size = strlen(from);
	size_t room_left = size;
	char *to = (char *)buffer_reserve(out, size);

	out->size += size;
	iconv(converter, &from, &size, &to, &room_left);
	iconv_close(converter);
}

static const char *line(unsigned number)
{
	static const char *const words[] = { "THE TOTAL", "READ THE NEXT RECORD", "END" };

	return text("LINE %04u %s", number, words[number % COUNT(words)]);
}

static const char *lines(unsigned count)
{
	struct buffer all = { 0 };

	for (unsigned i = 0; i < count; i++)
		buffer_printf(&all, "%s\n", line(i));

	const char *result = text("%s", buffer_text(&all));

	buffer_free(&all);
	return result;
}

static void save_and_free(const char *path, struct buffer *bytes)
{
	save(path, bytes->data, bytes->size);
	buffer_free(bytes);
}

static void save_fixed(const char *path, unsigned count, int width)
{
	struct buffer dump = { 0 };

	for (unsigned i = 0; i < count; i++)
		put_ebcdic(&dump, line(i), width);
	save_and_free(path, &dump);
}

static void put_descriptor(struct buffer *out, size_t length)
{
	buffer_append(out, (uint8_t[]){ (length + 4) >> 8, (length + 4) & 255, 0, 0 }, 4);
}

/* Three lines take 19 + 30 + 13 characters and three descriptors: 74 in all. */
static void save_variable(const char *path, unsigned count, unsigned in_a_block)
{
	struct buffer dump = { 0 };

	for (unsigned i = 0; i < count; i++) {
		if (in_a_block && i % in_a_block == 0)
			put_descriptor(&dump,
				       74UL * (in_a_block < count - i ? in_a_block : count - i) /
					       3);
		put_descriptor(&dump, strlen(line(i)));
		put_ebcdic(&dump, line(i), 0);
	}
	save_and_free(path, &dump);
}

static const char *mounted(void)
{
	return outline(room_next_unit(&room, NULL)->transport.reel->image);
}

TEST(a_raw_block_is_a_whole_number_of_records)
{
	save_fixed("dump", 200, 133);
	OK(panel("load dump container=raw recfm=fb lrecl=133"));
	SAME(mounted(), "raw: 10108x2 6384");
	SAME(cat("./files/1.txt"), lines(200));
	OK(panel("set lrecl=13300"));
	SAME(mounted(), "raw: 13300x2");
	OK(panel("set file=1 lrecl=100 prefix=4"));
	SAME(mounted(), "raw: 10204x2 6192");
	OK(panel("set blksize=9000"));
	SAME(mounted(), "raw: 9000x2 8600");
}

TEST(the_length_of_lines_is_found_in_the_data)
{
	static const int widths[] = { 80, 100, 133, 257 };

	for (size_t i = 0; i < COUNT(widths); i++) {
		save_fixed("dump", 301, widths[i]);
		OK(panel("load dump container=raw"));
		SAME(cat("./files/1.txt"), lines(301));
	}
	save_fixed("dump", 301, 133);
	ck_assert(truncate("dump", 300 * 133 + 97) == 0);
	OK(panel("load dump container=raw"));
	SAME(mounted(), "raw: 10108x3 9673");
}

TEST(what_has_no_records_is_cut_at_the_usual_length)
{
	uint8_t noise[13300];
	const char *stream = copies(text("%-132s\n", line(1)), 100);

	for (size_t i = 0; i < sizeof(noise); i++)
		noise[i] = (uint8_t)roll(256);
	save("noise", noise, sizeof(noise));
	OK(panel("load noise container=raw"));
	SAME(mounted(), "raw: 10240 3060");
	save("stream", stream, strlen(stream));
	OK(panel("load stream container=raw"));
	SAME(mounted(), "raw: 10240 3060");
	save_fixed("dump", 100, 133);
	OK(panel("load dump container=raw recfm=u"));
	SAME(mounted(), "raw: 10240 3060");
}

TEST(block_descriptors_are_followed)
{
	static const char *const settings[] = { "", "recfm=vb", "recfm=vbs blksize=100" };

	save_variable("dump", 201, 30);
	for (size_t i = 0; i < COUNT(settings); i++) {
		OK(panel(text("load dump container=raw %s", settings[i])));
		SAME(mounted(), "raw: 744x6 522");
		SAME(cat("./files/1.txt"), lines(201));
	}
	OK(panel("load dump container=raw blksize=4000"));
	SAME(mounted(), "raw: 4000 986");
	ck_assert(truncate("dump", 744 * 2 + 100) == 0);
	OK(panel("load dump container=raw"));
	SAME(mounted(), "raw: 1588");
	OK(panel("set recfm=vb"));
	SAME(mounted(), "raw: 744x2 100");
	HAS(cat("./errors"), "1\t3\t1488\tformat");
}

TEST(so_are_record_descriptors_alone)
{
	save_variable("dump", 600, 0);
	for (int stated = 0; stated < 2; stated++) {
		OK(panel(text("load dump container=raw %s", stated ? "recfm=vb" : "")));
		SAME(mounted(), "raw: 10235 4565");
		SAME(cat("./files/1.txt"), lines(600));
		SAME(cat_hex("./files/1.bin"), file_hex("dump"));
	}
	OK(panel("set blksize=1"));
	HAS(mounted(), "raw: 23 34 17 23");
}

TEST(ansi_blocks_end_with_their_padding)
{
	const char *dump = copies("0007ONE0007TWO^^0009THREE^^^^^^^", 2);

	save("dump", dump, strlen(dump));
	OK(panel("load dump container=raw"));
	SAME(mounted(), "raw: 16x4");
	SAME(cat("./files/1.txt"), copies("ONE\nTWO\nTHREE\n", 2));
	save("dump",
	     "00008ONE10007TW\0\0"
	     "30006O",
	     23);
	OK(panel("load dump container=raw recfm=s"));
	SAME(mounted(), "raw: 17 6");
}

TEST(a_new_cut_rewinds_and_no_other_setting_does)
{
	save_fixed("dump", 300, 80);
	OK(panel("load dump container=raw"));
	OK(control("read unit=1"));
	OK(panel("set code=cp500 lrecl=160"));
	OK(control("read unit=1\nread unit=1"));
	EQUAL(strlen(cat_hex("data.bin")), 2L * 3520);
	OK(panel("set lrecl=100"));
	OK(control("read unit=1"));
	EQUAL(strlen(cat_hex("data.bin")), 2L * 10200);
}

static void save_labels(const char *path, const char *kind, const char *name, const char *format,
			unsigned blocks)
{
	struct buffer labels = { 0 };

	if (strcmp(path, "tape/f1") == 0)
		put_ebcdic(&labels, "VOL1VOL001", 80);
	put_ebcdic(&labels,
		   text("%s1%-17sVOL00100010001000100 72001 000000%06u", kind, name, blocks), 80);
	put_ebcdic(&labels, text("%s2%-34sB", kind, format), 80);
	save_and_free(path, &labels);
}

TEST(a_directory_of_dumps_is_one_labelled_tape)
{
	ck_assert(mkdir("tape", 0777) == 0 && mkdir("tape/logs", 0777) == 0);
	save_labels("tape/f1", "HDR", "PRINT", "F0133000133", 0);
	save_fixed("tape/f02", 25, 133);
	save_labels("tape/f3", "EOF", "PRINT", "F0133000133", 3);
	save_labels("tape/f9", "HDR", "NOTES", "V0022600040", 0);
	save_variable("tape/f10", 21, 0);
	save_labels("tape/f11", "EOF", "NOTES", "V0022600040", 3);
	save("tape/.hidden", "x", 1);
	OK(panel("load tape container=files"));
	SAME(mounted(), "files: 80x3 * 1330x2 665 * 80x2 * 80x2 * 222x2 74 * 80x2 *x2");
	SAME(cat("./datasets/0001-PRINT.txt"), lines(25));
	SAME(cat("./datasets/0002-NOTES.txt"), lines(21));
	SAME(cat("./errors"), "file\trecord\toffset\tkind\tdetail\n");
	OK(panel("set blksize=2660"));
	HAS(mounted(), "files: 80x3 * 2660 665 * 80x2 *");
	EQUAL(panel("set ring=yes"), EROFS);
	EQUAL(panel("copy x container=files"), EINVAL);
}

TEST(each_unlabelled_dump_is_cut_on_its_own)
{
	ck_assert(mkdir("tape", 0777) == 0);
	EQUAL(panel("load tape container=files"), EINVAL);
	save_fixed("tape/1", 12, 80);
	save("tape/2", "", 0);
	save_variable("tape/3", 9, 3);
	save_hex("tape/4.gz", "1F8B0800000000000003 7374720600 480383A3 03000000");
	save_hex("tape/5", "1F8B0800000000000003 7374720600 480383A3 03000000");
	OK(panel("load tape/ container=files"));
	SAME(mounted(), "files: 960 *x2 78x3 * 3 * 23 *x2");
	SAME(cat("./files/4.bin"), "ABC");
	ck_assert(exists("/reels/tape"));
	EQUAL(panel("load tape/1 container=files"), EINVAL);
	EQUAL(panel("load tape"), EINVAL);
	HAS(cat("status"), "container=files");
	ck_assert(truncate("tape/4.gz", 20) == 0);
	OK(panel("load tape container=files"));
	HAS(cat("./errors"), "7\t1\t1226\twrapper\tfiles: 4.gz");
	ck_assert(symlink("nowhere", "tape/6") == 0);
	EQUAL(panel("load tape container=files"), EINVAL);
}

static const char *cut_as(const char *bytes, const char *settings)
{
	save("dump", bytes, strlen(bytes));
	OK(panel(text("load dump container=raw %s", settings)));
	return mounted();
}

TEST(descriptors_that_nobody_states_must_hold_for_three_blocks)
{
	SAME(cut_as("0005A^0005B^0005C^junk", ""), "raw: 6x3 4");
	SAME(cut_as("0005A^0005B^junk", ""), "raw: 16");
	SAME(cut_as("0005A^junk", "recfm=d"), "raw: 6 4");
	SAME(cut_as("0005A^junk", "recfm=vb"), "raw: 10");
	SAME(cut_as("0005A^0005B^0005C^", "recfm=u"), "raw: 18");
	SAME(cut_as("0005A^0005B^0005C^", "blksize=7"), "raw: 7x2 4");
}

TEST(a_block_holds_the_records_that_fit_and_at_least_one)
{
	SAME(cut_as("0005A0005B0005C", "recfm=d blksize=10"), "raw: 10 5");
	SAME(cut_as("0005A0005B0005C", "recfm=d blksize=9"), "raw: 5x3");
	SAME(cut_as("0005A0005B0005C", "recfm=d blksize=2"), "raw: 5x3");
	SAME(cut_as("0005A^^^", "recfm=d blksize=6"), "raw: 8");
	SAME(cut_as("0005A^X^^", "recfm=d"), "raw: 6 3");
	SAME(cut_as("PP0005A^PP0005B", "recfm=d prefix=2"), "raw: 8 7");
}

TEST(a_block_of_record_descriptors_leaves_room_for_the_one_it_lost)
{
	save_hex("dump", "00050000C1 00050000C2 00050000C3 00040000");
	OK(panel("load dump container=raw recfm=vb blksize=14"));
	SAME(mounted(), "raw: 10 9");
	OK(panel("set blksize=13"));
	SAME(mounted(), "raw: 5x2 9");
	save_hex("dump", "00050000C1 00050000C2");
	OK(panel("load dump container=raw"));
	SAME(cat("./files/1.txt"), "A\nB\n");
	save_hex("dump", "00050000C1 00000000");
	OK(panel("load dump container=raw recfm=vb"));
	SAME(mounted(), "raw: 5 4");
}

TEST(the_longest_record_is_followed_whatever_the_block_length)
{
	struct buffer dump = { 0 };

	for (int i = 0; i < 2; i++) {
		put_descriptor(&dump, 65531);
		buffer_fill(&dump, 0xC1, 65531);
	}
	save_and_free("dump", &dump);
	OK(panel("load dump container=raw recfm=vb blksize=5"));
	SAME(mounted(), "raw: 65535x2");
}

TEST(a_dump_that_is_cut_short_may_have_any_customary_line)
{
	static const int widths[] = { 72, 80, 81, 84, 120, 121, 132, 256 };

	for (size_t i = 0; i < COUNT(widths); i++) {
		const char *dump = text("%.10243s", copies(text("%-*s", widths[i], line(1)), 150));

		HAS(cut_as(dump, ""), text("raw: %d ", 10240 / widths[i] * widths[i]));
	}
}

TEST(fixed_records_are_measured_in_a_dump_that_looks_like_a_stream)
{
	const char *stream = copies(text("%-132s\n", line(1)), 100);

	SAME(cut_as(stream, "recfm=fb"), "raw: 10108 3192");
}

TEST(the_lines_of_a_seven_track_dump_are_found_under_its_parity_bits)
{
	/* READ THE CARD in BCD with even parity, and blanks. */
	const char *card =
		text("\x69\x35\x71\x74\x50\x53\x78\x35\x50\x33\x71\x69\x74%s", copies("\x50", 71));

	use("mts500", 13);
	save("dump", copies(card, 130), 130UL * 84);
	OK(panel("load dump container=raw tracks=7"));
	HAS(cat("./index"), "\n1\t2\t10920\t756\t10164\t");
}

TEST(ansi_blocks_that_are_all_full_keep_their_padding)
{
	const char *labels = text("%-80s%-80s%-80s", "VOL1V", "HDR1DATA             V     00010001",
				  "HDR2F0001000004");

	ck_assert(mkdir("tape", 0777) == 0);
	save("tape/1", labels, strlen(labels));
	save("tape/2", "ABCDEFGH^^IJKL^^^^^^", 20);
	OK(panel("load tape container=files"));
	SAME(mounted(), "files: 80x3 * 10x2 *x2");
	save("tape/2", "ABCDEFGHIJKL", 12);
	OK(panel("load tape container=files"));
	SAME(mounted(), "files: 80x3 * 8 4 *x2");
}

TEST(a_prefix_takes_up_room_in_an_invented_block)
{
	SAME(cut_as(copies("X", 10300), "lrecl=10 prefix=4"), "raw: 10234 66");
}

TEST(a_last_byte_is_no_third_block_of_descriptors)
{
	SAME(cut_as("0005A^0005B^X", ""), "raw: 13");
}

TEST(records_are_followed_in_blocks_of_64_kib_and_more)
{
	SAME(cut_as(copies("0010RECORD", 7000), "recfm=d blksize=66000"), "raw: 66000 4000");
}

TEST(a_label_that_gives_an_impossible_block_length_is_not_followed)
{
	const char *labels =
		text("%-80s%-80s%-70s1000000000", "VOL1V", "HDR1DATA", "HDR2U0000000000");

	ck_assert(mkdir("tape", 0777) == 0);
	save("tape/1", labels, strlen(labels));
	save("tape/2", copies("X", 10300), 10300);
	OK(panel("load tape container=files"));
	SAME(mounted(), "files: 80x3 * 10240 60 *x2");
}

TEST(a_dump_that_shrinks_cannot_be_cut_again)
{
	cut_as(copies("0010RECORD", 9), "recfm=u");
	ck_assert(truncate("dump", 0) == 0);
	ck_assert(panel("set recfm=d") != 0);
	SAME(mounted(), "raw: 90");
}
