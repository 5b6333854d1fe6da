#include "tests/formats/archives/ibm/unloads.h"

TEST(only_ispf_statistics_give_a_date)
{
	static const char *const cases[][2] = {
		{ "14" STATISTICS "00000000000000000000", "2021-03-08 23:55:26" },
		{ "0f 00000000 00000000 0078352f 1329 00000000000000000000000000000000",
		  "1978-12-18 13:29:00" },
		{ "2f" STATISTICS, "none" },
		{ "10" STATISTICS "0000", "none" },
		{ "0f 00000000 00000000 0278352f 1329 00000000000000000000000000000000", "none" },
		{ "0f 00000000 00000000 007a352f 1329 00000000000000000000000000000000", "none" },
		{ "0f 00000000 00000000 0078366f 1329 00000000000000000000000000000000", "none" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		headers(0, 0x90);
		draft_entry("B", text("000101 %s", cases[i][0]));
		directory();
		member_b();
		shelve(9);
		SAME(date_text("B"), cases[i][1]);
	}
}
END_TEST

TEST(variable_records_lose_their_descriptors_and_may_span_disk_blocks)
{
	two_names(0, 0x58);
	draft_item_hex("00 00 0000 0005 0008 01",
		       "0013 0000 0006 0000 c1c2 0004 0000 0005 0100 c3");
	draft_item_hex("00 00 0000 0005 0008 02", "000a 0000 0006 0200 c4c5");
	draft_item("00 00 0000 0005 0008 03", "");
	draft_item("00 00 0000 0005 0009 01", "");
	record();
	shelve(9);
	SAME(ready("A"), "AB\n\nCDE\n");
	SAME(original("A"), "c1c2c3c4c5");
}
END_TEST

TEST(a_load_module_is_never_text_and_its_blocks_are_its_records)
{
	for (int described = 0; described < 2; described++) {
		two_names(0, 0xC0);
		draft_item("00 00 0000 0005 0009 01", "ABC");
		draft_item("00 00 0000 0005 0009 02", "D");
		draft_item("00 00 0000 0005 0009 03", "");
		record();
		shelf_settings.descriptors = described;
		shelve(9);
		SAME(original("B"), described ? "00070000c1c2c300050000c4" : "c1c2c3c4");
		ck_assert(!strstr(ready("B"), "ABC"));
	}
}
END_TEST

TEST(an_entry_in_a_bad_block_is_doubted)
{
	headers(0, 0x90);
	draft_entry("B", "000101 00");
	wrap_directory(0);
	wrap_record();
	end_bad_block();
	member_b();
	shelve(9);
	ck_assert(member_at("B")->doubted);
	EQUAL(member_at("B")->at, 60 + 284 + 8 + 20 + 2);
}
END_TEST

TEST(fixed_records_of_no_length_are_taken_as_blocks)
{
	for (unsigned lrecl = 0; lrecl < 2; lrecl++) {
		draft_first_header(0, 0x80, lrecl, 10);
		record();
		draft_second_header();
		record();
		draft_entry("B", "000101 00");
		directory();
		member_b();
		shelve(9);
		SAME(ready("B"), lrecl ? "B\nB\nB\nB\n" : "BBBB\n");
	}
}
END_TEST

TEST(what_is_missing_of_unknown_length_reads_through_as_one_zero)
{
	two_names(0, 0x90);
	draft_item("00 00 0000 0005 0008 01", "ONE ");
	record();
	shelve(9);
	EQUAL(bytes_of("A", GUISE_ORIGINAL)->size, 4 + 1);
	EQUAL(bytes_of("B", GUISE_ORIGINAL)->size, 1);
}
END_TEST

TEST(an_entry_must_lie_within_the_used_part_of_its_block)
{
	headers(0, 0x90);
	draft_entry("B", "000101 00");
	draft_entry("CUT", "000001 01 00");
	wrap_directory(0);
	record();
	member_b();
	shelve(9);
	SAME(names(), "B");
}
END_TEST
