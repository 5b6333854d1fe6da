#include "tests/formats/archives/dec/savesets.h"

TEST(names_have_directories_and_versions)
{
	vms_summary();
	VMS_FILE("[000000]000000.DIR;1", VARIABLE, 8, 0, "??");
	VMS_FILE("[000000]EMPTY.DIR;1", VARIABLE, 8, 0, "??");
	VMS_FILE("[A.B]X.COM;3", STREAM_LF, LINES, 0, "3\n");
	VMS_FILE("[000000.A.B]X.COM;2", STREAM_LF, LINES, 0, "2\n");
	VMS_FILE("[]MAKEFILE.;1", STREAM_LF, LINES, 0, "");
	VMS_FILE("[a^.b]c^_d^.e.f;1", STREAM_LF, LINES, 0, "");
	vms_attributes("[]PAGEFILE.SYS;1", FIXED, 0, 512, 9000);
	vms_attributes("[]CUT.TXT;1", STREAM, LINES, 0, 9000);
	SAME(vms_finish(), "vms-backup");
	SAME(names(), "EMPTY/ A/ A/B/ A/B/X.COM A/B/X.COM;2 MAKEFILE a.b/ a.b/c d.e.f PAGEFILE.SYS "
		      "CUT.TXT!");
	SAME(tape_name("A/B/X.COM"), "[A.B]X.COM;3");
	SAME(ready("A/B/X.COM"), "3\n");
	SAME(date_text("EMPTY"), "1985-03-01 12:00:00");
	SAME(date_text(""), "1985-03-01 12:00:00");
	HAS(notes(), "PAGEFILE.SYS;1 was saved without its data");
	SAME(ready("PAGEFILE.SYS"), "");
	SAME(leftover(), "");
}
END_TEST

static void item(unsigned kind, const char *value)
{
	draft_le(strlen(value), 2);
	draft_le(kind, 2);
	buffer_puts(&draft, value);
}

/* A file with no attributes but its name. */
static void name_only(const char *name)
{
	draft_hex("0101");
	item(42, name);
	vms_record(3, 0);
}

static void data(uint32_t address, size_t size)
{
	buffer_fill(&draft, 'x', size);
	vms_record(4, address);
}

TEST(items_end_at_kind_0_or_where_one_runs_past_the_record)
{
	static const struct {
		const char *items, *date;
	} cases[] = {
		{ "0000 0100 0800 3700 00406be2ff957c00", "1970-01-01 18:12:16" },
		{ "0000 0000 0800 3700 00406be2ff957c00", "none" },
		{ "0900 3700 00406be2ff957c00", "none" },
		{ "0700 3700 00406be2ff957c", "none" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		vms_summary();
		draft_hex("0101");
		item(42, "A");
		draft_hex(cases[i].items);
		vms_record(3, 0);
		vms_finish();
		SAME(date_text("A"), cases[i].date);
	}
}
END_TEST

TEST(only_one_of_its_characteristics_makes_a_file_a_directory)
{
	vms_summary();
	draft_hex("0101 0400 3300 ffdfffff");
	item(42, "A.DIR;1");
	vms_record(3, 0);
	vms_finish();
	SAME(names(), "A.DIR");
}
END_TEST

TEST(a_file_without_record_attributes_is_as_long_as_its_data_unless_a_block_is_missing)
{
	vms_summary();
	name_only("A");
	data(1, 512);
	vms_close_block(false);
	vms_close_block(false);
	name_only("B");
	SAME(vms_finish(), "vms-backup");
	SAME(names(), "A B");
	EQUAL(member_at("A")->size, 512);
	vms_write(".m.m");
	SAME(names(), "A! B");
	EQUAL(strlen(ready("A")), 512 + strlen("<EIO>"));
}
END_TEST

TEST(even_one_byte_that_was_not_saved_is_told_of)
{
	vms_summary();
	vms_attributes("A", STREAM, LINES, 0, 1);
	name_only("B");
	vms_finish();
	SAME(notes(), "1: A was saved without its data, and is shown empty\n");
}
END_TEST

TEST(data_after_a_missing_block_is_the_same_file_only_if_that_could_have_filled_the_block)
{
	static const struct {
		size_t length;
		uint32_t address; /* of the data after the gap */
		bool same_file;
	} cases[] = {
		{ 9000, 4, false },
		{ 9000, 5, true },
		{ 2048, 5, false },
		{ 2049, 5, true },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		vms_summary();
		vms_attributes("A", STREAM, LINES, 0, cases[i].length);
		data(1, 512);
		vms_close_block(false);
		vms_close_block(false);
		data(cases[i].address, 512);
		vms_close_block(true);
		vms_write(".m.m");
		SAME(names(), "A!");
		EQUAL(member_at("A")->size, cases[i].length);
		EQUAL(strlen(leftover()) / 2, cases[i].same_file ? 0 : 512);
	}
}
END_TEST

TEST(data_out_of_order_is_left_over_and_its_file_damaged)
{
	vms_summary();
	vms_attributes("DIR.DIR", VARIABLE, 0, 0, 512);
	vms_attributes("A", STREAM, LINES, 0, 1024);
	data(1, 512);
	data(1, 512);
	vms_finish();
	SAME(names(), "DIR/ A!");
	EQUAL(strlen(leftover()) / 2, 512);
}
END_TEST

TEST(blocks_of_a_disk_are_left_over_and_unknown_records_skipped)
{
	vms_summary();
	for (unsigned type = 5; type <= 11; type++) {
		draft_le(type, 1);
		vms_record(type, 1);
	}
	name_only("A");
	vms_finish();
	SAME(leftover(), "06");
}
END_TEST

TEST(a_record_that_runs_past_its_block_is_left_over_with_the_rest_of_it)
{
	vms_summary();
	name_only("A");
	vms_close_block(false);
	vms_close_block(false);
	name_only("B");
	vms_close_block(true);
	le16enc(vms_blocks[1] + 256, VMS_BLOCK - 256 - 16 + 1);
	vms_seal(vms_blocks[1]);
	vms_write("");
	SAME(names(), "A B");
	SAME(notes(), "2: a record runs past the end of its block\n");
	EQUAL(strlen(leftover()) / 2, VMS_BLOCK - 256);
}
END_TEST
