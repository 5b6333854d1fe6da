#include "tests/formats/archives/honeywell/dumps.h"

TEST(a_dump_runs_on_across_marks_on_seven_or_nine_tracks)
{
	const char *page = text("%4999s\n", "end");

	for (mx_frame_bits = 6; mx_frame_bits <= 8; mx_frame_bits += 2) {
		mx_entry(DIRECTORY, ">", "d", 1);
		mx_segment("empty", "", 0);
		mx_segment("long", page, 2048);
		mx_segment("short", "Hello\n", 2)[53] = 1;
		mx_entry(2, ">d", "old", 1)[65] = 0;
		mx_reload();
		SAME(names(), "d/ d/empty d/long d/short d/old/");
		SAME(ready("d/empty"), "");
		SAME(ready("d/long"), page);
		SAME(ready("d/short"), "Hello\n");
		SAME(original("d/short"), "24194d86c37828");
		SAME(tape_name("d/short"), ">d>short");
		SAME(date_text("d"), "1993-12-03 23:29:40");
		SAME(date_text("d/old"), "1993-12-04 23:29:40");
		SAME(notes(), "");
		SAME(leftover(), "");
	}
}
END_TEST

TEST(the_bit_count_ends_a_segment_if_it_can)
{
	mx_segment("none", "ABCDEFGH", 2)[52] = 0;
	mx_segment("large", "ABCDEFGH", 2)[52] = 73;
	mx_segment("stale", "ABCDEFGH", 2)[52] = 27;
	mx_segment("bit", "ABCDEFGH", 2)[52] = 1;
	mx_reload();
	SAME(ready("d/none"), "ABCDEFGH");
	SAME(ready("d/large"), "ABCDEFGH");
	SAME(ready("d/stale"), "ABC");
	SAME(original("d/bit"), "00");
	EQUAL(strlen(leftover()) / 2, 2 * WORD);
}
END_TEST

static void put_link(uint64_t *preamble, size_t offset, const char *names, const char *target)
{
	const size_t link = 300 + 10 * preamble[67]++;

	preamble[66] = 300 << 18;
	mx_put_clock(preamble + link + 4, CLOCK - DAY);
	preamble[link + 8] = offset << 18;
	preamble[offset] = (uint64_t)strlen(target) << 19;
	mx_put_text(preamble + offset + 9, target);
	mx_put_names(preamble, link + 8, offset + 51, names);
}

static void listed_links(void)
{
	uint64_t *list = mx_entry(LIST, ">d", "", 2);

	put_link(list, 320, "near near2", ">d>file");
	put_link(list, 400, "far", ">sys>..>tool");
}

TEST(extra_names_and_links_are_kept)
{
	mx_entry(DIRECTORY, ">", "d dd", 1);
	listed_links();
	mx_segment("file f  ff", "A", 1);
	mx_segment("file", "B", 1);
	mx_reload();
	SAME(names(), "d/ dd->d d/near->../d/file d/near2->../d/file d/far->../sys/_../tool "
		      "d/file d/f d/ff d/file~2");
	ck_assert(member_at("d/ff") == member_at("d/file"));
	SAME(date_text("d/far"), "1993-12-02 23:29:40");
	SAME(ready("d/file~2"), "B");
}
END_TEST

TEST(hostile_counts_are_bounded_by_the_preamble)
{
	uint64_t *list = mx_entry(LIST, ">d", "", 2);

	for (size_t i = 68; i < 480; i++)
		list[i] = UINT64_C(0777777) << 18 | 100;
	list[0] = list[67] = MASK;
	list = mx_segment("a", "", 0);
	list[-1] = list[-2] = list[43] = list[BRANCH + 18] = MASK;
	mx_reload();
	ck_assert_uint_lt(shelved()->tree.count, 120);
}
END_TEST

TEST(links_on_a_bad_record_are_not_believed)
{
	mx_segment("a", "A", 512);
	listed_links();
	mx_segment("b", "", 768);
	mx_segment("c", "C", 1);
	mx_record(0, 0, SOUND);
	mx_record(1, 0, BAD);
	mx_records(2, 3);
	shelve(9);
	SAME(names(), "d/ d/a d/b! d/c");
	HAS(notes(), "1: some of this entry's links or names are lost\n");
}
END_TEST

TEST(without_checksums_a_gap_still_shows_where_the_next_entry_starts)
{
	mx_three_segments();
	mx_segment("e", "E", 1024);
	for (size_t index = 0; index * RECORD < mx_count; index++)
		if (index != 2)
			mx_record(index, 0, NO_CHECKSUM);
	shelve(9);
	SAME(names(), "d/ d/a d/b! d/c d/e");
	SAME(ready("d/b"), "<EIO>");
	HAS(notes(), "1: the checksum of a record's header is wrong\n");
	HAS(notes(), "2: another entry starts before this one ends\n");
	EQUAL(strlen(leftover()) / 2, RECORD * WORD);
}
END_TEST

TEST(a_segment_may_hold_a_dump)
{
	mx_segment("outer", "", 0)[-1] = PAGE;
	mx_segment("inner", "", 0);
	mx_segment("last", "", 0)[-1] = PAGE;
	mx_segment("inner", "", 0);
	mx_reload();
	SAME(names(), "d/ d/outer d/last");
}
END_TEST

TEST(a_cut_keeps_what_precedes_it_unless_the_next_reel_has_it_all)
{
	mx_three_segments();
	mx_records(0, 3);
	shelve(9);
	SAME(names(), "d/ d/a d/b!");
	SAME(ready("d/b"), text("%6144s<EIO>", ""));
	mx_count = 3 * (size_t)RECORD;
	mx_end_reel();
	mx_segment("b", "WHOLE", 2);
	mx_reload();
	SAME(names(), "d/ d/a d/b");
	SAME(ready("d/b"), "WHOLE");
	EQUAL(strlen(leftover()) / 2, (PAGE + 1536) * WORD);
}
END_TEST

TEST(a_dump_is_known_behind_a_bad_record_and_ends_at_a_label)
{
	mx_three_segments();
	mx_record(0, 0, NOISE);
	mx_records(1, 4);
	mx_record(0, FLAG(0) | FLAG(1), SOUND);
	SAME(shelve(9), "multics-backup");
	SAME(names(), "d/ d/b d/c");
	EQUAL(shelved()->track.part_count, 2);
	mx_records(2, 3);
	SAME(shelve(9), "none");
}
END_TEST

TEST(names_and_paths_end_with_their_fields)
{
	const char *directory = text(">%0167d", 1), *name = text("%032d", 2);
	uint64_t *preamble = mx_entry(SEGMENT, directory, name, 1);

	preamble[0] = 200;
	preamble[43] = 40;
	preamble[52] = MASK;
	mx_entry(SEGMENT, ">", "top", 1);
	mx_reload();
	SAME(tape_name(text("%s/%s", directory + 1, name)), text("%s>%s", directory, name));
	SAME(tape_name("top"), ">top");
}
END_TEST

TEST(names_past_their_count_or_the_preamble_are_not_read)
{
	mx_segment("a b stale", "", 0)[BRANCH + 18] = 2;
	mx_segment("c defgh", "", 0)[-2] = 130 + 9 + 2;
	mx_segment("i j", "", 0)[-2] = 130 + 9;
	put_link(mx_entry(LIST, ">d", "", 2), 320, "k", ">d>a");
	mx_reload();
	SAME(names(), "d/ d/a d/b d/c d/defg d/i d/k->../d/a");
}
END_TEST

TEST(a_time_is_the_low_52_bits_of_two_words)
{
	mx_segment("a", "", 0)[BRANCH + 4] |= MASK << 16 & MASK;
	mx_put_clock(mx_segment("b", "", 0) + BRANCH + 4, 1);
	mx_reload();
	SAME(date_text("d/a"), "1993-12-03 23:29:40");
	SAME(date_text("d/b"), "1901-01-01 00:00:00");
}
END_TEST

TEST(no_segment_is_larger_than_256k_words)
{
	mx_segment("a", "", 0)[-1] = MASK;
	mx_reload();
	SAME(names(), "d/ d/a!");
	EQUAL(member_at("d/a")->size, 262144 * WORD);
}
END_TEST

TEST(an_entry_with_a_wrong_banner_and_contents_that_make_no_file_are_left_over)
{
	mx_segment("a", "A", 1);
	mx_segment("b", "B", 1)[-32] ^= FLAG(8);
	mx_segment("c", "ABCD", 1)[53] = DIRECTORY;
	mx_segment("e", "E", 1);
	mx_reload();
	SAME(names(), "d/ d/a d/c/ d/e");
	SAME(ready("d/e"), "E");
	EQUAL(strlen(leftover()) / 2, (2 * PAGE + 1) * WORD);
}
END_TEST

TEST(a_dump_is_known_by_an_entry_in_its_first_four_records)
{
	mx_count = (size_t)4 * RECORD;
	mx_segment("a", "", 0);
	for (size_t first = 0; first <= 1; first++) {
		for (size_t index = first; index <= 4; index++)
			mx_record(index, 0, SOUND);
		SAME(shelve(9), first ? "multics-backup" : "none");
	}
}
END_TEST

TEST(a_preamble_that_ends_just_before_a_bad_record_is_whole)
{
	mx_segment("a", "", PAGE);
	mx_entry(LIST, ">d", "", 2);
	mx_segment("b", "", 768);
	mx_segment("c", "C", 1);
	mx_record(0, 0, SOUND);
	mx_record(1, 0, BAD);
	mx_records(2, 3);
	shelve(9);
	SAME(notes(), "");
}
END_TEST

TEST(an_entry_that_ends_with_its_reel_is_kept_and_one_a_word_longer_is_not)
{
	for (size_t size = PAGE; size <= PAGE + 1; size++) {
		mx_segment("a", "A", PAGE)[-1] = size;
		mx_end_reel();
		mx_segment("b", "B", 1);
		mx_reload();
		SAME(names(), size == PAGE ? "d/ d/a d/b" : "d/ d/b");
	}
}
END_TEST
