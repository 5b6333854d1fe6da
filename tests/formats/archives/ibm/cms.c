/* TAPE DUMP and VMFPLC2. */
#include "tests/formats/archives/shelf.h"

struct status {
	const char *name;
	const char *recfm;
	unsigned lrecl, count;
	unsigned blocks; /* or pieces of 800 bytes, for VMFPLC2 */
	const char *year;
	unsigned flags;
	const char *long_date;
	unsigned long_count;
};

static struct status status(const char *name, const char *recfm, unsigned lrecl, unsigned count,
			    unsigned blocks)
{
	return (struct status){ name, recfm, lrecl, count, .blocks = blocks };
}

static void tag(const char *letters)
{
	draft_hex("02");
	draft_text("ebcdic", letters, 0);
}

static void draft_format(const struct status *file)
{
	draft_text("ebcdic", file->recfm, 0);
	draft_be(file->flags, 1);
	draft_be(file->lrecl, 4);
	draft_be(file->blocks, 2);
	draft_text("ebcdic", file->year ? file->year : "86", 0);
}

static void draft_long_fields(const struct status *file)
{
	draft_be(file->long_count, 4);
	draft_hex("010c");
	draft_hex(file->long_date ? file->long_date : "000000000000");
}

static void cmsn(struct status file)
{
	tag("CMSN");
	draft_hex("0000 0001 e9f9");
	draft_be(file.count, 2);
	draft_hex("0000");
	draft_format(&file);
	draft_hex("06091057 00000000 00000000");
	draft_long_fields(&file);
	buffer_fill(&draft, 0, 20);
	draft_text("ebcdic", file.name, 8);
	draft_text("ebcdic", "DATA    A1", 0);
	end_block();
}

static void plch(struct status file)
{
	const unsigned full = file.blocks ? (file.blocks - 1) / 5 : 0;

	tag("PLCH");
	draft_text("ebcdic", file.name, 8);
	draft_text("ebcdic", "DATA", 8);
	draft_hex("06091057 00000001 c1f1");
	draft_be(file.count, 2);
	draft_hex("0000");
	draft_format(&file);
	draft_be(file.blocks - 5 * full, 4);
	draft_be(full, 4);
	draft_be(0, 8);
	draft_long_fields(&file);
	draft_be(0, 4);
	end_block();
}

static void draft_data(const char *letters, const char *data, size_t size)
{
	tag(letters);
	draft_text("ebcdic", data, size);
}

static void data(const char *letters, const char *ebcdic, size_t size)
{
	draft_data(letters, ebcdic, size);
	end_block();
}

static void data_hex(const char *letters, const char *hex)
{
	tag(letters);
	draft_hex(hex);
	end_block();
}

static void last_dumped(void)
{
	data("CMSF", "LAST", 0);
	cmsn(status("Z", "F", 4, 1, 1));
}

TEST(tape_dump_names_a_file_after_its_data)
{
	data("CMS ", "ONE TW", 0);
	data("CMS ", "O JUNK", 0);
	cmsn(status("FIXED", "F", 4, 2, 2));
	data_hex("CMSV", "0002 c1c2 00");
	data_hex("CMSV", "01 c3 0003 c4");
	data_hex("CMSV", "c5c6 ff");
	cmsn(status("VARIABLE", "V", 3, 3, 1));
	cmsn(status("EMPTY", "V", 0, 0, 0));
	SAME(shelve(9), "cms-tape");
	SAME(names(), "FIXED.DATA VARIABLE.DATA EMPTY.DATA");
	SAME(tape_name("FIXED.DATA"), "FIXED DATA A1");
	SAME(ready("FIXED.DATA"), "ONE\nTWO\n");
	SAME(ready("VARIABLE.DATA"), "AB\nC\nDEF\n");
	SAME(original("VARIABLE.DATA"), "c1c2c3c4c5c6");
	SAME(notes(), "");
	SAME(leftover(), "");
}
END_TEST

TEST(a_null_block_is_zeros)
{
	data_hex("CMS0", "0000");
	data_hex("CMS ", "c1c2");
	cmsn(status("A", "F", 2, 2, 1));
	SAME(shelve(9), "cms-tape");
	SAME(original("A.DATA"), "0000c1c2");
}
END_TEST

TEST(the_long_fields_count_only_if_the_dates_agree)
{
	static const struct {
		struct status file;
		const char *date;
		size_t size;
	} cases[] = {
		{ { .long_date = "860609105720", .long_count = 65537 },
		  "1986-06-09 10:57:20",
		  65537 },
		{ { .long_date = "860609105720" }, "1986-06-09 10:57:20", 1 },
		{ { .long_date = "860609105820", .long_count = 2 }, "1986-06-09 10:57:00", 1 },
		{ { .long_date = "870609105720", .long_count = 2 }, "1986-06-09 10:57:00", 1 },
		{ { .year = "59" }, "2059-06-09 10:57:00", 1 },
		{ { .year = "60" }, "1960-06-09 10:57:00", 1 },
		{ { .year = "60", .flags = 0x08 }, "2060-06-09 10:57:00", 1 },
		{ { .year = "  " }, "none", 1 },
	};

	for (size_t i = 0; i < 2 * COUNT(cases); i++) {
		struct status file = cases[i / 2].file;

		file.name = "A";
		file.recfm = "F";
		file.lrecl = file.count = 1;
		if (i % 2)
			plch(file);
		data(i % 2 ? "PLCD" : "CMSF", "A", cases[i / 2].size + 1);
		if (i % 2 == 0)
			cmsn(file);
		shelve(9);
		SAME(date_text("A.DATA"), cases[i / 2].date);
		EQUAL(member_at("A.DATA")->size, cases[i / 2].size);
	}
}
END_TEST

TEST(data_whose_name_is_lost_does_not_go_to_the_next_file)
{
	/* It shows in the count of blocks, or in a short block that is not the last. */
	for (int is_short = 0; is_short < 2; is_short++) {
		data("CMSF", "AAAA", is_short ? 1 : 4);
		data("CMSF", "LAST", 0);
		cmsn(status("Z", "F", 4, 1, is_short ? 4 : 1));
		shelve(9);
		SAME(ready("Z.DATA"), "LAST\n");
		SAME(leftover(), is_short ? "c1" : "c1c1c1c1");
		SAME(notes(), "1: no file accounts for 1 block from here\n");
	}
	data("CMSF", "AAAA", 0);
	data("CMSF", "LAST", 0);
	cmsn(status("Z", "F", 4, 1, 4));
	shelve(9);
	SAME(ready("Z.DATA"), "<EIO>");
	SAME(leftover(), "c1c1c1c1d3c1e2e3");
}
END_TEST

TEST(blocks_that_the_entry_counts_may_outlast_the_records)
{
	data("CMS ", "ONE ", 0);
	data("CMS ", "AAAA", 0);
	cmsn(status("A", "F", 4, 1, 2));
	shelve(9);
	SAME(ready("A.DATA"), "ONE\n");
	SAME(leftover(), "c1c1c1c1");
}
END_TEST

TEST(a_file_that_is_short_of_a_block_gives_none_of_its_bytes_as_good)
{
	static const char *const variable[] = { "0001c1 0000", "0001c1 0002c1c1", "0001c1 0001" };

	data("CMSF", "ONE ", 0);
	cmsn(status("A", "F", 4, 2, 2));
	for (size_t i = 0; i < COUNT(variable); i++) {
		data_hex("CMSV", variable[i]);
		cmsn(status("V", "V", 1, 2, 1));
	}
	last_dumped();
	shelve(9);
	SAME(names(), "A.DATA! V.DATA! V.DATA~2! V.DATA~3! Z.DATA");
	SAME(ready("A.DATA"), "<EIO>");
	HAS(leftover(), "d6d5c540");
	HAS(notes(), "2: the blocks of this file do not match its status entry");
}
END_TEST

TEST(a_bad_or_stray_block_spoils_a_file_from_there_on)
{
	data_hex("CMSV", "0002c1c2");
	draft_hex("02c3d4e2e5 ffff");
	end_bad_block();
	data_hex("CMSV", "0002c3c4");
	cmsn(status("BAD", "V", 2, 3, 3));
	data("CMSF", "ONE ", 0);
	data("CMSX", "TWO ", 0);
	cmsn(status("STRAY", "F", 4, 2, 2));
	data("CMSF", "LOST", 0);
	data("CMSN", "CUT", 0);
	last_dumped();
	data("CMSF", "CUT ", 0);
	shelve(9);
	SAME(names(), "BAD.DATA! STRAY.DATA! Z.DATA");
	SAME(ready("BAD.DATA"), "AB\n<EIO>");
	SAME(ready("STRAY.DATA"), "ONE\n<EIO>");
	SAME(ready("Z.DATA"), "LAST\n");
	HAS(notes(), "6: the block has no tag of CMS\n");
	HAS(notes(), "8: no file accounts for 2 blocks from here\n");
	HAS(notes(), "12: no file accounts for 1 block from here\n");
}
END_TEST

TEST(bad_blocks_at_the_start_do_not_hide_the_format)
{
	for (int bad = 3; bad <= 4; bad++) {
		for (int i = 0; i < bad; i++) {
			draft_hex("0102");
			end_bad_block();
		}
		plch(status("A", "F", 0, 0, 0));
		SAME(shelve(9), bad == 3 ? "vmfplc2" : "none");
	}
	draft_hex("03c3d4e2c6 00");
	SAME(shelve(9), "none");
	data_hex("XMSF", "00");
	last_dumped();
	SAME(shelve(9), "none");
}
END_TEST

TEST(vmfplc2_names_a_file_before_its_data)
{
	data("PLCD", "A", 0);
	plch(status("FIXED", "F", 2000, 3, 8));
	data("PLCD", "ONE", 4000);
	data("PLCD", "TWO", 2400);
	data("PLCD", "B", 0);
	plch(status("VARIABLE", "V", 2, 2, 99));
	data_hex("PLCD", "0002c1c2 0001c3 0001c4");
	SAME(shelve(9), "vmfplc2");
	SAME(tape_name("FIXED.DATA"), "FIXED DATA A1");
	SAME(ready("FIXED.DATA"), "ONE\n\nTWO\n");
	SAME(ready("VARIABLE.DATA"), "AB\nC\n");
	SAME(leftover(), "c1c2");
}
END_TEST

TEST(vmfplc2_does_not_fill_a_gap_with_the_next_file)
{
	plch(status("FILLED", "F", 2000, 3, 8));
	data("PLCD", "ONE", 4000);
	data("PLCD", "OF ANOTHER", 4000);
	plch(status("SHORT", "F", 2000, 3, 8));
	data("PLCD", "TWO", 2400);
	plch(status("UNPADDED", "F", 4, 1, 1));
	data("PLCD", "FINE", 0);
	plch(status("BAD", "F", 4, 3, 1));
	data("PLCD", "ONE ", 0);
	draft_data("PLCD", "TW", 0);
	end_bad_block();
	plch(status("CUT", "F", 2000, 3, 8));
	data("PLCD", "ONE", 4000);
	shelve(9);
	SAME(ready("FILLED.DATA"), "<EIO>");
	SAME(ready("SHORT.DATA"), "<EIO>");
	SAME(ready("UNPADDED.DATA"), "FINE\n");
	SAME(ready("BAD.DATA"), "ONE\n<EIO>");
	SAME(ready("CUT.DATA"), "ONE\n\n<EIO>");
}
END_TEST

TEST(a_tag_alone_is_an_empty_block)
{
	plch(status("A", "F", 4, 1, 9));
	data("PLCD", "", 0);
	data("PLCD", "ONE ", 0);
	shelve(9);
	SAME(ready("A.DATA"), "ONE\n");
	SAME(notes(), "");
}
END_TEST

TEST(an_empty_file_has_an_entry_and_no_blocks)
{
	plch(status("EMPTY", "F", 4, 0, 0));
	plch(status("A", "F", 4, 1, 1));
	data("PLCD", "ONE ", 0);
	shelve(9);
	SAME(names(), "EMPTY.DATA A.DATA");
}
END_TEST

TEST(blocks_are_counted_from_the_entry_before)
{
	last_dumped();
	data("CMSF", "ONE ", 0);
	data("CMSF", "AAAA", 0);
	cmsn(status("SURPLUS", "F", 4, 1, 2));
	data("CMSF", "TWO ", 0);
	draft_data("CMSF", "BAD ", 0);
	end_bad_block();
	cmsn(status("SHORT", "F", 4, 3, 3));
	shelve(9);
	SAME(ready("SURPLUS.DATA"), "ONE\n");
	SAME(ready("SHORT.DATA"), "<EIO>");
	EQUAL(member_at("SHORT.DATA")->size, 1);
}
END_TEST
