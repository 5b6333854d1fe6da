#include "tests/formats/archives/dec/words.h"

#define DAY(year, month, day) ((year) << 9 | (month) << 5 | (day))

static void volume(const char *date)
{
	draft_words((uint64_t[]){ HALVES(0777774, 0), HALVES(1, 0), sixbit(date), 0 }, 4);
}

static void header(unsigned count, const char *directory, const char *first, const char *second,
		   uint64_t link, unsigned day, uint64_t length)
{
	const uint64_t words[20] = { HALVES(01000000 - count, 0),
				     sixbit(directory),
				     sixbit(first),
				     sixbit(second),
				     HALVES(link, 13),
				     HALVES(day, UINT64_C(2) * 3723),
				     0,
				     length };

	draft_words(words, count);
}

static void data(const char *content)
{
	uint64_t words[10] = { 0 };

	pack_ascii(words, content);
	draft_words(words, (strlen(content) + 4) / 5);
	end_file();
}

TEST(each_tape_file_is_a_member_and_the_first_follows_the_volume_header)
{
	volume("180929");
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
	volume("730615");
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
	header(8, "D", "B", "", 0, 0, HALVES(0400000, 0));
	data("WHOLE");
	SAME(shelve(9), "its-dump");
	SAME(names(), "D/ D/A! D/B");
	SAME(ready("D/A"), "HALF.<EIO>");
	EQUAL(member_at("D/A")->size, 10);
}
END_TEST

TEST(a_year_of_more_than_one_bit_or_on_a_tape_without_a_date_is_left_alone)
{
	static const struct {
		const char *dumped;
		unsigned day;
		const char *date;
	} cases[] = {
		{ "790109", DAY(1, 1, 9), "1979-01-09 01:02:03" },
		{ "790109", DAY(2, 1, 9), "1902-01-09 01:02:03" },
		{ "790109", DAY(80, 1, 9), "1980-01-09 01:02:03" },
		{ "79010:", DAY(1, 1, 9), "1901-01-09 01:02:03" },
	};

	shelf_settings.format = archive_format_named("its-dump");
	for (size_t i = 0; i < COUNT(cases); i++) {
		volume(cases[i].dumped);
		header(6, "D", "A", "", 0, cases[i].day, 0);
		data("A");
		shelve(9);
		SAME(date_text("D/A"), cases[i].date);
	}
}
END_TEST

TEST(without_a_volume_header_a_tape_needs_a_dated_member_in_a_block_of_the_usual_size)
{
	static const struct {
		unsigned header_words;
		const char *directory;
		size_t data_words;
		const char *format;
	} cases[] = {
		{ 6, "D", 1024, "its-dump" }, { 6, "D", 1025, "none" }, { 16, "D", 1, "its-dump" },
		{ 17, "D", 1, "none" },	      { 5, "D", 1, "none" },	{ 4, "D", 1, "none" },
		{ 6, " D", 1, "none" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		header(cases[i].header_words, cases[i].directory, "A", "", 0, 0, 0);
		buffer_fill(&draft, 0, 5 * cases[i].data_words);
		SAME(shelve(9), cases[i].format);
	}
	header(6, "D", "A", "", 0, 0, 0);
	draft.data[3] = 1; /* the right half of the first word */
	SAME(shelve(9), "none");
}
END_TEST

TEST(the_next_volume_header_starts_another_archive)
{
	for (unsigned i = 0; i < 2; i++) {
		volume("730615");
		header(6, "D", "A", "", 0, 0, 0);
		data("A");
	}
	shelve(9);
	SAME(names(), "D/ D/A");
	EQUAL(shelved()->track.part_count, 1);
}
END_TEST

TEST(a_first_member_whose_header_is_damaged_is_left_over)
{
	volume("730615");
	data("ABCDE");
	header(6, "D", "B", "", 0, 0, 0);
	data("B");
	shelve(9);
	SAME(names(), "D/ D/B");
	SAME(leftover(), "830a1c480a");
}
END_TEST

TEST(a_link_has_both_the_flag_and_three_words)
{
	header(6, "D", "PLAIN", "", 0, 0, 0);
	data("FIFTEEN LETTERS");
	header(6, "D", "FLAG", "", 1, 0, 0);
	data("ONLY TWO");
	shelve(9);
	SAME(ready("D/PLAIN"), "FIFTEEN LETTERS");
	SAME(ready("D/FLAG"), "ONLY TWO");
}
END_TEST

TEST(only_control_c_and_nul_at_the_very_end_are_padding)
{
	/* Long enough that one control character leaves it text. */
	static const char line[] = "THE QUICK BROWN FOX JUMPS OVER THE ";
	static const char *const cases[][2] = {
		{ "\3\3\3\3\3", "" },
		{ "D\3", "D" },
		{ "D\1\3", "D␁" },
		{ "\3D", "␃D" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		header(6, "D", "A", "", 0, 0, 0);
		data(text("%s%s", line, cases[i][0]));
		shelve(9);
		SAME(ready("D/A"), text("%s%s", line, cases[i][1]));
	}
}
END_TEST
