/* summary, catalog and the captions of map.svg. */
#include <fcntl.h>
#include <unistd.h>

#include "formats/base/prose.h"
#include "tests/formats/archives/unix/tars.h"

static void load_mixture(void)
{
	draft_text("ebcdic", "**********   A CARD OF PLAIN TEXT", 80);
	draft_text("ebcdic", "AND THE NEXT CARD, WHICH IS LONGER THAN THE LINE HAS ROOM FOR", 80);
	end_file();
	draft_hex("0701");
	draft_pad(512);
	tar_file("d/a", "one\n");
	tar_file("b", "three\n");
	buffer_fill(&draft, 0, 1024);
	end_blocks(512);
	end_file();
	draft_hex("00010203FFFE");
	end_block();
	draft_hex("0001");
	end_file();
	save_tape("t.tap");
	OK(panel("load t.tap"));
}

static void load_labelled(const char *name, const char *trailer)
{
	const char *label = text("%sVOL00100010001000100_72001_000000", name);

	load(text("e'VOL1=OL001_______________________________SMITH:80 e'HDR1%s000000:80 * "
		  "e'PAY_ROLL * e'%s1%s000001:80 * *",
		  label, trailer, label),
	     "");
}

TEST(a_summary_has_a_line_for_each_entry_of_contents)
{
	HAS(cat("./summary"), "No reel is mounted");
	load_mixture();
	SAME(cat("./summary"),
	     "t.tap: nine tracks, no labels\n"
	     "3,752 bytes in 10 blocks and 3 tape files; simh image\n"
	     "\n"
	     "name      size  date        kind    first words\n"
	     "0001.txt    96              ebcdic  *** A CARD OF PLAIN TEXT AND THE NEXT CARD,…\n"
	     "0002/       10  1985-03-01  tar     2 files: a b\n"
	     "0002.bin   512              binary  (what is in no member)\n"
	     "0003.bin     8              binary  (2 blocks of up to 6 bytes)\n"
	     "\n"
	     "No damage was found.\n");
	SAME(strchr(cat("trace"), '\n'), "\n");
	load("* *", "");
	HAS(cat("./summary"), "\nIt holds no data.\n");
}

TEST(a_summary_says_what_is_wrong_once_for_each_kind)
{
	load("'GOOD !'BAD !'WORSE !'WORST * =010203", "");
	SAME(strstr(cat("./summary"), "What"),
	     text("What is wrong, and what to try:\n"
		  "- File 1, block 2: the image marks it as read with an error. The errors file "
		  "has\n"
		  "  2 more rows of the kind \"flagged\". A read stops at a bad block; -o\n"
		  "  on_error=continue reads on.\n"
		  "%s",
		  strstr(cat("./summary"), "- File 2, block 1: ")));
	HAS(cat("./summary"), "whole copy");
	load_labelled("PAYROLL__________", "EOV");
	HAS(cat("./summary"), ": nine tracks, ibm labels, volume =OL001, owner SMITH\n");
	HAS(cat("./summary"), "\n0001-PAYROLL.txt     9  1972-01-01  ebcdic  PAY ROLL\n");
	HAS(cat("./summary"),
	    "\n- File 2: the data set is continued on a reel that is not mounted. If");
	use("univac1107", 1);
	load("#7 *", "");
	HAS(cat("./errors"), "partial-word");
	HAS(cat("./summary"), "seven tracks");
	HAS(cat("./summary"), "No damage");
}

TEST(no_line_of_a_summary_is_wider_than_a_terminal_or_holds_a_control_character)
{
	char *rest = NULL;

	tape(text("\033%0200d", 0),
	     text("x1B5B324A07%s0A * !'BAD *",
		  "4142434445464748494A4B4C4D4E4F505152535455565758595A2061626364"));
	OK(panel(text("load \033%0200d", 0)));
	for (char *line = strtok_r(text("%s", cat("./summary")), "\n", &rest); line;
	     line = strtok_r(NULL, "\n", &rest))
		ck_assert_msg(prose_columns(line) <= 80 && !strpbrk(line, "\033\a\r"), "%s", line);
}

TEST(the_catalog_has_a_row_for_each_reel)
{
	const char *folder = text("%s", getcwd((char[PATH_MAX]){ 0 }, PATH_MAX));

	load_mixture();
	use("mts500", 3);
	load_labelled("PAYROLL__________", "EOV");
	SAME(cat("/catalog"),
	     text("reel\tunit\timage\tcontainer\tcompression\ttracks\tlabels\tvolume\tcode\tfiles\t"
		  "records\tbad_records\tbytes\tdatasets\tincomplete_datasets\tarchives\n"
		  "t.tap\tmts500/unit01\t%s/"
		  "t.tap\tsimh\tnone\t9\tnone\t-\t%s\t3\t10\t0\t3752\t0\t0\ttar\n"
		  "reel1.tap\tmts500/unit03\t%s/"
		  "reel1.tap\tsimh\tnone\t9\tibm\t'=OL001\tebcdic\t3\t4\t0\t248\t1\t1\t-\n",
		  folder, value("unit01/info", "code"), folder));
	room.started = 0;
	ck_assert(describe("/catalog").status.st_mtime > 0);
	OK(panel("unload"));
	ck_assert(!strstr(cat("/catalog"), "reel1.tap"));
}

TEST(the_map_names_archives_and_keeps_each_caption_inside_its_edge)
{
	load_mixture();
	HAS(cat("./map.svg"), ">2 (tar)<");

	const char *label = "ABCDEFGHIJKLMNOPQVOL00100010001000100_72001_000000000000:80";

	load(text("e'VOL1VOL001:80 e'HDR1%s * e'A:400000 * e'EOF1%s * e'HDR1%s * e'B *", label,
		  label, label),
	     "");

	const char *map = cat("./map.svg");
	const char *caption = strstr(map, ">5 ABCDEFGHIJKLMNOPQ<");

	ck_assert(caption);
	while (strncmp(caption, "<text x='", 9) != 0)
		caption--;
	/* Nineteen characters of a 12-pixel monospace font, which are 7.2 pixels wide. */
	ck_assert_int_le(strtol(caption + 9, NULL, 10) + 137,
			 strtol(strstr(map, "width='") + 7, NULL, 10));
}

TEST(a_data_set_is_found_by_its_number_or_its_name_alone)
{
	const struct caller writer = { .pid = getpid(), .uid = getuid() };
	struct handle handle;

	OK(panel("new x.tap labels=ibm"));
	OK(put("./datasets/PAY.A.txt", "ONE\n"));
	SAME(cat("./datasets/1.txt"), "ONE\n");
	SAME(cat("./datasets/pay.a.txt"), "ONE\n");
	SAME(value("./datasets/PAY.A.info", "name"), "PAY.A");
	ck_assert(!exists("./datasets/2.txt") && !exists("./datasets/PAY.txt") &&
		  !exists("./datasets/1"));
	EQUAL(put("./datasets/0001-PAY.A.txt", "TWO\n"), EPERM);

	const struct node taken = describe("./datasets/PAY.A.txt").node;

	EQUAL(call_open(&handle, &taken, O_WRONLY, &writer), ESTALE);
	OK(put("./datasets/PAY.A.txt", "TWO\n"));
	SAME(cat("./datasets/PAY.A.txt"), "TWO\n");
}
