/* Labels and logical records. */
#include <bsd/string.h>

#include "tests/support.h"

/* `code` is "e" for EBCDIC and "" for ASCII; `second` is HDR2 from its fifth character. */
static const char *labels(const char *code, const char *kind, const char *name, unsigned section,
			  unsigned blocks, const char *second)
{
	char *first = text("%s1%-17sVOL001%04u0001      085032 00000 %06uTEST", kind, name, section,
			   blocks);

	for (char *space = strchr(first, ' '); space; space = strchr(space, ' '))
		*space = '_';
	return text("%s'%s:80 %s'%s2%s:80 *", code, first, code, kind, second);
}

static const char *dataset(const char *code, const char *name, const char *second, unsigned blocks,
			   const char *data)
{
	return text("%s %s * %s", labels(code, "HDR", name, 1, 0, second), data,
		    labels(code, "EOF", name, 1, blocks, second));
}

#define FB "F0080000080_______________________B"

TEST(variable_records_show_themselves)
{
	load("x000E000000050000C100050000C2 * *", "");
	SAME(cat("./files/1.txt"), "A\nB\n");
	load("x0014000000050000C10004000000070000C22515 * *", "code=ebcdic");
	SAME(cat("./files/1.txt"), "A\n\nB␊␤\n");
	SAME(cat("./files/1.jsonl"),
	     "{\"record\":1,\"block\":1,\"length\":1,\"ok\":true,\"text\":\"A\",\"base64\":\"wQ=="
	     "\"}\n"
	     "{\"record\":2,\"block\":1,\"length\":0,\"ok\":true,\"text\":\"\",\"base64\":\"\"}\n"
	     "{\"record\":3,\"block\":1,\"length\":3,\"ok\":true,\"text\":\"B␊␤\",\"base64\":"
	     "\"wiUV\"}\n");
}

TEST(spanned_records_are_joined_and_large_blocks_read)
{
	load("x0009000000050100C1 x0009000000050300C2 x8000000F00050200C300060000C4C5 "
	     "x0009000000050200C6 *",
	     "");
	SAME(cat("./files/1.txt"), "ABC\nDE\nF\n");
	HAS(cat("./errors"), "1\t4\t60\tformat\ta spanned record lacks its first segment");
}

TEST(the_remainder_of_a_fixed_block_is_delivered_and_noted)
{
	load(text("e'VOL1VOL001:80 %s *", dataset("e", "ODD", FB, 1, "e'A:81")), "trim=no");
	EQUAL(strlen(cat("./datasets/1-ODD.txt")), 83);
	EQUAL(strlen(cat("./datasets/1-ODD.bin")), 81);
	HAS(cat("./errors"), "not a whole number of logical records");
}

TEST(ansi_formats_have_a_prefix_and_padding)
{
	load(text("'VOL1VOL001:80 %s %s %s *",
		  dataset("", "D", "D0010000020___________________________________04", 1,
			  "'00200006AB0004^^^^^^"),
		  dataset("", "S", "S0001800000", 2, "'10006A^^^^^^^^^^^^ '30006B^^^^^^^^^^^^"),
		  dataset("", "F", "F0001200004", 1, "'A^__^^^^^^")),
	     "");
	SAME(value("./info", "labels"), "ansi");
	SAME(cat("./datasets/0001-D.txt"), "AB\n\n");
	SAME(cat("./datasets/0002-S.bin"), "AB");
	SAME(cat("./datasets/0003-F.txt"), "A^\n");
	SAME(cat("./errors"), "file\trecord\toffset\tkind\tdetail\n");
}

TEST(ansi_blocks_may_be_padded_with_zeros)
{
	load("x30303036414230303035430000000000 *", "");
	SAME(cat("./files/1.txt"), "AB\nC\n");
	load("x3030303641420000000043 *", "recfm=d");
	HAS(cat("./errors"), "\tformat\t");
}

TEST(vms_and_rt11_have_their_habits)
{
	load("'VOL1VMS:80 "
	     "'HDR1A_VERY_LONG_NAME_VMS___00010001000100_85032_00000_000000DECFILE11A:80 "
	     "'HDR2D0204800100_____________________M:80 'HDR4.GOES.ON:80 * x303030376F6E6530303035 "
	     "* *",
	     "");
	HAS(list("./datasets"), "0001-A_VERY_LONG_NAME.GOES.ON.txt");
	load("'VOL1RT11A:512 #512 "
	     "'HDR1README.TXT_______RT11A_00010001000100_:5032_00000_000000DECRT11A:512 * "
	     "x4F4E450D0A5457 x4F0D0A00000000 * "
	     "'EOF1README.TXT_______RT11A_00010001000100_:5032_00000_000002:512 * *",
	     "");
	SAME(cat("./datasets/1-README.TXT.txt"), "ONE\r\nTWO\r\n");
	SAME(value("./datasets/1-README.TXT.info", "created"), "2005-02-01");
}

TEST(an_empty_data_set_does_not_end_the_tape)
{
	load(text("e'VOL1VOL001:80 %s %s *", dataset("e", "EMPTY", FB, 0, ""),
		  dataset("e", "NEXT", FB, 1, "e'CARD:80")),
	     "");
	SAME(cat("./datasets/0001-EMPTY.bin"), "");
	SAME(cat("./datasets/0002-NEXT.txt"), "CARD\n");
	SAME(value("./datasets/0002-NEXT.info", "created"), "2085-02-01");
}

TEST(every_data_set_has_a_safe_name_of_its_own)
{
	static const char *const names[][2] = { { "DATA", "DATA" }, { "DATA", "DATA" },
						{ ".", "." },	    { "..", ".." },
						{ "A/B", "A_B" },   { "", "unnamed" },
						{ "$(x)", "__x_" }, { "\1\377", "__" } };
	const char *objects = "'VOL1$(id);:80";

	for (size_t i = 0; i < COUNT(names); i++)
		objects = text("%s %s", objects,
			       dataset("", names[i][0], "U0008000000", 1, text("'N%zu", i)));
	load(objects, "");
	for (size_t i = 0; i < COUNT(names); i++)
		SAME(cat(text("./datasets/%04zu-%s.bin", i + 1, names[i][1])), text("N%zu", i));
	HAS(cat("./info"), "volume='$(id);'\n");
}

TEST(untrue_labels_are_noted_and_worked_around)
{
	load(text("e'VOL1VOL001:80 %s %s e'LOST:80 * %s *",
		  dataset("e", "COUNT", FB, 7, "e'CARD:80"),
		  dataset("e", "LIES", "V0080000084_______________________B", 1,
			  "'This_is_plain_text_and_not_in_that_code"),
		  labels("e", "EOF", "HEADLESS", 1, 1, FB)),
	     "");
	HAS(cat("./errors"), "block count is 7, but the tape has 1");
	SAME(value("./datasets/1-COUNT.info", "complete"), "no");
	SAME(cat("./datasets/2-LIES.txt"), "This is plain text and not in that code\n");
	SAME(cat("./datasets/3-HEADLESS.txt"), "LOST\n");
	HAS(cat("./errors"), "no HDR1");
}

TEST(cards_that_look_like_labels_are_data)
{
	load("e'VOL1_IS_A_WORD:80 e'HDR1_IS_ANOTHER:80 e'AND_THIS_IS_A_CARD:80 * *", "");
	ck_assert(!exists("./datasets"));
	load("e'HDR1_IS_WHAT_THE_FIRST_LABEL_OF_A_FILE_IS_CALLED:80 * e'A_CARD:80 * *", "");
	ck_assert(!exists("./datasets"));
}

TEST(a_flaw_in_the_first_labels_loses_no_data_set)
{
	const char *header = labels("e", "HDR", "ONE", 1, 0, FB);
	const char *unmarked = text("e'VOL1VOL001:80 %.*s", (int)strlen(header) - 1, header);
	const char *const starts[] = {
		text("xFF12 %s *", unmarked),
		text("e'VOL1VOL001:80 %.*s %s", (int)strcspn(header, " "), header, header),
		"",
		unmarked,
		text("%s x13", unmarked),
	};

	for (size_t i = 0; i < COUNT(starts); i++) {
		load(text("%s e'FIRST:80 * %s %s *", starts[i], labels("e", "EOF", "ONE", 1, 1, FB),
			  dataset("e", "TWO", FB, 1, "e'SECOND:80")),
		     "");
		SAME(cat("./datasets/2-TWO.txt"), "SECOND\n");
		SAME(value("./datasets/1-ONE.info", "complete"), i < 3 ? "yes" : "no");
		HAS(cat("./errors"), "\tlabel\t");
	}
	load(text("e'A_CARD:80 * %s *", labels("e", "EOF", "QUOTED", 1, 7, FB)), "");
	ck_assert(!exists("./datasets"));
}

TEST(a_data_set_goes_on_across_reels)
{
	const char *vbs = "V0080000084_______________________R";

	load(text("e'VOL1VOL001:80 %s x0009000000050100C1 * %s *",
		  labels("e", "HDR", "BIG", 1, 0, vbs), labels("e", "EOV", "BIG", 1, 1, vbs)),
	     "");
	HAS(cat("./errors"), "not mounted");
	SAME(cat("./datasets/1-BIG.txt"), "A\n");
	use("mts500", 2);
	load(text("e'VOL1VOL002:80 %s x0009000000050200C2 * %s *",
		  labels("e", "HDR", "BIG", 2, 0, vbs), labels("e", "EOF", "BIG", 2, 1, vbs)),
	     "");
	SAME(cat("unit01/datasets/1-BIG.txt"), "AB\n");
	SAME(value("unit01/datasets/1-BIG.info", "complete"), "yes");
}

TEST(blocked_cards_are_found_without_a_label)
{
	static const char *const lines[] = { "THE FIRST CARD", "A SECOND AND LONGER ONE", "THIRD",
					     "AND THE LAST OF THEM", "END" };

	for (int width = 72; width <= 133; width += width == 72 ? 8 : 53) {
		char *block = "e'";
		const char *expected = "";

		for (size_t i = 0; i < 10; i++) {
			block = text("%s%-*s", block, width, lines[i % 5]);
			expected = text("%s%s\n", expected, lines[i % 5]);
		}
		for (char *space = strchr(block, ' '); space; space = strchr(space, ' '))
			*space = '_';
		load(block, "");
		SAME(cat("./files/1.txt"), expected);
		HAS(cat("./index"), text("ebcdic\tguess\tfb\t%d\tguess\ttext", width));
	}
}

/* A block of `count` lines of random words, which fill up to `filled` of `width` columns. */
static const char *lines_block(int count, int filled, int width)
{
	static const char *const words[] = { "THE_",	 "OF_",	  "PROGRAM_", "IS_",
					     "LICENSE_", "WORK_", "A_" };
	const char *block = "e'";

	while (count-- > 0) {
		char line[1024] = "";

		while ((int)strlen(line) < filled)
			strlcat(line, words[roll(COUNT(words))], sizeof(line));
		memset(line + filled, '_', sizeof(line) - filled);
		block = text("%s%.*s", block, width, line);
	}
	return block;
}

TEST(one_odd_block_does_not_stop_cards_being_deblocked)
{
	const char *block = lines_block(10, 30, 80);

	load(text("%s %s x4013FF %s *", block, block, block), "");
	HAS(cat("./index"), "\tfb\t80\t");
	HAS(cat("./errors"), "1\t3\t1616\tformat");
	load(text("%s %s %s e'END *", block, block, block), "");
	HAS(cat("./files/1.jsonl"), "\"record\":31,\"block\":4,\"length\":3,");
	load(text("%s %s e'ONE e'OTHER e'AND_MORE *", block, block), "");
	HAS(cat("./index"), "\tu\t");
}

TEST(equal_fields_do_not_cut_a_card)
{
	for (int round = 0; round < 8; round++) {
		char block[80 * 90 + 3] = "e'";

		for (size_t at = 2; at + 1 < sizeof(block); at += 8)
			snprintf(block + at, 9, "%8.2f", roll(100000) / 100.0);
		for (char *space = strchr(block, ' '); space; space = strchr(space, ' '))
			*space = '_';
		load(block, "");
		HAS(cat("./index"), "\tfb\t80\t");
	}
}

TEST(full_lines_and_long_records_are_measured)
{
	static const int shapes[][2] = { { 70, 72 }, { 63, 64 }, { 48, 600 }, { 100, 1000 } };

	for (size_t i = 0; i < COUNT(shapes); i++) {
		const char *blocks = "";

		for (int size = 0; size < 16000; size += 10 * shapes[i][1])
			blocks = text("%s %s", blocks, lines_block(10, shapes[i][0], shapes[i][1]));
		load(blocks, "");
		HAS(cat("./index"), text("\tfb\t%d\t", shapes[i][1]));
	}
}

TEST(a_few_short_lines_show_the_length_of_full_ones)
{
	const char *blocks = "";

	for (int block = 0; block < 30; block++) {
		const int before = 1 + (int)roll(8);
		char *lines = text("%s%s%s", lines_block(1, 64 * before, 64 * before),
				   lines_block(1, 0, 64) + 2,
				   lines_block(1, 64 * (9 - before), 64 * (9 - before)) + 2);

		blocks = text("%s %s", blocks, lines);
	}
	load(blocks, "");
	HAS(cat("./index"), "\tfb\t64\t");
}

TEST(a_stream_keeps_its_line_ends_and_its_utf8)
{
	load("x6F6E650974776F20200A636166C3 xA90A6E6F20656E64 *", "");
	SAME(cat("./files/1.txt"), "one\ttwo  \ncafé\nno end");
}

TEST(a_return_alone_may_end_a_line)
{
	load("x6F6E650D7477 x6F0D0D74687265650D *", "");
	SAME(cat("./files/1.txt"), "one\ntwo\n\nthree\n");
	SAME(cat("./files/1.bin"), "one\rtwo\r\rthree\r");
	load("x6F6E650D5F5F5F0A *", "");
	SAME(cat("./files/1.txt"), "one\r___\n");
}

TEST(an_empty_bad_block_is_no_text_and_is_still_an_error)
{
	use("univac1105", 1);
	load("=0000008000000080 * *", "container=simh tracks=7 recfm=fb lrecl=6");
	EQUAL(read_errno("./files/1.txt"), EIO);
}
