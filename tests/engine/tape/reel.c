/* Making a reel, the code that it is written in, and what it notes of its troubles. */
#include <sys/stat.h>
#include <unistd.h>

#include "tests/disk.h"
#include "tests/support.h"

static struct reel *reel(void)
{
	return room_find(&room, "mts500")->units[0].transport.reel;
}

TEST(a_new_labelled_reel_has_its_labels_and_two_marks)
{
	OK(panel("new ibm.tap labels=ibm volume=ABC"));
	HAS(cat("./info"), "records=2\nbad_records=0\nmarks=2\nbytes=160\n");
	SAME(cat("./records/1/2.txt"), text("HDR1%076d\n", 0));
	OK(panel("new ansi.tap labels=ansi volume=ABC"));
	HAS(cat("./info"), "records=1\nbad_records=0\nmarks=2\nbytes=80\n");
	SAME(cat("./records/1/1.bin"), text("%-79s3", "VOL1ABC"));
}

TEST(a_reel_whose_labels_cannot_be_written_leaves_no_file)
{
	disk_watch();
	OK(panel("new whole.tap labels=ibm"));

	const size_t steps = disk_steps();

	OK(panel("unload"));
	for (size_t step = 0; step < steps; step++) {
		const char *path = text("%zu.tap", step);

		disk_fail(disk_steps() + step, 1, ENOSPC);
		if (panel(text("new %s labels=ibm", path)) == 0) {
			SAME(file_hex(path), file_hex("whole.tap"));
			OK(panel("unload"));
		} else {
			HAS(value("./panel", "error"), path);
			ck_assert(access(path, F_OK) != 0);
		}
	}
	disk_unwatch();
}

TEST(a_reel_is_named_for_its_file_or_its_directory)
{
	ck_assert(mkdir("dumps", 0700) == 0);
	tape("dumps/one.tap", "'AAAA *");
	OK(panel("load dumps/one.tap"));
	SAME(reel()->name, "one.tap");
	OK(panel("load dumps/ container=files"));
	SAME(reel()->name, "dumps");
	EQUAL(panel("load none.tap"), ENOENT);
	HAS(value("./panel", "error"), "none.tap: No such file");
}

#define EBCDIC_TEXT "e'THE_FIRST_FILE_IS_IN_EBCDIC *"

TEST(text_is_written_in_the_code_that_is_set_or_else_that_of_the_reel)
{
	static const char *const reels[][3] = {
		{ "", "", "41" },
		{ EBCDIC_TEXT, "", "C1" },
		{ EBCDIC_TEXT, "code=ascii", "41" },
		{ "x00FF01FE80037F9C00A7E1020304 *", "", "41" },
		{ "e'VOL1ABC:80 * 'the_rest_is_in_ASCII_and_there_is_more_of_it *", "", "C1" },
	};

	for (size_t i = 0; i < COUNT(reels); i++) {
		load(reels[i][0], text("tracks=9 ring=yes %s", reels[i][1]));
		OK(put("data.txt", "A"));
		OK(control("write unit=1\nbackspace unit=1\nread unit=1"));
		SAME(cat_hex("data.bin"), reels[i][2]);
	}
}

TEST(a_reel_keeps_the_code_of_its_first_writing_until_another_is_set)
{
	load(EBCDIC_TEXT, "ring=yes");
	SAME(reel_writing_code(reel())->name, "ebcdic");
	OK(put("data.bin", "now the first file is in ASCII"));
	OK(control("write unit=1"));
	OK(panel("set trim=no"));
	SAME(reel_writing_code(reel())->name, "ebcdic");
	OK(panel("set code=gbcd\nset code=auto"));
	SAME(reel_writing_code(reel())->name, "ascii");
}

TEST(a_record_is_expected_in_the_parity_that_is_set_or_else_in_its_own)
{
	OK(put("unit16/panel", "set model=none"));
	OK(panel("set model=MTH504"));
	load("p010203040506 v010203040506", "");
	EQUAL(reel_parity(reel(), 0), PARITY_ODD);
	EQUAL(reel_parity(reel(), 1), PARITY_EVEN);
	EQUAL(reel_parity(reel(), NO_ENTRY), PARITY_ODD);
	OK(panel("set parity=even"));
	EQUAL(reel_parity(reel(), 0), PARITY_EVEN);
	OK(panel("unload\nset model=MTH505"));
	load("'AAAA", "parity=even");
	EQUAL(reel_parity(reel(), 0), PARITY_ODD);
}

static size_t error_rows(void)
{
	size_t lines = 0;

	for (const char *c = cat("./errors"); *c; c++)
		lines += *c == '\n';
	return lines - 1;
}

TEST(the_same_trouble_at_the_same_record_is_noted_once)
{
	load("'AAAA 'BBBB *", "");
	for (int round = 0; round < 2; round++) {
		reel_note(reel(), 0, "read", "one thing");
		reel_note(reel(), 0, "read", "another");
		reel_note(reel(), 1, "read", "one thing");
		EQUAL(error_rows(), 3);
	}
}

TEST(cutting_a_dump_anew_drops_what_named_its_blocks)
{
	save("dump", (uint8_t[12000]){ 0 }, 12000);
	OK(panel("load dump container=raw lrecl=4000\ndefect 1:1"));
	EQUAL(read_errno("./files/1.bin"), EIO);
	OK(panel("set trim=no"));
	SAME(value("./panel", "defects"), "1");
	EQUAL(error_rows(), 1);
	OK(panel("set lrecl=3000"));
	SAME(value("./panel", "defects"), "0");
	EQUAL(error_rows(), 0);
}

TEST(a_reel_remembers_its_written_density_until_another_is_set)
{
	OK(panel("new x.tap"));
	OK(control("set-200 unit=1\nwrite-mark unit=1"));
	OK(panel("set trim=no"));
	EQUAL(reel_density(reel(), 0), 200);
	OK(panel("set density=556"));
	EQUAL(reel_density(reel(), 0), 556);
}
