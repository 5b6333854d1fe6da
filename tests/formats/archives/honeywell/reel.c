#include "tests/formats/archives/honeywell/dumps.h"

TEST(a_lost_record_costs_only_the_segments_on_it)
{
	mx_three_segments();
	for (size_t lost = 1; lost <= 2; lost++) {
		for (int noise = 0; noise < 2; noise++) {
			mx_records(0, lost);
			if (noise)
				mx_record(lost, 0, NOISE);
			mx_records(lost + 1, 4);
			shelve(9);
			SAME(names(), lost == 1 ? "d/ d/a! d/c" : "d/ d/a d/b! d/c");
			SAME(ready(lost == 1 ? "d/a" : "d/b"),
			     text("%*s<EIO>", lost == 1 ? 3072 : 2048, ""));
			SAME(ready("d/c"), "C");
			SAME(notes(), text("%zu: %s\n", lost + 1,
					   noise ? "the block is no Multics standard record"
						 : "records are missing before this one"));
			EQUAL(*leftover() != 0, lost == 1 || noise);
		}
	}
}
END_TEST

TEST(of_a_rewritten_record_the_good_copy_is_used)
{
	static const enum fault copies[][2] = {
		{ BAD, SOUND },
		{ SOUND, BAD },
		{ SOUND, SOUND },
		{ NOISE, SOUND },
		{ NO_CHECKSUM, NO_CHECKSUM },
		{ NOISE, NO_CHECKSUM },
		{ NO_CHECKSUM, SOUND },
	};

	mx_three_segments();
	for (size_t i = 0; i < COUNT(copies); i++) {
		mx_records(0, 2);
		mx_record(2, 0, copies[i][0]);
		mx_record(2, FLAG(15), copies[i][1]);
		mx_records(3, 4);
		shelve(9);
		SAME(names(), "d/ d/a d/b d/c");
		SAME(ready("d/b"), text("%8000s", "B"));
		EQUAL(!strstr(notes(), "4: this record was written again"), copies[i][1] == BAD);
	}
}
END_TEST

TEST(a_record_that_follows_by_its_number_is_in_place_whatever_its_total)
{
	mx_three_segments();
	mx_record(0, 0, SOUND);
	mx_record(1, 0, WRONG_TOTAL);
	shelve(9);
	SAME(ready("d/a"), text("%4000s", "A"));
	SAME(notes(), "");
}
END_TEST

TEST(a_record_cut_in_its_trailer_still_gives_its_data)
{
	mx_three_segments();
	mx_record(0, 0, SOUND);
	mx_record(1, 0, SHORT_TRAILER);
	mx_records(2, 4);
	shelve(9);
	SAME(names(), "d/ d/a d/b d/c");
	SAME(notes(), "2: the checksum of a record's header is wrong\n");
}
END_TEST

TEST(a_block_too_short_for_a_header_stands_for_a_lost_record)
{
	mx_three_segments();
	mx_record(0, 0, SOUND);
	buffer_fill(&draft, 1, 9);
	end_block();
	mx_records(2, 4);
	shelve(9);
	SAME(names(), "d/ d/a! d/c");
	SAME(notes(), "2: the block is no Multics standard record\n");
}
END_TEST

TEST(only_an_administrative_record_ends_a_reel)
{
	mx_three_segments();
	mx_record(0, FLAG(2), SOUND);
	mx_records(1, 4);
	shelve(9);
	SAME(names(), "d/ d/a d/b d/c");
}
END_TEST
