/* How the MTS500 reads and writes numbered files, and what it does when the image fails. */
#include <unistd.h>

#include "tests/support.h"

static size_t count_in_trace(const char *mnemonic)
{
	const char *cell = text("\t%s\t", mnemonic);
	size_t count = 0;

	for (const char *at = cat("trace"); (at = strstr(at, cell)); at++)
		count++;
	return count;
}

TEST(text_and_bytes_are_blocked_as_suits_the_tracks)
{
	static const struct {
		unsigned unit;
		const char *lines, *bytes; /* rows of the index, as far as the longest block */
	} units[] = {
		{ 1, "\n1\t2\t880\t80\t800\t", "\n2\t2\t10242\t2\t10240\t" },
		{ 13, "\n1\t11\t924\t84\t84\t", "\n2\t2\t10242\t3042\t7200\t" },
	};
	static const uint8_t zeros[10242];

	for (size_t i = 0; i < COUNT(units); i++) {
		use("mts500", units[i].unit);
		OK(panel(text("new %zu.tap", i)));
		OK(put("./files/next.txt", "A\nB\nC\nD\nE\nF\nG\nH\nI\nJ\nK\n"));
		OK(try_write("./files/next.bin", zeros, sizeof(zeros)));
		HAS(cat("./index"), units[i].lines);
		HAS(cat("./index"), units[i].bytes);
		ck_assert(!strstr(cat("./errors"), "whole number"));
	}
}

TEST(only_seven_track_records_are_expected_to_be_whole_words)
{
	load("#7 *", "tracks=9");
	ck_assert(!strstr(cat("./errors"), "whole number"));
	use("mts500", 13);
	load("#6 #7 *", "");
	HAS(cat("./errors"), "\n1\t2\t");
	ck_assert(!strstr(cat("./errors"), "\n1\t1\t"));
}

TEST(a_record_that_fails_its_check_is_erased_and_written_again)
{
	OK(panel("new x.tap\ndefect 1:1"));
	OK(put("./files/next.bin", "ABCD"));
	EQUAL(count_in_trace("write-binary"), 2);
	EQUAL(count_in_trace("erase"), 1);
	SAME(value("./counters", "write_errors"), "1");
	/* A blank write would put a program's unit in standby. */
	OK(panel("new y.tap\ndefect 1:1 kind=badspot frames=4"));
	OK(put("./files/next.bin", "EFGH"));
	SAME(cat("./files/1.bin"), "EFGH");
}

TEST(writing_again_fails_if_the_erasing_meets_the_end_of_tape)
{
	OK(panel("new x.tap length=1"));
	OK(control("erase unit=1"));
	OK(panel("defect 1:1"));
	EQUAL(put("./files/next.bin", "ABCD"), ENOSPC);
	SAME(value("./info", "records"), "0");
}

TEST(the_driver_selects_a_density_only_where_it_changes)
{
	load("'AAAA 'BBBB *", "density=800");
	OK(control("set-1600 unit=1"));
	SAME(cat("./files/1.bin"), "AAAABBBB");
	EQUAL(count_in_trace("set-800"), 0);
}

TEST(a_file_is_appended_in_the_density_of_the_last_record)
{
	OK(panel("new x.tap"));
	GIVES("set-800 unit=1\nwrite-mark unit=1\nset-200 unit=1\nwrite unit=1 character=1\n"
	      "write-mark unit=1\nset-556 unit=1",
	      0, "4004");
	OK(put("./files/next.bin", "MORE"));
	OK(control("rewind unit=1\nspace-file unit=1\nspace-file unit=1\nspace-file unit=1"));
	GIVES("set-200 unit=1\nread unit=1", 0, "4004");
	SAME(cat("data.bin"), "MORE");
}

TEST(an_image_that_is_cut_short_is_a_malfunction_of_the_unit)
{
	static const char *const lines[] = { "read", "write", "write-mark", "erase" };

	for (size_t i = 0; i < COUNT(lines); i++) {
		load("'AAAA 'BBBB *", "ring=yes");
		OK(truncate(value("./info", "image"), 2));
		OK(put("data.bin", "KEPT"));
		GIVES(text("%s unit=1", lines[i]), EIO, "5220");
		HAS(value("status", "error"), "changed");
	}
	SAME(value("./counters", "records_written"), "0");
}

TEST(output_that_did_not_reach_the_image_is_still_waiting)
{
	load("'AAAA *", "ring=yes");
	OK(truncate(value("./info", "image"), 2));
	OK(put("data.bin", "KEPT"));
	EQUAL(control("write unit=1"), EIO);
	OK(panel("new x.tap"));
	OK(control("write unit=1"));
	SAME(cat("./files/1.bin"), "KEPT");
}

TEST(the_driver_spaces_by_file_and_by_record_in_both_directions)
{
	static const char *const visits[][2] = {
		{ "4/1", "450100700201\tspace-file" }, { "4/4", "440100700201\tspace-record" },
		{ "4/3", "460100700201\tbackspace" },  { "3/1", "470100700201\tbackspace-file" },
		{ "1/1", "700100700201\trewind" },
	};

	load("#9 #9 #9 #9 #9 #9 * #9 * #9 * #9 #9 #9 #9 *", "tracks=9");
	for (size_t i = 0; i < COUNT(visits); i++) {
		const size_t before = strlen(cat("trace"));

		SAME(cat_hex(text("./records/%s.bin", visits[i][0])), "010203040506070809");
		HAS(cat("trace") + before, visits[i][1]);
		HAS(cat("trace") + before, "050100703000\tread-binary");
	}
}
