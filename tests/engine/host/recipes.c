/* How what is appended gets its records, its blocks and its labels. */
#include "tests/support.h"

/* The lengths of the blocks of a file. */
static const char *blocks_of(unsigned file)
{
	const char *lengths = "";

	for (unsigned n = 1; exists(text("./records/%u/%u.bin", file, n)); n++)
		lengths = text("%s%s%zu", lengths, n > 1 ? " " : "",
			       strlen(cat_hex(text("./records/%u/%u.bin", file, n))) / 2);
	return lengths;
}

TEST(each_unit_has_its_usual_records_and_blocks)
{
	static const struct {
		const char *controller;
		unsigned unit;
		const char *two_lines, *bytes;
	} units[] = {
		{ "mts500", 1, "160", "10240 2" },
		{ "mts500", 13, "84 84", "7200 3042" },
		{ "univac1240", 1, "120 120", "7200 3042" },
		{ "univac1107", 1, "84 84", "7200 3042" },
	};

	for (size_t i = 0; i < COUNT(units); i++) {
		use(units[i].controller, units[i].unit);
		OK(panel(text("new %zu.tap", i)));
		OK(put("./files/next.txt", "A\nB\n"));
		OK(try_write("./files/next.bin", (char[10242]){ 0 }, 10242));
		STATUS("error", "");
		SAME(blocks_of(1), units[i].two_lines);
		SAME(blocks_of(2), units[i].bytes);
	}
}

TEST(bytes_for_a_tape_file_make_records_only_of_a_fixed_length)
{
	static const char *const cases[][2] = {
		{ "recfm=f lrecl=4", "4 4 4" },
		{ "recfm=fb lrecl=4 blksize=8", "8 4" },
		{ "recfm=vb lrecl=8 blksize=20", "12" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		load("", text("ring=yes %s", cases[i][0]));
		OK(put("./files/next.bin", "ABCDEFGHIJKL"));
		SAME(blocks_of(1), cases[i][1]);
	}
}

TEST(data_sets_are_written_with_labels)
{
	static const char *const formats[][2] = {
		{ "ibm", "fb" }, { "ibm", "f" },   { "ibm", "v" },   { "ibm", "vb" },
		{ "ibm", "vs" }, { "ibm", "vbs" }, { "ansi", "fb" }, { "ansi", "d" },
		{ "ansi", "s" }, { "ansi", "u" },
	};
	const char *lines = "The first line\n\nA third, of some length\n";

	for (size_t i = 0; i < COUNT(formats); i++) {
		OK(panel(text("new %zu.aws labels=%s volume=vol%zu recfm=%s lrecl=30 blksize=%d", i,
			      formats[i][0], i, formats[i][1],
			      strchr(formats[i][1], 's') ? 18 : 60)));
		SAME(list("./datasets"), "");
		OK(put("./datasets/first.txt", lines));
		OK(put("./datasets/0002-SECOND.bin", "012345678901234567890123456789"));
		OK(panel(text("load %zu.aws", i)));
		SAME(value("./info", "volume"), text("VOL%zu", i));
		SAME(cat("./datasets/0001-FIRST.txt"), lines);
		SAME(cat("./datasets/0002-SECOND.bin"), "012345678901234567890123456789");
		SAME(value("./datasets/0001-FIRST.info", "complete"), "yes");
		SAME(value("./datasets/0002-SECOND.info", "complete"), "yes");
	}
}

/* In HDR1 the name starts at column 5, the set at 22, the section at 28, the sequence at 32. */
TEST(data_sets_are_numbered_and_the_first_replaces_the_empty_header)
{
	OK(panel("new x.tap labels=ibm volume=ABC123"));
	OK(put("./datasets/one.txt", "A\n"));
	OK(put("./datasets/two.txt", "B\n"));
	SAME(blocks_of(1), "80 80 80");
	HAS(cat("./files/1.txt"), "\nHDR1ONE              ABC12300010001");
	HAS(cat("./files/4.txt"), "HDR1TWO              ABC12300010002");
}

TEST(a_first_data_set_goes_after_files_that_have_no_labels)
{
	OK(panel("new x.tap labels=ansi volume=ABC123"));
	OK(put("./files/next.bin", "KEPT"));
	OK(put("./datasets/one.txt", "A\n"));
	SAME(cat("./files/2.bin"), "KEPT");
}

TEST(a_data_set_that_no_label_could_describe_is_refused)
{
	static const char *const cases[][3] = {
		{ "", "eighteen_letters_x", "room for 1 to 17" },
		{ "", "a+b", "letters, digits" },
		{ "mode=ascii-ebcdic", "name", "through a translator" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		OK(panel(text("new %zu.tap labels=ibm volume=V %s", i, cases[i][0])));
		EQUAL(put(text("./datasets/%s.txt", cases[i][1]), "A\n"), EINVAL);
		HAS(value("status", "error"), cases[i][2]);
		SAME(list("./datasets"), "");
	}
}

TEST(bytes_are_read_back_as_what_they_look_like)
{
	static const char lines[] = "The first line of some text\nand the second\n";

	OK(panel("new x.tap"));
	OK(put("./files/next.bin", lines));
	SAME(cat("./files/1.txt"), lines);
}
