#include "tests/formats/archives/ibm/unloads.h"

/* In three blocks, of which the one at position `lost` is left out. */
static void spanned_record(unsigned lost)
{
	const struct buffer *bytes = lift_draft();
	const size_t third = bytes->size / 3;
	const unsigned positions[] = { FIRST_PART, MIDDLE_PART, LAST_PART };

	for (size_t i = 0; i < 3; i++) {
		if (positions[i] != lost)
			draft_segment(bytes->data + i * third,
				      i < 2 ? third : bytes->size - 2 * third, positions[i]);
		end_block();
	}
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
	draft_hex("01000000 00000000 00000000 00000000 000000000000 ffff 000e 0000 0011 0003");
	draft_pad(276);
	record();
	draft_entry("B", "000201 00");
	directory();
	draft_item("00 00 0000 0000 0011 01", "BBBB");
	draft_item("00 00 0000 0000 0011 02", "");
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
		[FIRST_PART] = { "<EIO>", "4: a spanned record lacks its start" },
		[LAST_PART] = { "ONE\nTWO\n3\n4\n5\n<EIO>", "6: a spanned record lacks its end" },
		[MIDDLE_PART] = { "<EIO>",
				  "4: the disk blocks in an IEBCOPY record do not add up" },
	};

	for (unsigned lost = FIRST_PART; lost <= MIDDLE_PART; lost++) {
		two_names(0, 0x90);
		draft_item("00 00 0000 0005 0008 01", "ONE TWO 3   4   5   6   ");
		draft_item("00 00 0000 0005 0008 02", "");
		spanned_record(lost);
		member_b();
		shelve(9);
		SAME(ready("A"), expected[lost][0]);
		HAS(notes(), expected[lost][1]);
		SAME(ready("B"), "BBBB\n");
		EQUAL(*leftover() == 0, lost == LAST_PART);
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

TEST(a_member_may_go_on_to_the_next_track_and_have_blocks_of_one_byte)
{
	two_names(0, 0x90);
	draft_item("00 00 0000 0005 0009 01", "B");
	record();
	draft_item("01 00 0000 0005 0009 02", "NO DATA");
	record();
	draft_item("00 00 0000 0006 0000 01", "C");
	draft_item("00 00 0000 0006 0000 02", "");
	record();
	shelve(9);
	SAME(ready("B"), "BC\n");
	SAME(notes(), "");
}
END_TEST

TEST(a_library_may_have_sixteen_extents)
{
	draft_first_header(0, 0x90, 4, 10);
	record();
	draft_hex("10000000 00000000 00000000 00000000");
	for (unsigned cylinder = 1; cylinder <= 16; cylinder++)
		draft_hex(text("000000000000 %04x 0000 %04x 0001 0002", cylinder, cylinder));
	draft_hex("ffffffff");
	record();
	draft_entry("A", "000001 00");
	draft_entry("Z", "001f01 00");
	directory();
	draft_item("00 00 0000 0001 0000 01", "");
	draft_item("00 0f 0000 0010 0001 01", "");
	record();
	shelve(9);
	SAME(names(), "A Z");
}
END_TEST

TEST(data_straight_after_the_first_header_is_not_taken_for_the_second)
{
	for (int size = 4; size <= 400; size *= 100) {
		draft_first_header(0, 0x90, 4, 10);
		record();
		draft_item("00 00 0000 0000 0001 02", text("%*s", size, "A"));
		draft_item("00 00 0000 0000 0001 03", "");
		record();
		shelve(9);
		EQUAL(member_at("unnamed-000102")->size, size);
	}
}
END_TEST

TEST(a_tape_that_ends_within_a_record_keeps_its_start)
{
	two_names(0, 0x90);
	draft_item("00 00 0000 0005 0008 01", "ONE TWO ");

	const struct buffer *bytes = lift_draft();

	draft_segment(bytes->data, bytes->size - 4, FIRST_PART);
	shelve(9);
	SAME(ready("A"), "ONE\n<EIO>");
}
END_TEST

TEST(a_record_may_start_with_a_segment_of_one_byte)
{
	two_names(0, 0x90);
	draft_segment((const uint8_t *)"", 1, FIRST_PART);
	end_block();
	member_b();
	shelve(9);
	SAME(ready("B"), "BBBB\n");
	SAME(notes(), "5: a spanned record lacks its end\n");
}
END_TEST

TEST(a_record_that_does_not_add_up_is_kept_whole)
{
	two_names(0, 0x90);
	draft_hex("c1c2c3");
	record();
	shelve(9);
	SAME(leftover(), "c1c2c3");
}
END_TEST
