#include "tests/formats/archives/ibm/unloads.h"

#define LAST_ENTRY "ffffffffffffffff 000000 00"

enum { WHOLE, FIRST, LAST, MIDDLE };

static void draft_segment(const uint8_t *bytes, size_t size, unsigned position)
{
	draft_be((size + 8) << 16, 4);
	draft_be((size + 4) << 16 | position << 8, 4);
	buffer_append(&draft, bytes, size);
}

static void wrap_record(void)
{
	const struct buffer *bytes = lift_draft();

	draft_segment(bytes->data, bytes->size, WHOLE);
}

static void record(void)
{
	wrap_record();
	end_block();
}

/* In three blocks, of which the one at position `lost` is left out. */
static void spanned_record(unsigned lost)
{
	const struct buffer *bytes = lift_draft();
	const size_t third = bytes->size / 3;
	const unsigned positions[] = { FIRST, MIDDLE, LAST };

	for (size_t i = 0; i < 3; i++) {
		if (positions[i] != lost)
			draft_segment(bytes->data + i * third,
				      i < 2 ? third : bytes->size - 2 * third, positions[i]);
		end_block();
	}
}

static void headers(unsigned flags, unsigned recfm)
{
	draft_first_header(flags, recfm, 4, 10);
	record();
	draft_second_header();
	record();
}

static void directory(void)
{
	draft_hex(LAST_ENTRY);
	wrap_directory(0);
	draft_item("00 00 0000 0000 0000 00", "");
	record();
}

/* A starts at track 0 record 1, and B at track 1 record 1. */
static void two_names(unsigned flags, unsigned recfm)
{
	headers(flags, recfm);
	draft_entry("A", "000001 00");
	draft_entry("B", "000101 00");
	directory();
}

static void member_b(void)
{
	draft_item("00 00 0000 0005 0009 01", "BBBB");
	draft_item("00 00 0000 0005 0009 02", "");
	record();
}

TEST(members_are_found_by_address_in_any_extent)
{
	headers(0, 0x90);
	draft_entry("$EMPTY", "000203 00");
	draft_entry("ALIAS", "000004 80");
	draft_entry("LATER", "000402 00");
	wrap_directory(0);
	record();
	draft_entry("MAIN", "000004 0f" STATISTICS);
	draft_entry("ORPHAN", "000501 80");
	directory();
	draft_item("00 00 0000 0005 0008 04", "ONE TWO ");
	record();
	draft_item("00 00 0000 0005 0008 05", "3   ");
	record();
	draft_item("00 00 0000 0005 0009 01", "FOUR");
	draft_item("00 00 0000 0005 0009 02", "");
	draft_item("00 00 0000 0006 0000 03", "");
	record();
	draft_item("e0 77 0000 0002 0002 09", "NOTE");
	draft_item("00 01 0000 0002 0002 02", "LATE");
	draft_item("00 01 0000 0002 0002 03", "");
	draft_item("00 02 0000 0009 0000 01", "LONE");
	draft_item("00 02 0000 0009 0000 02", "");
	record();
	SAME(shelve(9), "iebcopy");
	SAME(names(), "MAIN ALIAS $EMPTY LATER ORPHAN");
	SAME(ready("MAIN"), "ONE\nTWO\n3\nFOUR\n");
	ck_assert(member_at("ALIAS") == member_at("MAIN"));
	SAME(date_text("MAIN"), "2021-03-08 23:55:26");
	SAME(date_text("LATER"), "none");
	SAME(ready("$EMPTY"), "");
	SAME(original("LATER"), "d3c1e3c5");
	SAME(ready("ORPHAN"), "LONE\n");
	SAME(notes(), "");
	SAME(leftover(), "");
}
END_TEST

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

TEST(the_keys_of_disk_blocks_are_kept_apart)
{
	two_names(0, 0x80);
	draft_hex("00 00 0000 0005 0009 01 02 0004 d2d2 c2c2c2c2");
	draft_item("00 00 0000 0005 0009 02", "");
	record();
	shelve(9);
	SAME(ready("B"), "BBBB\n");
	SAME(leftover(), "d2d2");
}
END_TEST

TEST(a_large_disk_has_cylinder_bits_beside_the_head)
{
	draft_first_header(0, 0x90, 4, 15);
	record();
	draft_hex("01000000 00000000 00000000 00000000 000000000000 ffff 001e 0000 0021 0003");
	draft_pad(276);
	record();
	draft_entry("B", "000201 00");
	directory();
	draft_item("00 00 0000 0000 0021 01", "BBBB");
	draft_item("00 00 0000 0000 0021 02", "");
	record();
	shelve(9);
	SAME(ready("B"), "BBBB\n");
}
END_TEST

static void pdse_names(void)
{
	headers(0x01, 0x90);
	draft_entry("A", "000009 00");
	draft_entry("B", "00000b 00");
	draft_hex(LAST_ENTRY);
	wrap_directory(0x08);
	record();
	draft_item("88 00 0000 0000 0000 00", "");
	record();
}

static void pdse_member(const char *address, const char *data)
{
	draft_item(text("00 00 0000 0005 0008 %s", address), data);
	record();
	draft_item(text("80 00 0000 0005 0008 %s", address), "");
	draft_item(text("04 00 0000 0005 0008 %s", address), "ATTRIBUTES");
	draft_item(text("84 00 0000 0005 0008 %s", address), "");
	record();
}

TEST(a_pdse_repeats_one_address_and_adds_attributes)
{
	pdse_names();
	draft_item("00 00 0000 0005 0008 09", "ONE ");
	record();
	pdse_member("09", "TWO ");
	pdse_member("0b", "BBBB");
	shelve(9);
	SAME(names(), "A B");
	SAME(ready("A"), "ONE\nTWO\n");
	SAME(ready("B"), "BBBB\n");
	SAME(notes(), "");
}
END_TEST

TEST(what_follows_a_gap_in_a_pdse_is_not_taken_for_a_whole_member)
{
	pdse_names();
	draft_hex("0123456789");
	end_bad_block();
	draft_item("04 00 0000 0005 0008 07", "ATTRIBUTES");
	pdse_member("09", "TWO ");
	pdse_member("0b", "BBBB");
	shelve(9);
	SAME(names(), "unnamed-000009 B A!");
	SAME(ready("unnamed-000009"), "TWO\n");
}
END_TEST

TEST(records_may_span_tape_blocks)
{
	headers(0, 0x90);
	draft_entry("B", "000101 00");
	wrap_directory(0);
	spanned_record(WHOLE);
	draft_item("00 00 0000 0005 0009 01", "ONE TWO 3   ");
	draft_item("00 00 0000 0005 0009 02", "");
	spanned_record(WHOLE);
	shelve(9);
	SAME(ready("B"), "ONE\nTWO\n3\n");
	SAME(notes(), "");
}
END_TEST

TEST(a_record_that_lacks_a_segment_costs_only_its_member)
{
	static const char *const expected[][2] = {
		[FIRST] = { "<EIO>", "4: a spanned record lacks its start" },
		[LAST] = { "ONE\nTWO\n3\n4\n5\n<EIO>", "6: a spanned record lacks its end" },
		[MIDDLE] = { "<EIO>", "4: the disk blocks in an IEBCOPY record do not add up" },
	};

	for (unsigned lost = FIRST; lost <= MIDDLE; lost++) {
		two_names(0, 0x90);
		draft_item("00 00 0000 0005 0008 01", "ONE TWO 3   4   5   6   ");
		draft_item("00 00 0000 0005 0008 02", "");
		spanned_record(lost);
		member_b();
		shelve(9);
		SAME(ready("A"), expected[lost][0]);
		HAS(notes(), expected[lost][1]);
		SAME(ready("B"), "BBBB\n");
		EQUAL(*leftover() == 0, lost == LAST);
	}
}
END_TEST

static void member_a_without_record_2(unsigned recfm)
{
	two_names(0, recfm);
	draft_item("00 00 0000 0005 0008 01", "ONE ");
	record();
	draft_item("00 00 0000 0005 0008 03", "3   ");
	draft_item("00 00 0000 0005 0008 04", "");
	record();
	member_b();
	shelve(9);
}

TEST(a_missing_block_shows_in_the_addresses_unless_blocks_overflow_tracks)
{
	member_a_without_record_2(0x90);
	SAME(names(), "A! unnamed-000003 B");
	SAME(ready("A"), "ONE\n<EIO>");
	SAME(ready("unnamed-000003"), "3\n");
	SAME(notes(),
	     "5: disk blocks of a member are missing before this one\n"
	     "5: no directory entry leads to these blocks, so they are in unnamed-000003\n");
	member_a_without_record_2(0xB0);
	SAME(names(), "A B");
}
END_TEST

TEST(a_member_that_lost_its_end_does_not_take_in_the_next)
{
	two_names(0, 0x90);
	draft_item("00 00 0000 0005 0008 01", "ONE ");
	record();
	member_b();
	shelve(9);
	SAME(ready("A"), "ONE\n<EIO>");
	SAME(ready("B"), "BBBB\n");
}
END_TEST

TEST(a_block_of_noise_ends_the_member_in_hand_and_is_kept)
{
	two_names(0, 0x90);
	draft_item("00 00 0000 0005 0008 01", "ONE ");
	record();
	draft_hex("0123456789");
	end_block();
	draft_item("00 00 0000 0005 0008 02", "");
	record();
	member_b();
	member_b();
	shelve(9);
	SAME(names(), "A! B unnamed-000101");
	SAME(leftover(), "0123456789");
	HAS(notes(), "5: the block descriptor does not give");
}
END_TEST

TEST(a_cut_keeps_what_precedes_it_and_lists_the_rest_as_damaged)
{
	two_names(0x80, 0x90);
	draft_item("00 00 0000 0005 0008 01", "ONE ");
	record();
	shelve(9);
	SAME(ready("A"), "ONE\n<EIO>");
	SAME(ready("B"), "<EIO>");
	SAME(notes(), "1: IEBCOPY marked this unload as incomplete or in error\n");
}
END_TEST

TEST(without_the_extents_no_data_gets_a_name)
{
	draft_first_header(0x01, 0x90, 4, 10);
	record();
	draft_entry("B", "003b01 00");
	wrap_directory(0x08);
	record();
	member_b();
	shelve(9);
	SAME(names(), "unnamed-003B01 B!");
	SAME(ready("unnamed-003B01"), "BBBB\n");
}
END_TEST

TEST(only_the_first_header_makes_an_unload)
{
	draft_second_header();
	record();
	SAME(shelve(9), "none");
	draft_hex("000c0000 00080000 00ca6d0f");
	shelf_settings.format = archive_format_named("iebcopy");
	shelve(9);
	SAME(names(), "refused: it does not begin with IEBCOPY's header");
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

TEST(a_keyed_block_of_a_member_is_no_directory)
{
	two_names(0, 0x90);
	draft_item("00 00 0000 0005 0008 01", "ONE ");
	draft_hex("00 00 0000 0005 0008 02 08 0100");
	buffer_fill(&draft, 0x40, 8 + 256);
	draft_item("00 00 0000 0005 0008 03", "");
	record();
	shelve(9);
	EQUAL(member_at("A")->size, 260);
}
END_TEST
