#include "tests/formats/archives/dec/words.h"

#define DAY(year, month, day) ((year) << 9 | (month) << 5 | (day))

static void volume(void)
{
	draft_words((uint64_t[]){ HALVES(0777774, 0), HALVES(1, 0), sixbit("730615"), 0 }, 4);
}

static void header(unsigned count, const char *directory, const char *first, const char *second,
		   uint64_t link, unsigned day, uint64_t length)
{
	draft_words((uint64_t[]){ HALVES(01000000 - count, 0), sixbit(directory), sixbit(first),
				  sixbit(second), HALVES(link, 13), HALVES(day, UINT64_C(2) * 3723),
				  0, length },
		    count);
}

static void data(const char *content)
{
	uint64_t words[8] = { 0 };

	pack_ascii(words, content);
	draft_words(words, (strlen(content) + 4) / 5);
	end_file();
}

TEST(each_tape_file_is_a_member_and_the_first_follows_the_volume_header)
{
	volume();
	header(8, "EMACS", "[PURE]", "25", 0, DAY(118, 9, 21), 2);
	data("AB\r\nCD\3\3\3\3");
	header(7, ".", "A/B", "", 0, 0777777, 0);
	end_block();
	data("FULL!");
	header(4, "SYS", "TS", "OLD", 0, 0, 0);
	data("");
	header(7, "SYS", "TS", "E", 1, 0, 0);
	draft_words((uint64_t[]){ sixbit("[PURE]"), sixbit("25"), sixbit("EMACS") }, 3);
	end_file();
	draft_text("ascii", "SOMETHING ELSE", 0);
	SAME(shelve(9), "its-dump");
	SAME(names(),
	     "EMACS/ EMACS/[PURE].25 _./ _./A∕B SYS/ SYS/TS.OLD SYS/TS.E->../EMACS/[PURE].25");
	SAME(tape_name("EMACS/[PURE].25"), "EMACS;[PURE] 25");
	SAME(ready("EMACS/[PURE].25"), "AB\nCD");
	EQUAL(bytes_of("EMACS/[PURE].25", GUISE_ORIGINAL)->size, 10);
	SAME(date_text("EMACS/[PURE].25"), "2018-09-21 01:02:03");
	SAME(ready("_./A∕B"), "FULL!");
	SAME(date_text("_./A∕B"), "none");
	SAME(ready("SYS/TS.OLD"), "");
	EQUAL(shelved()->track.part_count, 4);
}
END_TEST

TEST(one_bit_of_year_is_completed_from_the_date_of_the_tape)
{
	volume();
	end_file();
	header(6, "D", "A", "", 0, DAY(1, 6, 15), 0);
	data("A");
	header(6, "D", "B", "", 0, DAY(1, 6, 16), 0);
	data("B");
	header(6, "D", "C", "", 0, DAY(0, 12, 31), 0);
	data("C");
	shelve(9);
	SAME(date_text("D/A"), "1973-06-15 01:02:03");
	SAME(date_text("D/B"), "1971-06-16 01:02:03");
	SAME(date_text("D/C"), "1972-12-31 01:02:03");
}
END_TEST

TEST(a_member_shorter_than_its_header_says_is_damaged)
{
	header(8, "D", "A", "", 0, 0, 2);
	data("HALF.");
	header(8, "D", "B", "", 0, 0, ONES);
	data("WHOLE");
	SAME(shelve(9), "its-dump");
	SAME(names(), "D/ D/A! D/B");
	SAME(ready("D/A"), "HALF.<EIO>");
}
END_TEST
