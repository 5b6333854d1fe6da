#include "tests/formats/archives/unix/tars.h"

static const char *shelve_in(size_t block_size)
{
	end_blocks(block_size);
	return shelve(9);
}

TEST(the_first_header_is_sought_in_32k_but_only_if_blocks_are_whole_units)
{
	static const struct {
		size_t before, block;
		const char *format;
	} cases[] = {
		{ 32768 - 512, 512, "tar" },
		{ 32768, 512, "none" },
		{ 0, 700, "tar" },
		{ 512, 700, "none" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		buffer_fill(&draft, 0xEE, cases[i].before);
		tar_file("a", "A");
		tar_end();
		SAME(shelve_in(cases[i].block), cases[i].format);
	}
}
END_TEST

/* Puts the draft's first `size` bytes on the tape in blocks of 512, or drops them. */
static void pass_on(size_t size, bool kept)
{
	struct buffer rest = { 0 };

	buffer_append(&rest, draft.data + size, draft.size - size);
	draft.size = kept ? size : 0;
	end_blocks(512);
	buffer_append(&draft, rest.data, rest.size);
	buffer_free(&rest);
}

TEST(a_member_that_lost_a_block_keeps_its_size_and_only_what_shares_a_block_with_its_header)
{
	tar_file("first", text("%04096d", 0));
	end_blocks(512);
	tar_file("a", text("%01024d", 1));
	tar_file("b", text("%01024d", 2));
	tar_end();
	pass_on(1024, true);
	pass_on(512, false);
	end_blocks(512);
	draft_hex("ee");
	end_bad_block();
	shelve(9);
	SAME(names(), "first a! b");
	SAME(ready("a"), "<EIO>");
	EQUAL(member_at("a")->size, 1024);
}
END_TEST

TEST(only_zeros_after_a_member_vouch_for_it)
{
	static const size_t spoilt[] = { 0, 1, 511 };

	for (size_t i = 0; i < COUNT(spoilt); i++) {
		tar_file("a", text("%01024d", 1));
		tar_end();
		draft.data[1536 + spoilt[i]] = 0xEE;
		shelve_in(512);
		SAME(names(), "a!");
	}
	for (uint8_t padding = 0; padding <= 1; padding++) {
		tar_file("a", text("%01023d", 1));
		draft.data[1535] = padding;
		buffer_fill(&draft, 0xEE, 512);
		shelve_in(512);
		SAME(names(), padding ? "a!" : "a");
	}
}
END_TEST

TEST(an_archive_may_end_in_one_unit_of_zeros_and_is_told_of_if_it_has_none)
{
	tar_file("a", "A");
	buffer_fill(&draft, 0, 512);
	shelve_in(512);
	SAME(notes(), "");
	tar_file("a", "A");
	draft.size -= 511;
	shelve_in(512);
	SAME(ready("a"), "A");
	SAME(notes(), "2: the archive lacks its end, and may be cut off\n");
}
END_TEST

TEST(stale_padding_is_dropped_in_any_blocking_and_behind_a_boot_block)
{
	static const struct {
		size_t boot, written_in, copied_in, cut;
	} cases[] = {
		{ 0, 10240, 512, 0 },
		{ 512, 10240, 512, 0 },
		{ 0, 10240, 512, 100 },
		{ 0, 4096, 4096, 0 },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		const size_t block = cases[i].written_in;

		buffer_fill(&draft, 0, cases[i].boot);
		tar_file("a", text("%0*d", (int)block, 1));
		tar_end();
		memset(draft.data + cases[i].boot + 2048, '2', 512);
		buffer_reserve(&draft, block);
		buffer_append(&draft, draft.data + draft.size - block, block - 1536 - cases[i].cut);
		shelve_in(cases[i].copied_in);
		SAME(names(), "a");
		SAME(leftover(), "");
	}
}
END_TEST

TEST(what_follows_the_end_is_kept_unless_it_repeats_the_block_before)
{
	tar_file("a", text("%04096d", 1));
	tar_end();
	buffer_fill(&draft, '0', 2559);
	buffer_puts(&draft, "1");
	shelve_in(4096);
	EQUAL(strlen(leftover()) / 2, 2560);
}
END_TEST

TEST(members_after_the_end_are_told_of_once)
{
	tar_file("a", "A");
	tar_end();
	tar_file("b", "B");
	buffer_fill(&draft, 0xEE, 512);
	tar_file("c", "C");
	tar_end();
	shelve_in(512);
	SAME(names(), "a b c");
	SAME(notes(), "5: members follow the zeros that end an archive; either two were joined, or "
		      "some members are lost\n7: a header is damaged or missing here\n");
}
END_TEST

/* A header of pax. Each record starts with its own length. */
static void extended(const char *records)
{
	tar_header("pax", 0644, strlen(records), 'x', "");
	buffer_puts(&draft, records);
	draft_pad(512);
}

TEST(a_header_that_leads_to_no_member_is_left_over)
{
	extended("13 path=lost\n");
	buffer_fill(&draft, 0xEE, 512);
	tar_file("a", "A");
	tar_end();
	shelve_in(512);
	SAME(names(), "a");
	EQUAL(strlen(leftover()) / 2, 1536);
}
END_TEST

TEST(a_name_that_breaks_the_rules_of_pax_is_still_a_name)
{
	extended("13 path=caf\xE9\n");
	tar_file("cafe", "A");
	tar_end();
	shelve_in(512);
	SAME(ready("café"), "A");
}
END_TEST

TEST(a_size_beyond_any_tape_costs_only_what_follows)
{
	tar_file("a", "A");
	extended("28 size=4611686018427387000\n");
	tar_file("huge", "B");
	shelve_in(512);
	SAME(names(), "a huge!");
}
END_TEST

TEST(a_bad_block_of_the_right_size_leaves_the_rest_of_its_member_in_place)
{
	tar_header("a", 0644, 1024, 0, "");
	end_block();
	buffer_fill(&draft, 'x', 512);
	end_bad_block();
	buffer_fill(&draft, 'y', 512);
	tar_file("b", "B");
	tar_end();
	shelve_in(512);
	SAME(names(), "a! b");
	EQUAL(bytes_of("a", GUISE_ORIGINAL)->data[1023], 'y');
	SAME(leftover(), "");
}
END_TEST

TEST(what_follows_a_short_archive_is_not_compared_with_what_precedes_it)
{
	buffer_fill(&draft, 0xEE, 4096);
	tar_file("a", "A");
	tar_end();
	buffer_fill(&draft, 0xEE, 2048);
	shelve_in(4096);
	EQUAL(strlen(leftover()) / 2, 4096 + 2048);
}
END_TEST
