/* The label and the end of a Multics standard tape. */
#include "tests/formats/records/rig.h"

#define LABEL	    "600000000000"
#define END_OF_REEL "500000000000"
#define CONTINUES   "500010200000"

static const char *record(unsigned number, unsigned bits, const char *flags, const char *data)
{
	return word_block(text("670314355245 0 0 %o %06o110000 %s 0 512556146073 %s", number, bits,
			       flags, data),
			  1040, false);
}

/* The number of the reel is in the trailer, after 1024 words of data. */
static const char *label(const char *serial, const char *set, unsigned reel)
{
	const char *fields = text("%-32s%-32s%-32s", "MIT", serial, set);
	const char *words = "";

	for (const char *at = fields; *at; at += 4)
		words = text("%s%03o%03o%03o%03o ", words, at[0], at[1], at[2], at[3]);
	return record(0, 864, LABEL,
		      text("%s%s107463422532 0 0 0 777777777777 %04o77777777", words,
			   copies("0 ", 1000), reel));
}

static const char *hi(void)
{
	return record(1, 27, "0", "150151012777");
}

TEST(a_multics_tape_is_one_data_set_up_to_its_end_of_reel)
{
	load(text("%s * %s * * %s %s * %s * *", label("R1", "SET", 3), hi(), hi(),
		  record(2, 0, END_OF_REEL, ""), hi()),
	     "");
	HAS(cat("./info"), "labels=multics\nvolume=R1\nowner=MIT\ndatasets=1\n");
	SAME(cat("./datasets/1-SET.txt"), "hi\nhi\n");
	SAME(value("./datasets/1-SET.info", "section"), "3");
	SAME(value("./datasets/1-SET.info", "trailer"), "eof");
	SAME(text("%.3s", cat("./files/1.txt")), "MIT");
}

TEST(a_multics_reel_with_no_set_is_named_for_itself)
{
	load(text("%s * %s * *", label("R1", "", 1), hi()), "");
	SAME(cat("./datasets/1-R1.txt"), "hi\n");
	HAS(cat("./errors"), "no trailer label");
}

TEST(a_multics_set_goes_on_across_reels)
{
	load(text("%s * %s * %s * *", label("R1", "SET", 1), hi(), record(2, 0, CONTINUES, "")),
	     "");
	use("mts500", 2);
	load(text("%s * %s * %s * *", label("R2", "SET", 2), hi(), record(2, 0, END_OF_REEL, "")),
	     "");
	SAME(cat("unit01/datasets/1-SET.txt"), "hi\nhi\n");
}

TEST(multics_records_without_a_label_are_still_text)
{
	load(text("%s * *", hi()), "");
	ck_assert(!exists("./datasets"));
	SAME(cat("./files/1.txt"), "hi\n");
}

TEST(each_file_of_a_multics_data_set_counts_for_it)
{
	load(text("%s * %s * %s *", label("R1", "S", 1), hi(), hi()), "");
	SAME(cat("./datasets/1-S.txt"), "hi\nhi\n");
	ck_assert(!strstr(cat("./index"), "guess"));
}
