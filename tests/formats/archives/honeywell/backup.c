#include <sys/param.h>

#include "formats/base/words.h"
#include "tests/formats/archives/shelf.h"

#define MASK	((UINT64_C(1) << 36) - 1)
#define FLAG(n) (UINT64_C(1) << (35 - (n)))
#define Z_LINE	" z z z z z z z z z z z z z z z z"

/* 1993-12-03 23:29:40, and one day, in microseconds. */
#define CLOCK UINT64_C(2932414180000000)
#define DAY   UINT64_C(86400000000)

enum { PAGE = 256, RECORD = 1024, SEGMENT = 19, DIRECTORY = 20, LIST = 3, BRANCH = 100 };

enum fault { SOUND, BAD, NO_CHECKSUM, NOISE };

static uint64_t words[16 * RECORD];
static size_t count;
static unsigned frame_bits = 8;

static void put_text(uint64_t *to, const char *string)
{
	for (size_t i = 0; string[i]; i++)
		to[i / 4] |= (uint64_t)string[i] << (27 - 9 * (i % 4));
}

static void put_clock(uint64_t *to, uint64_t clock)
{
	to[0] = clock >> 36;
	to[1] = clock & MASK;
}

/* Puts names, which have spaces between them, at `offset`, and says so in two words at `field`. */
static void put_names(uint64_t *preamble, size_t field, size_t offset, const char *names)
{
	char *rest = text("%s", names);

	preamble[field] |= offset;
	for (const char *name = NULL; (name = strsep(&rest, " ")); offset += 9) {
		preamble[offset] = (uint64_t)strlen(name) << 19;
		put_text(preamble + offset + 1, name);
		preamble[field + 1]++;
	}
}

/* Returns the preamble. The first of `names` is the entry's own. */
static uint64_t *entry(unsigned type, const char *directory, const char *names, size_t pages)
{
	uint64_t *preamble = words + count + 32;
	const char *name = text("%.*s", (int)strcspn(names, " "), names);

	put_text(words + count,
		 Z_LINE "This is the beginning of a backup logical record.       " Z_LINE);
	preamble[-2] = pages * PAGE - 32;
	preamble[0] = strlen(directory);
	put_text(preamble + 1, directory);
	preamble[43] = strlen(name);
	put_text(preamble + 44, name);
	preamble[53] = type;
	put_clock(preamble + 54, CLOCK + DAY);
	preamble[64] = BRANCH << 18;
	preamble[65] = 1;
	put_clock(preamble + BRANCH + 4, CLOCK);
	put_names(preamble, BRANCH + 17, 130, names);
	count += pages * PAGE;
	return preamble;
}

static uint64_t *segment(const char *names, const char *contents, size_t size)
{
	uint64_t *preamble = entry(SEGMENT, ">d", names, 1);

	preamble[-1] = size;
	preamble[52] = 9 * strlen(contents);
	put_text(words + count, contents);
	count += roundup(size, PAGE);
	return preamble;
}

static uint64_t checksum(const uint64_t *record)
{
	uint64_t sum = 0;
	uint64_t carry = 0;

	for (size_t i = 0; i < 1040; i = i == 5 ? 7 : i == 7 ? 1032 : i + 1) {
		sum += record[i] + carry;
		carry = sum > MASK;
		sum &= MASK;
		sum = (sum * 2 & MASK) + (sum >> 35);
	}
	return sum + carry;
}

/* Writes the words from `index` times 1024 on. Each tape file has two records. */
static void record(size_t index, uint64_t flags, enum fault fault)
{
	const size_t used = flags & FLAG(0) ? 1 : MIN(RECORD, count - index * RECORD);
	uint64_t block[8 + RECORD + 8] = {
		fault == NOISE ? 1 : 0670314355245,
		[3] = index % 2 << 18 | (1 + index / 2),
		used * 36 << 18 | (size_t)RECORD * 36,
		flags,
		[7] = 0512556146073,
		[1032] = 0107463422532,
		[1035] = 01540 + 36 * (MIN(index * RECORD, count) + used),
		MASK,
		[1039] = 0265221631704,
	};
	struct buffer sixes = { 0 };

	memcpy(block + 8, words + index * RECORD, used * sizeof(*words));
	block[6] = fault == NO_CHECKSUM ? 0 : checksum(block);
	words_split(&sixes, SHAPE_SIX_BIT, block, COUNT(block));
	bits_append(&draft, frame_bits, sixes.data, 6, 0, 6 * sixes.size);
	buffer_free(&sixes);
	if (fault == BAD || fault == NOISE)
		end_bad_block();
	end_block();
}

static void records(size_t first, size_t end)
{
	for (size_t index = first; index < end && index * RECORD < count; index++) {
		record(index, 0, SOUND);
		if (index % 2)
			end_file();
	}
}

static void end_reel(void)
{
	records(0, SIZE_MAX);
	record(howmany(count, RECORD), FLAG(0) | FLAG(2), SOUND);
	memset(words, 0, sizeof(words));
	count = 0;
}

static void reload(void)
{
	end_reel();
	SAME(shelve(frame_bits == 8 ? 9 : 7), "multics-backup");
}

TEST(a_dump_runs_on_across_marks_on_seven_or_nine_tracks)
{
	const char *page = text("%4999s\n", "end");

	for (frame_bits = 6; frame_bits <= 8; frame_bits += 2) {
		entry(DIRECTORY, ">", "d", 1);
		segment("empty", "", 0);
		segment("long", page, 2048);
		segment("short", "Hello\n", 2)[53] = 1;
		entry(2, ">d", "old", 1)[65] = 0;
		reload();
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
	segment("none", "ABCDEFGH", 2)[52] = 0;
	segment("large", "ABCDEFGH", 2)[52] = 73;
	segment("stale", "ABCDEFGH", 2)[52] = 27;
	reload();
	SAME(ready("d/none"), "ABCDEFGH");
	SAME(ready("d/large"), "ABCDEFGH");
	SAME(ready("d/stale"), "ABC");
	ck_assert(*leftover());
}
END_TEST

static void put_link(uint64_t *preamble, size_t offset, const char *names, const char *target)
{
	const size_t link = 300 + 10 * preamble[67]++;

	preamble[66] = 300 << 18;
	put_clock(preamble + link + 4, CLOCK - DAY);
	preamble[link + 8] = offset << 18;
	preamble[offset] = (uint64_t)strlen(target) << 19;
	put_text(preamble + offset + 9, target);
	put_names(preamble, link + 8, offset + 51, names);
}

static void listed_links(void)
{
	uint64_t *list = entry(LIST, ">d", "", 2);

	put_link(list, 320, "near near2", ">d>file");
	put_link(list, 400, "far", ">sys>..>tool");
}

TEST(extra_names_and_links_are_kept)
{
	entry(DIRECTORY, ">", "d dd", 1);
	listed_links();
	segment("file f  ff", "A", 1);
	segment("file", "B", 1);
	reload();
	SAME(names(), "d/ dd->d d/near->../d/file d/near2->../d/file d/far->../sys/_../tool "
		      "d/file d/f d/ff d/file~2");
	ck_assert(member_at("d/ff") == member_at("d/file"));
	SAME(date_text("d/far"), "1993-12-02 23:29:40");
	SAME(ready("d/file~2"), "B");
}
END_TEST

TEST(hostile_counts_are_bounded_by_the_preamble)
{
	uint64_t *list = entry(LIST, ">d", "", 2);

	for (size_t i = 68; i < 480; i++)
		list[i] = UINT64_C(0777777) << 18 | 100;
	list[0] = list[67] = MASK;
	list = segment("a", "", 0);
	list[-1] = list[-2] = list[43] = list[BRANCH + 18] = MASK;
	reload();
	ck_assert_uint_lt(shelved()->tree.count, 120);
}
END_TEST

TEST(links_on_a_bad_record_are_not_believed)
{
	segment("a", "A", 512);
	listed_links();
	segment("b", "", 768);
	segment("c", "C", 1);
	record(0, 0, SOUND);
	record(1, 0, BAD);
	records(2, 3);
	shelve(9);
	SAME(names(), "d/ d/a d/b! d/c");
	HAS(notes(), "1: some of this entry's links or names are lost\n");
}
END_TEST

/* A is in records 0 and 1, B in 1 to 3, and C in 3. */
static void three_segments(void)
{
	segment("a", text("%4000s", "A"), 1024);
	segment("b", text("%8000s", "B"), 2048);
	segment("c", "C", 1);
}

TEST(a_lost_record_costs_only_the_segments_on_it)
{
	three_segments();
	for (size_t lost = 1; lost <= 2; lost++) {
		for (int noise = 0; noise < 2; noise++) {
			records(0, lost);
			if (noise)
				record(lost, 0, NOISE);
			records(lost + 1, 4);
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

	three_segments();
	for (size_t i = 0; i < COUNT(copies); i++) {
		records(0, 2);
		record(2, 0, copies[i][0]);
		record(2, FLAG(15), copies[i][1]);
		records(3, 4);
		shelve(9);
		SAME(names(), "d/ d/a d/b d/c");
		SAME(ready("d/b"), text("%8000s", "B"));
		EQUAL(!strstr(notes(), "4: this record was written again"), copies[i][1] == BAD);
	}
}
END_TEST

TEST(without_checksums_a_gap_still_shows_where_the_next_entry_starts)
{
	three_segments();
	segment("e", "E", 1024);
	for (size_t index = 0; index * RECORD < count; index++)
		if (index != 2)
			record(index, 0, NO_CHECKSUM);
	shelve(9);
	SAME(names(), "d/ d/a d/b! d/c d/e");
	SAME(ready("d/b"), "<EIO>");
	HAS(notes(), "1: the checksum of a record's header is wrong\n");
	HAS(notes(), "2: another entry starts before this one ends\n");
	ck_assert(*leftover());
}
END_TEST

TEST(a_segment_may_hold_a_dump)
{
	segment("outer", "", 0)[-1] = PAGE;
	segment("inner", "", 0);
	segment("last", "", 0)[-1] = PAGE;
	segment("inner", "", 0);
	reload();
	SAME(names(), "d/ d/outer d/last");
}
END_TEST

TEST(a_cut_keeps_what_precedes_it_unless_the_next_reel_has_it_all)
{
	three_segments();
	records(0, 3);
	shelve(9);
	SAME(names(), "d/ d/a d/b!");
	SAME(ready("d/b"), text("%6144s<EIO>", ""));
	count = 3 * (size_t)RECORD;
	end_reel();
	segment("b", "WHOLE", 2);
	reload();
	SAME(names(), "d/ d/a d/b");
	SAME(ready("d/b"), "WHOLE");
	ck_assert(*leftover());
}
END_TEST

TEST(a_dump_is_known_behind_a_bad_record_and_ends_at_a_label)
{
	three_segments();
	record(0, 0, NOISE);
	records(1, 4);
	record(0, FLAG(0) | FLAG(1), SOUND);
	SAME(shelve(9), "multics-backup");
	SAME(names(), "d/ d/b d/c");
	EQUAL(shelved()->track.part_count, 2);
	records(2, 3);
	SAME(shelve(9), "none");
}
END_TEST
