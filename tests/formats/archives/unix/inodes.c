#include "tests/formats/archives/unix/dumps.h"

TEST(directories_that_hold_one_another_do_no_harm)
{
	dump_start(V7);
	dump_directory(8, "9a");
	dump_directory(9, "8b");
	dump_finish(10);
	SAME(names(), "usr/ absent/ absent/b/");
	dump_start(V7);
	dump_directory(8, "8a");
	dump_finish(10);
	HAS(names(), " inode-8/a/a/a/ ");
}
END_TEST

TEST(only_the_dot_the_two_dots_and_free_entries_are_no_names)
{
	dump_bare_start(V7);
	dump_directory(2, "1bad-blocks 4... 4.a 0free");
	dump_file(0, 0100644, "zero");
	dump_file(1, 0100644, "one");
	dump_file(4, 0100644, "four");
	dump_finish(10);
	SAME(names(), "inode-0 bad-blocks ... .a");
}
END_TEST

TEST(an_empty_file_is_left_out_only_if_it_is_that_of_the_bad_blocks)
{
	dump_bare_start(V7);
	dump_header(INODE, 1, 0100000, 0, "");
	dump_header(INODE, 3, 0100644, 0, "");
	dump_finish(10);
	SAME(names(), "inode-3");
}
END_TEST

static void old_entry(unsigned number, const char *name)
{
	draft_le(number, 2);
	buffer_puts(&draft, name);
	draft_pad(16);
}

TEST(a_directory_is_read_to_its_size_across_holes)
{
	dump_bare_start(V7);
	dump_header(INODE, 2, 040755, 1024 + 32, "101");
	for (unsigned i = 0; i < 31; i++)
		old_entry(0, "free");
	old_entry(4, "ends-its-block");
	dump_position++;
	old_entry(5, "fourteen-chars");
	old_entry(6, "last");
	old_entry(7, "stale");
	dump_data("");
	for (unsigned number = 4; number <= 7; number++)
		dump_file(number, 0100644, "x");
	dump_finish(10);
	SAME(names(), "ends-its-block fourteen-chars last inode-7");
	SAME(notes(), "");
}
END_TEST

TEST(an_entry_of_an_impossible_length_ends_its_block)
{
	static const struct {
		uint16_t length;
		const char *names;
	} cases[] = {
		{ 0, "a inode-5 inode-6" },
		{ 8, "a inode-5 inode-6" },
		{ 512 - 96, "a b inode-6" },
		{ 512 - 96 + 4, "a inode-5 inode-6" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		dump_bare_start(VAX);
		dump_directory(2, "4a 5b 6c");
		le16enc(draft.data + draft.size - 1024 + 96 + 4, cases[i].length);
		for (unsigned number = 4; number <= 6; number++)
			dump_file(number, 0100644, "x");
		dump_finish(10);
		SAME(names(), cases[i].names);
	}
}
END_TEST

TEST(a_directory_that_is_cut_short_gives_the_names_that_it_has)
{
	dump_bare_start(V7);
	dump_header(INODE, 2, 040755, 1024, "1");
	old_entry(4, "a");
	dump_data("");
	dump_file(4, 0100644, "x");
	dump_finish(10);
	SAME(names(), "a");
	SAME(notes(), "1: directory 2 is damaged, so names in it may be wrong or lost\n");
}
END_TEST

TEST(names_need_not_be_in_the_order_of_their_inodes)
{
	dump_bare_start(V7);
	dump_directory(2, "5e 4a");
	dump_file(4, 0100644, "x");
	dump_file(5, 0100644, "x");
	dump_finish(10);
	SAME(names(), "a e");
	dump_bare_start(V7);
	dump_directory(2, "6z 4c 6y 4b 6x");
	dump_file(4, 0100644, "x");
	dump_file(6, 0120777, "c");
	dump_finish(10);
	SAME(names(), "c b z->c y->c x->c");
}
END_TEST

TEST(the_top_directory_has_its_date)
{
	dump_start(V7);
	dump_finish(10);
	SAME(date_text(""), "1985-03-01 12:00:00");
}
END_TEST

TEST(a_directory_that_comes_after_files_names_nothing)
{
	dump_start(V7);
	dump_file(4, 0100644, "x");
	dump_directory(9, "8late");
	dump_file(8, 0100644, "x");
	dump_finish(10);
	SAME(names(), "usr/ fourteen-chars usr/again inode-8");
}
END_TEST

TEST(a_link_that_is_damaged_or_longer_than_a_path_is_a_file)
{
	for (int size = 4095; size <= 4096; size++) {
		dump_bare_start(VAX);
		dump_header(INODE, 4, 0120777, (uint64_t)size, "1111");
		dump_data(text("%0*d", size, 0));
		dump_position += 3;
		dump_header(INODE, 5, 0120777, 5, "");
		dump_finish(10);
		EQUAL(member_at("inode-4")->type, size == 4095 ? MEMBER_LINK : MEMBER_FILE);
		SAME(ready("inode-5"), "<EIO>");
	}
}
END_TEST

TEST(a_path_may_have_a_hundred_parts)
{
	dump_bare_start(V7);
	for (unsigned number = 2; number < 102; number++) {
		dump_header(INODE, number, 040755, 16, "1");
		old_entry(number + 1, "d");
		dump_data("");
	}
	dump_file(102, 0100644, "deep");
	dump_finish(10);

	const char *path = "d";

	for (unsigned parts = 1; parts < 100; parts++)
		path = text("d/%s", path);
	SAME(ready(path), "deep");
}
END_TEST

TEST(a_directory_may_come_before_its_parent)
{
	dump_bare_start(V7);
	dump_header(INODE, 3, 040755, 32, "1");
	old_entry(3, ".");
	old_entry(4, "..");
	dump_data("");
	dump_directory(4, "3child");
	dump_directory(2, "4parent");
	dump_finish(10);
	SAME(names(), "parent/ parent/child/");
}
END_TEST
