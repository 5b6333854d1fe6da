/* Settings for one file or data set. */
#include "engine/tape/overrides.h"

#include "tests/support.h"

/* The lines of the panel that are for some files only. */
static const char *own_settings(void)
{
	const char *lines = "";

	for (const char *line = cat("./panel"); *line; line = strchr(line, '\n') + 1)
		if (strncmp(line, "file", 4) == 0 || strncmp(line, "dataset", 7) == 0)
			lines = text("%s%.*s ", lines, (int)strcspn(line, "\n"), line);
	return lines;
}

TEST(a_file_has_settings_that_beat_those_of_its_reel)
{
	load("'ABCD__ * 'ABCD__ * !'ABCD *", "lrecl=2");
	SAME(cat("./files/2.txt"), "AB\nCD\n\n");
	OK(panel("set file=2 lrecl=3 trim=no"));
	SAME(cat("./files/1.txt"), "AB\nCD\n\n");
	SAME(cat("./files/2.txt"), "ABC\nD  \n");
	OK(panel("set lrecl=1"));
	OK(panel("prefix=2 FILE=2 lrecl=auto"));
	SAME(cat("./files/2.txt"), "CD  \n");
	SAME(own_settings(), "file2_trim=no file2_prefix=2 file2_lrecl=auto ");
	OK(panel("set container=simh"));
	SAME(cat("./files/2.txt"), "CD  \n");
	OK(panel("set file=2 clear"));
	SAME(cat("./files/2.txt"), cat("./files/1.txt"));
	EQUAL(read_errno("./files/3.txt"), EIO);
	OK(panel("set file=3 on_error=continue"));
	SAME(cat("./files/3.bin"), "ABCD");
}

TEST(a_later_range_cuts_into_an_earlier_one)
{
	load("'A * 'B * 'C * 'D * 'E *", "");
	OK(panel("set file=1-9 lrecl=1"));
	OK(panel("set file=3 lrecl=3"));
	SAME(own_settings(), "file1to2_lrecl=1 file4to9_lrecl=1 file3_lrecl=3 ");
	OK(panel("set file=2-4 clear prefix=0"));
	SAME(own_settings(), "file1_lrecl=1 file5to9_lrecl=1 file2to4_prefix=0 ");
	OK(panel("set file=5-9 clear"));
	SAME(own_settings(), "file1_lrecl=1 file2to4_prefix=0 ");
	load("'A *", "");
	SAME(own_settings(), "");
}

TEST(settings_for_data_pass_over_the_labels)
{
	OK(panel("new two.tap labels=ibm"));
	OK(put("./datasets/ONE.txt", "ABCD\n"));
	OK(put("./datasets/TWO.txt", "EFGH\n"));

	const char *labels = cat("./files/1.txt");

	OK(panel("set prefix=1 lrecl=79 recfm=f carriage=asa"));
	SAME(cat("./files/1.txt"), labels);
	OK(panel("set dataset=2 prefix=2 lrecl=78 carriage=keep"));
	SAME(cat("./datasets/1-ONE.txt"), "CD\n");
	SAME(cat("./datasets/2-TWO.txt"), "GH\n");
	OK(panel("set file=5 prefix=0 lrecl=80"));
	SAME(cat("./datasets/2-TWO.txt"), "EFGH\n");
	OK(panel("set file=1 prefix=4"));
	HAS(cat("./files/1.txt"), "\nONE ");
	HAS(own_settings(), "dataset2_prefix=2 ");
}

TEST(a_mistake_changes_nothing)
{
	static const char *const mistakes[][2] = {
		{ "set file=3 lrecl=1", "there is no file 3; the reel has 2" },
		{ "set dataset=1 lrecl=1", "there is no dataset 1" },
		{ "set file=0 lrecl=1", "a range such as 2-9" },
		{ "set file=2-1 lrecl=1", "a range such as" },
		{ "set file=1- lrecl=1", "a range such as" },
		{ "set file=1 lrecl=1 ring=yes",
		  "ring cannot be set for one file or data set; these can: code, recfm" },
		{ "set file=1 lrecl=1 prefix=x", "prefix is a number from 0" },
		{ "set file=1 dataset=1 lrecl=1", "name one dataset or range" },
		{ "set file=1", "set needs KEY=VALUE" },
	};

	load("'AB * 'CD *", "");
	for (size_t i = 0; i < COUNT(mistakes); i++) {
		EQUAL(panel(mistakes[i][0]), EINVAL);
		HAS(cat("status"), mistakes[i][1]);
	}
	SAME(own_settings(), "");
	OK(panel("unload"));
	EQUAL(panel("set file=1 lrecl=1"), ENOMEDIUM);
}

TEST(cutting_one_range_in_two_leaves_the_others_in_their_order)
{
	load("'A * 'B * 'C *", "");
	OK(panel("set file=1 prefix=0\nset file=2 prefix=1\nset file=1-3 lrecl=1\nset file=1 "
		 "trim=no\n"
		 "set file=3 guard=no\nset file=2 lrecl=2"));
	SAME(own_settings(),
	     "file1_prefix=0 file2_prefix=1 file1_lrecl=1 file3_lrecl=1 file1_trim=no "
	     "file3_guard=no file2_lrecl=2 ");
}

TEST(a_reel_holds_ten_thousand_settings_and_a_range_counts_once)
{
	enum { MOST = 10000 };
	struct overrides list = { .items = calloc(MOST, sizeof(struct override)),
				  .count = MOST - 1,
				  .capacity = MOST };
	const struct selection range = { .scope = SCOPE_FILE, .first = 2, .last = 4 };
	const struct selection middle = { .scope = SCOPE_FILE, .first = 3, .last = 3 };
	struct settings settings = { .keep_blanks = true };
	struct error error;

	ck_assert(overrides_set(&list, range, "trim", &settings, &error));
	ck_assert(!overrides_set(&list, middle, "guard", &settings, &error));
	EQUAL(error.code, ENOSPC);
	ck_assert(!overrides_clear(&list, middle, NULL, &error));
	ck_assert(overrides_apply(&list, 3, 1, &settings));
	ck_assert(!overrides_apply(&list, 5, 1, &settings));
	free(list.items);
}

TEST(the_settings_of_a_data_set_do_not_reach_its_labels)
{
	OK(panel("new one.tap labels=ibm"));
	OK(put("./datasets/ONE.txt", "ABCD\n"));
	OK(panel("set dataset=1 prefix=1"));
	SAME(text("%.4s", cat("./files/1.txt")), "VOL1");
}
