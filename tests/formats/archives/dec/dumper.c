#include "tests/formats/archives/dec/words.h"

enum { DATA, SAVESET, HEADER, TRAILER, END, CONTINUED = 6 };

static uint64_t record[518];
static uint64_t sequence;
static enum { CARRIED, ROTATED, UNKNOWN } checksums;

static void start(unsigned type)
{
	memset(record, 0, sizeof(record));
	record[4] = -(uint64_t)type & ONES;
	record[1] = 0160000000000; /* the access bits of a page */
	record[5] = ++sequence;
}

static void seal(void)
{
	uint64_t sum = 0;

	for (size_t i = 1; i < COUNT(record); i++) {
		sum = (checksums == ROTATED ? (sum << 1 | sum >> 35) & ONES : sum) + record[i];
		sum = (sum & ONES) + (checksums == CARRIED ? sum >> 36 : 0);
	}
	record[0] = checksums == UNKNOWN ? 1 : sum ^ ONES;
}

static void emit(void)
{
	seal();
	draft_words(record, COUNT(record));
	end_block();
}

static void saveset_start(unsigned type)
{
	start(type);
	record[6] = 4;
	emit();
}

static void describe_file(uint64_t *descriptor, uint64_t length, unsigned byte_size, unsigned pages)
{
	descriptor[5] = HALVES(40588, 60);
	descriptor[9] = (uint64_t)byte_size << 24 | pages;
	descriptor[10] = length;
}

static void header(const char *name, uint64_t length, unsigned byte_size, unsigned pages)
{
	start(HEADER);
	pack_ascii(record + 6, name);
	describe_file(record + 134, length, byte_size, pages);
	record[146] = NOON;
	emit();
}

static void page(unsigned number, const char *content)
{
	start(DATA);
	record[3] = number;
	pack_ascii(record + 6, content);
	emit();
}

static void trailer(void)
{
	start(TRAILER);
	emit();
}

static void file(const char *name, const char *content)
{
	header(name, strlen(content), 7, 1);
	page(0, content);
	trailer();
}

TEST(names_have_directories_and_generations)
{
	saveset_start(SAVESET);
	file("PS:<ECL.SRC>A.MAC.2;P777700;AGAMES", "TWO\r\n");
	file("PS:<ECL.SRC>A.MAC.10;P777700", "TEN\r\n");
	file("\26;A.B;9;P1", "R");
	file("<X\26.Y>A\26;B\26.C..1;T", "Q");
	saveset_start(SAVESET);
	file("PS:<ECL.SRC>A.MAC.10", "AGAIN");
	header("EMPTY.TXT.1", 0, 7, 0);
	trailer();
	SAME(shelve(9), "tops20-dumper");
	SAME(names(),
	     "PS/ PS/ECL/ PS/ECL/SRC/ PS/ECL/SRC/A.MAC;2 PS/ECL/SRC/A.MAC ;A.B X.Y/ X.Y/A;B.C "
	     "PS/ECL/SRC/A.MAC~2 EMPTY.TXT");
	SAME(tape_name("PS/ECL/SRC/A.MAC;2"), "PS:<ECL.SRC>A.MAC.2");
	SAME(ready("PS/ECL/SRC/A.MAC"), "TEN\n");
	SAME(ready("EMPTY.TXT"), "");
	SAME(date_text("EMPTY.TXT"), "1985-03-01 12:00:00");
	SAME(notes(), "");
}
END_TEST

TEST(either_checksum_is_tested_and_an_unknown_one_is_not)
{
	for (checksums = CARRIED; checksums <= UNKNOWN; checksums++) {
		saveset_start(SAVESET);
		header("A", 1024, 36, 2);
		start(DATA);
		seal();
		record[3] = 7;
		draft_words(record, COUNT(record));
		end_block();
		page(checksums == UNKNOWN ? 8 : 1, "SECOND");
		trailer();
		file("B", "FINE");
		SAME(shelve(9), "tops20-dumper");
		SAME(names(), checksums == UNKNOWN ? "A B" : "A! B");
		HAS(notes(),
		    checksums == UNKNOWN ? "not tested" : "3: a record fails its checksum");
		EQUAL(bytes_of("A", GUISE_ORIGINAL)->data[2560], checksums == UNKNOWN ? 0 : 0xA7);
	}
	checksums = CARRIED;
}
END_TEST

TEST(a_page_that_was_never_there_is_zeros_and_one_that_is_lost_an_error)
{
	saveset_start(SAVESET);
	header("HOLES", 2000, 0, 1);
	page(1, "ABCDE");
	trailer();
	header("LOST", 1024, 36, 2);
	sequence++;
	page(1, "ABCDE");
	trailer();
	header("FEW", 1024, 36, 2);
	page(0, "ABCDE");
	trailer();
	header("NO-END", 0, 36, 1);
	page(0, "ABCDE");
	shelve(9);
	SAME(names(), "HOLES LOST! FEW! NO-END!");
	EQUAL(bytes_of("HOLES", GUISE_ORIGINAL)->size, 10000);
	EQUAL(bytes_of("HOLES", GUISE_READY)->data[2560], 0x83);
	SAME(original("LOST"), "<EIO>");
	SAME(notes(), "6: records are missing before this one\n");
}
END_TEST

TEST(no_page_is_dropped_or_given_to_the_wrong_file)
{
	saveset_start(SAVESET);
	header("MAPPED", 0377777777777, 36, 1);
	page(0, "ALL OF IT");
	trailer();
	header("LONG", 1, 36, 2);
	page(0, "FIRST");
	page(1, "ABCDE");
	trailer();
	header("A", 2048, 36, 4);
	page(0, "A");
	sequence += 6;
	page(1, "ABCDE");
	trailer();
	shelve(9);
	SAME(names(), "MAPPED LONG A!");
	EQUAL(bytes_of("MAPPED", GUISE_ORIGINAL)->size, 2560);
	SAME(ready("LONG"), "FIRST");
	EQUAL(bytes_of("A", GUISE_ORIGINAL)->data[2560], 0);
	EQUAL(strlen(leftover()), (size_t)4 * 2560);
}
END_TEST

TEST(a_file_goes_on_from_one_reel_to_the_next)
{
	for (unsigned with_first = 0; with_first < 2; with_first++) {
		if (with_first) {
			saveset_start(SAVESET);
			header("A", 513, 36, 2);
			page(0, "ONE ");
			start(TRAILER);
			record[3] = HALVES(0177777, 0);
			emit();
		}
		saveset_start(CONTINUED);
		header("A", 513, 36, 2);
		page(1, "TWO");
		trailer();
		shelve(9);
		SAME(names(), with_first ? "A" : "A!");
	}
	SAME(ready("A"), "ONE TWO");
}
END_TEST

TEST(pages_lost_at_the_end_of_a_reel_are_no_hole)
{
	saveset_start(SAVESET);
	header("A", 1536, 36, 3);
	page(0, "ONE");
	sequence += 2;
	saveset_start(CONTINUED);
	header("A", 1536, 36, 3);
	page(2, "THREE");
	trailer();
	shelve(9);
	SAME(names(), "A!");
	SAME(ready("A"), "ONE<EIO>");
}
END_TEST

static void tenex_start(const char *name)
{
	start(SAVESET);
	pack_ascii(record + 6, name);
	emit();
}

TEST(tenex_has_a_mark_after_each_file_and_the_descriptor_in_the_trailer)
{
	tenex_start("A SAVESET");
	for (unsigned version = 1; version <= 2; version++) {
		end_file();
		sequence++;
		header(text("<DIR>NAME.EXT;%u;P770000", version), 0, 0, 0);
		page(0, "ABCDEFGH");
		start(TRAILER);
		describe_file(record + 6, 2 + version, 7, 1);
		emit();
	}
	end_file();
	saveset_start(SAVESET);
	SAME(shelve(9), "tops20-dumper");
	SAME(names(), "DIR/ DIR/NAME.EXT;1 DIR/NAME.EXT");
	SAME(ready("DIR/NAME.EXT"), "ABCD");
	SAME(date_text("DIR/NAME.EXT"), "1970-01-02 00:01:00");
	SAME(notes(), "");
	EQUAL(shelved()->track.part_count, 3);
}
END_TEST

TEST(tenex_misses_records_within_a_file_even_in_a_saveset_without_a_name)
{
	tenex_start("");
	header("A;1", 0, 0, 0);
	sequence++;
	page(1, "TWO");
	start(TRAILER);
	describe_file(record + 6, 1024, 36, 2);
	emit();
	shelve(9);
	SAME(names(), "A!");
	EQUAL(member_at("A")->size, 5120);
	SAME(date_text("A"), "1970-01-02 00:01:00");
	SAME(notes(), "3: records are missing before this one\n");
}
END_TEST

TEST(a_file_without_its_trailer_may_have_lost_pages_at_its_end)
{
	saveset_start(SAVESET);
	header("A", 1024, 36, 1);
	page(0, "A");
	header("A", 1024, 36, 1);
	page(0, "B");
	sequence += 2;
	page(1, "OF A FILE WHOSE HEADER IS LOST");
	trailer();
	header("A", 1024, 36, 1);
	page(0, "C");
	trailer();
	shelve(9);
	SAME(names(), "A! A~2! A~3");
	EQUAL(strlen(leftover()) / 2, 2560);
}
END_TEST

TEST(a_filler_is_skipped_but_an_unknown_record_may_have_been_a_page)
{
	for (unsigned type = 7; type <= 9; type++) {
		saveset_start(SAVESET);
		header("A", 1024, 36, 1);
		start(type);
		emit();
		page(1, "TWO");
		trailer();
		shelve(9);
		SAME(names(), type == 9 ? "A!" : "A");
		EQUAL(strlen(leftover()) / 2, type == 9 ? 2590 : 0);
	}
}
END_TEST

TEST(a_length_counts_up_to_the_last_page_that_can_be_numbered)
{
	const uint64_t most = UINT64_C(512) << 18;

	saveset_start(SAVESET);
	for (uint64_t length = most; length <= most + 1; length++) {
		header("A", length, 36, 1);
		page(0, "A");
		trailer();
	}
	shelve(9);
	EQUAL(member_at("A")->size, 5 * most);
	EQUAL(member_at("A~2")->size, 2560);
}
END_TEST

TEST(a_tape_is_known_by_a_checksum_or_else_by_the_start_of_a_saveset)
{
	for (unsigned type = DATA; type <= CONTINUED; type++) {
		for (checksums = ROTATED; checksums <= UNKNOWN; checksums++) {
			saveset_start(type);
			SAME(shelve(9), checksums == ROTATED || type == SAVESET || type == CONTINUED
						? "tops20-dumper"
						: "none");
		}
	}
	checksums = CARRIED;
	start(SAVESET);
	seal();
	draft_words(record, COUNT(record));
	draft_word(0);
	SAME(shelve(9), "none");
}
END_TEST
