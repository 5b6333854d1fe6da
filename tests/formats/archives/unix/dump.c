#include "tests/formats/archives/unix/dumps.h"

TEST(every_maker_gives_the_same_tree)
{
	for (enum system each = V7; each < SYSTEMS; each++) {
		dump_start(each);
		dump_header(INODE, 1, 0100000, 0, "");
		dump_file(4, 0100755, "text\n");
		dump_header(INODE, 5, 0100644, 3 * dump_unit() + 3, "10");
		dump_data("start");
		dump_header(MORE, 5, 0100644, 0, "01");
		dump_data("end");
		dump_file(6, 0120777, "../../fourteen-chars");
		dump_header(INODE, 7, 020666, 0, "");
		dump_file(8, 0100644, "nameless");
		SAME(dump_finish(10), "unix-dump");
		SAME(names(),
		     "usr/ fourteen-chars usr/again usr/holes usr/link->../fourteen-chars inode-8");
		ck_assert(member_at("usr/again") == member_at("fourteen-chars"));
		SAME(ready("usr/again"), "text\n");
		SAME(date_text("usr"), "1985-03-01 12:00:00");

		const struct buffer *holes = bytes_of("usr/holes", GUISE_READY);

		EQUAL(holes->size, 3 * dump_unit() + 3);
		ck_assert(memcmp(holes->data + 3 * dump_unit() - 1, "\0end", 4) == 0);
		SAME(notes(), "");
		SAME(leftover(), "");
	}
}
END_TEST

TEST(a_damaged_header_costs_its_inode_and_a_lost_directory_only_its_place)
{
	dump_start(V7);
	draft.data[3 * 512 + 100] ^= 1;
	dump_file(4, 0100644, "four");
	dump_file(5, 0100644, "five");
	draft.data[draft.size - 600] ^= 1;
	dump_file(6, 0100644, "six");
	draft.data[100] ^= 1;
	draft_swap();
	end_blocks(2048);
	SAME(shelve(9), "unix-dump");
	SAME(names(), "inode-3/ inode-3/again inode-3/link");
	SAME(ready("inode-3/again"), "four");
	HAS(notes(), "3: a header of the dump is damaged");
	HAS(leftover(), "69666576");
}
END_TEST

TEST(a_missing_block_does_not_shift_bytes_into_a_file)
{
	dump_start(VAX);
	dump_file(4, 0100644, "four");
	dump_header(INODE, 5, 0100644, 7000, "1111111");
	for (unsigned i = 0; i < 7; i++)
		dump_data(text("%01024u", i));
	memmove(draft.data + (size_t)12 * 1024, draft.data + (size_t)16 * 1024, 1024);
	draft.size -= 4096;
	dump_file(6, 0100644, "six");
	dump_finish(4);
	SAME(names(), "usr/ fourteen-chars usr/again usr/holes! usr/link");
	SAME(ready("usr/holes"), text("%01024u%01024u<EIO>", 0, 1));
	SAME(notes(), "3: part of the dump is missing after this block\n");
	EQUAL(strlen(leftover()), 2048);
}
END_TEST

TEST(a_later_volume_starts_within_a_file)
{
	dump_maker = GOULD;
	dump_volume = 2;
	dump_header(VOLUME, 5, 0, 0, "111");
	dump_data("tail");
	dump_header(MORE, 5, 0100644, 0, "01");
	dump_data("more");
	dump_file(6, 0100644, "six");
	dump_header(INODE, 7, 0100644, 2000, "11");
	dump_data("cut");
	end_blocks(2048);
	shelve(9);
	SAME(names(), "inode-6 inode-7!");
	EQUAL(strlen(leftover()), 4096);
	HAS(notes(), "starts within a file");
}
END_TEST

TEST(a_size_may_have_64_bits_in_either_order)
{
	for (enum system each = VAX; each <= SUN; each += SUN - VAX) {
		dump_start(each);
		dump_header(INODE, 4, 0100644, (UINT64_C(3) << 32) + 5, "");
		dump_finish(10);
		EQUAL(member_at("usr/again")->size, (INT64_C(3) << 32) + 5);
	}
}
END_TEST

/* After dump_start(), its header is unit 7. */
static void long_file(void)
{
	dump_header(INODE, 5, 0100644, 7 * dump_unit(), "1111111");
	for (unsigned i = 0; i < 7; i++)
		dump_data(text("%0*u", (int)dump_unit(), i));
}

/* Puts `count` units from `from` on the tape again, before unit `to`. */
static void repeat_units(size_t from, size_t count, size_t to)
{
	const size_t size = count * dump_unit();

	buffer_reserve(&draft, size);
	memmove(draft.data + to * dump_unit() + size, draft.data + to * dump_unit(),
		draft.size - to * dump_unit());
	memcpy(draft.data + to * dump_unit(), draft.data + from * dump_unit(), size);
	draft.size += size;
}

TEST(a_repeated_block_does_not_shift_bytes_into_a_file)
{
	for (size_t block = 1; block <= 2; block++) {
		dump_start(V7);
		long_file();
		dump_file(6, 0100644, "six");
		repeat_units(4 * block, 4, 4 * block + 4);
		dump_finish(4);
		SAME(ready("usr/holes"), "<EIO>");
		SAME(ready("usr/link"), "six");
		HAS(notes(), "2: part of the dump is repeated or out of place after this block\n");
	}
}
END_TEST

TEST(a_file_is_not_continued_past_a_loss_or_by_another_inode)
{
	enum { UNITS_LOST, HEADER_DAMAGED, OTHER_INODE };

	for (int fault = UNITS_LOST; fault <= OTHER_INODE; fault++) {
		dump_start(V7);
		dump_header(INODE, 5, 0100644, 1024, "1");
		dump_data("first");
		dump_position += fault == UNITS_LOST ? 2 : 0;
		if (fault == HEADER_DAMAGED)
			dump_data("no header");
		dump_header(MORE, fault == OTHER_INODE ? 6 : 5, 0100644, 0, "1");
		dump_data("later");
		dump_finish(10);
		SAME(names(), "usr/ usr/holes!");
		HAS(leftover(), "6c61746572");
	}
}
END_TEST

TEST(a_dump_whose_units_are_not_numbered_is_read_all_the_same)
{
	dump_maker = V7;
	for (unsigned number = 4; number <= 5; number++) {
		dump_position = 0;
		dump_file(number, 0100644, "text");
	}
	shelve(9);
	SAME(names(), "inode-4 inode-5");
	SAME(notes(), "");
}
END_TEST

TEST(a_file_goes_on_behind_the_header_of_the_next_reel)
{
	for (enum system each = V7; each <= VAX; each += VAX - V7) {
		dump_start(each);
		dump_header(INODE, 5, 0100644, dump_unit() + 3, "11");
		dump_data("first");
		end_file();
		dump_volume = 2;
		dump_position = 100;
		dump_header(VOLUME, 5, 0, 0, "1");
		dump_data("end");
		dump_file(6, 0100644, "six");
		shelf_joined = 2;
		dump_finish(10);
		SAME(names(), "usr/ usr/holes usr/link");
		ck_assert(memcmp(bytes_of("usr/holes", GUISE_ORIGINAL)->data + dump_unit(), "end",
				 3) == 0);
		SAME(notes(), "");
	}
}
END_TEST

TEST(a_dump_within_a_file_is_data_even_after_damage_and_at_the_change_of_a_reel)
{
	dump_start(V7);
	dump_header(INODE, 4, 0100644, 1024, "11");
	dump_date++;
	dump_header(VOLUME, 0, 0, 0, "");
	end_file();
	dump_header(INODE, 9, 0100644, 0, "");
	dump_date--;
	dump_data("a damaged header");
	dump_date++;
	dump_header(INODE, 8, 0100644, 0, "");
	dump_date--;
	dump_file(6, 0100644, "six");
	shelf_joined = 2;
	dump_finish(10);
	SAME(names(), "usr/ fourteen-chars usr/again usr/link");
	EQUAL(bytes_of("usr/again", GUISE_ORIGINAL)->data[0], VOLUME);
	EQUAL(bytes_of("usr/again", GUISE_ORIGINAL)->data[512], INODE);
	SAME(notes(), "2: a header of the dump is damaged\n");
}
END_TEST

TEST(another_dump_may_follow_the_end_of_one)
{
	dump_start(V7);
	dump_file(4, 0100644, "old");
	dump_header(END, 0, 0, 0, "");
	dump_date += 1 << 16;
	dump_bare_start(V7);
	dump_directory(2, "4new");
	dump_file(4, 0100644, "new");
	dump_finish(10);
	SAME(names(), "usr/ fourteen-chars usr/again new");
	SAME(notes(), "");
}
END_TEST

TEST(only_a_later_volume_may_start_without_a_header)
{
	dump_maker = V7;
	for (dump_volume = 1; dump_volume <= 2; dump_volume++) {
		dump_header(VOLUME, 0, 0, 0, "");
		dump_data("tail");
		dump_file(4, 0100644, "four");
		dump_data("no header");
		dump_finish(10);
		SAME(notes(), text("1: %s\n1: a header of the dump is damaged\n",
				   dump_volume == 1 ? "a header of the dump is damaged"
						    : "the volume starts within a file whose "
						      "beginning is on another"));
	}
}
END_TEST

TEST(the_first_header_is_sought_in_32k_but_only_if_blocks_are_whole_units)
{
	static const struct {
		size_t before, block;
		const char *format;
	} cases[] = {
		{ 32768 - 512, 512, "unix-dump" },
		{ 32768, 512, "none" },
		{ 0, 700, "unix-dump" },
		{ 512, 700, "none" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		buffer_fill(&draft, 0xEE, cases[i].before);
		dump_start(V7);
		end_blocks(cases[i].block);
		SAME(shelve(9), cases[i].format);
		if (strcmp(cases[i].format, "none") != 0)
			EQUAL(strspn(leftover(), "e") / 2, cases[i].before);
	}
}
END_TEST

TEST(a_dump_that_holds_a_tar_is_a_dump)
{
	dump_start(V7);
	dump_header(INODE, 4, 0100644, 512, "1");
	tar_file("inner", "");
	SAME(dump_finish(10), "unix-dump");
}
END_TEST

TEST(a_header_of_any_other_date_is_not_taken_up_after_damage)
{
	for (enum system each = V7; each <= VAX; each += VAX - V7) {
		for (unsigned shift = 0; shift < 32; shift += 8) {
			dump_bare_start(each);
			dump_data("a damaged header");
			dump_date ^= 1U << shift;
			dump_file(4, 0100644, "of another dump");
			dump_date ^= 1U << shift;
			dump_file(5, 0100644, "of this one");
			dump_finish(10);
			SAME(names(), "inode-5");
		}
	}
}
END_TEST
