#include "tests/formats/archives/unix/tars.h"

enum kind { LITTLE, BIG, ODC, NEWC, CRC, KINDS };

static void member(enum kind kind, const char *name, unsigned mode, unsigned inode, unsigned links,
		   const char *data)
{
	const unsigned name_size = (unsigned)strlen(name) + 1, size = (unsigned)strlen(data);
	const unsigned words[] = { 070707, 1,	   inode,  mode,      0,	  0,   links,
				   0,	   0x1C85, 0xBBC0, name_size, size >> 16, size };
	const size_t alignment = kind == ODC ? 1 : kind < ODC ? 2 : 4;
	unsigned sum = 0;

	for (size_t i = 0; i < size && kind == CRC; i++)
		sum += (uint8_t)data[i];
	for (size_t i = 0; i < COUNT(words) && kind < ODC; i++)
		(kind == BIG ? draft_be : draft_le)(words[i], 2);
	if (kind == ODC)
		buffer_printf(&draft, "070707000001%06o%06o%012o%06o000000%011o%06o%011o", inode,
			      mode, 0, links, 478526400, name_size, size);
	if (kind > ODC)
		buffer_printf(&draft, "07070%d%08X%08X%016X%08X%08X%08X%032X%08X%08X", kind - ODC,
			      inode, mode, 0, links, 478526400, size, 0, name_size, sum);
	buffer_append(&draft, name, name_size);
	draft_pad(alignment);
	buffer_puts(&draft, data);
	draft_pad(alignment);
}

static void sample(enum kind kind)
{
	member(kind, "dd", 040755, 1, 2, "");
	member(kind, "dd/a", 0100644, 2, 2, kind > ODC ? "" : "shared");
	member(kind, "dd/b", 0100644, 2, 2, "shared");
	member(kind, "link", 0120777, 3, 1, "/dd/a");
	member(kind, "fifo", 010644, 4, 1, "");
	member(kind, "last", 0100755, 5, 1, "odd");
	member(kind, "TRAILER!!!", 0, 0, 1, "");
	draft_pad(512);
}

TEST(every_kind_reads_alike_even_with_its_bytes_swapped)
{
	for (unsigned i = 0; i < 2 * KINDS; i++) {
		sample(i / 2);
		if (i % 2)
			draft_swap();
		end_blocks(512);
		SAME(shelve(9), "cpio");
		SAME(names(), "dd/ dd/a dd/b link->dd/a last");
		ck_assert(member_at("dd/a") == member_at("dd/b"));
		SAME(ready("dd/a"), "shared");
		SAME(ready("last"), "odd");
		SAME(date_text("last"), "1985-03-01 12:00:00");
		SAME(notes(), "");
		SAME(leftover(), "");
	}
}
END_TEST

TEST(a_link_too_long_to_be_one_is_a_leftover)
{
	for (enum kind kind = LITTLE; kind < KINDS; kind++) {
		member(kind, "long", 0120777, 1, 1, text("%05000d", 1));
		member(kind, "next", 0100644, 2, 1, "");
		shelf_settings.format = archive_format_named("cpio");
		shelve(9);
		SAME(names(), "next");
	}
}
END_TEST

TEST(a_wrong_checksum_or_header_costs_one_member)
{
	sample(CRC);
	*(uint8_t *)memmem(draft.data, draft.size, "odd", 3) = 'a';
	shelve(9);
	SAME(names(), "dd/ dd/a dd/b link->dd/a last!");
	SAME(notes(), "1: a member fails its checksum\n");
	for (enum kind kind = LITTLE; kind < KINDS; kind++) {
		member(kind, "first", 0100644, 1, 1, text("%0600d", 1));

		const size_t second = draft.size;

		member(kind, "second", 0100644, 2, 1, "lost");
		sample(kind);
		draft.data[second + (kind < ODC ? 20 : 3)] = 'z';
		end_blocks(512);
		shelve(9);
		SAME(names(), "first dd/ dd/a dd/b link->dd/a last");
		HAS(leftover(), "6c6f7374");
	}
}
END_TEST

static void end(enum kind kind)
{
	member(kind, "TRAILER!!!", 0, 0, 1, "");
}

static const char *shelve_in(size_t block_size)
{
	end_blocks(block_size);
	return shelve(9);
}

TEST(a_name_or_a_link_may_be_as_long_as_a_path_and_no_longer)
{
	shelf_settings.format = archive_format_named("cpio");
	for (enum kind kind = ODC; kind < KINDS; kind++) {
		for (int size = 4096; size <= 4097; size++) {
			member(kind, text("%*s", size - 1, "name"), 0100644, 1, 1, "");
			member(kind, "1st-link", 0120777, 2, 1, text("%*s", size, "target"));
			member(kind, "next", 0100644, 3, 1, "");
			end(kind);
			shelve(9);
			EQUAL(shelved()->tree.count - 1, size == 4096 ? 3 : 1);
		}
	}
}
END_TEST

TEST(a_header_in_characters_has_only_digits)
{
	static const size_t last[KINDS] = { [ODC] = 75, [NEWC] = 109, [CRC] = 109 };

	for (enum kind kind = ODC; kind < KINDS; kind++) {
		member(kind, "a", 0100644, 1, 1, "");
		draft.data[last[kind]] = 'g';
		SAME(shelve(9), "none");
	}
}
END_TEST

TEST(a_binary_header_has_a_name_and_a_type)
{
	static const struct {
		const char *name;
		unsigned mode;
		size_t cut;
		const char *format;
	} cases[] = {
		{ "a", 0100644, 0, "cpio" },  { "a", 0100644, 1, "none" },
		{ "a", 0100644, 20, "none" }, { "", 0100644, 0, "none" },
		{ "a", 07777, 0, "none" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		member(LITTLE, cases[i].name, cases[i].mode, 1, 1, "");
		draft.size -= cases[i].cut;
		SAME(shelve(9), cases[i].format);
	}
}
END_TEST

TEST(swapped_bytes_are_told_by_a_name_behind_a_large_file)
{
	member(LITTLE, "ab", 0100644, 1, 1, text("%070001d", 1));
	member(LITTLE, "odd", 0100644, 2, 1, "");
	end(LITTLE);
	draft_swap();
	shelve_in(5120);
	SAME(names(), "ab odd");
}
END_TEST

TEST(a_member_is_whole_if_what_follows_it_still_looks_like_a_header)
{
	static const struct {
		enum kind kind;
		unsigned from, size;
		const char *names;
	} cases[] = {
		{ ODC, 0, 15, "a c" },	  { ODC, 0, 25, "a! c" },   { NEWC, 30, 15, "a c" },
		{ NEWC, 30, 40, "a! c" }, { LITTLE, 2, 24, "a c" }, { LITTLE, 0, 2, "a! c" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		member(cases[i].kind, "a", 0100644, 1, 1, text("%600s", "."));

		const size_t second = draft.size;

		member(cases[i].kind, "b", 0100644, 2, 1, text("%100s", "."));
		memset(draft.data + second + cases[i].from, '?', cases[i].size);
		member(cases[i].kind, "c", 0100644, 3, 1, "");
		end(cases[i].kind);
		shelve_in(512);
		SAME(names(), cases[i].names);
	}
}
END_TEST

TEST(a_checksum_covers_every_block_of_a_member_but_is_not_held_against_a_cut_one)
{
	member(CRC, "whole", 0100644, 1, 1, text("%-1000s", "A"));
	member(CRC, "wrong", 0100644, 3, 1, text("%-1000s", "C"));
	draft.data[draft.size - 1] ^= 1;
	member(CRC, "cut", 0100644, 2, 1, text("%-1000s", "B"));
	draft.size -= 100;
	shelve_in(512);
	SAME(names(), "whole wrong! cut!");
	SAME(ready("cut"), text("%-900s<EIO>", "B"));
	SAME(notes(),
	     "3: a member fails its checksum\n7: the archive lacks its end, and may be cut off\n");
}
END_TEST

TEST(an_archive_that_holds_a_tar_is_not_taken_for_it)
{
	for (enum kind kind = LITTLE; kind < KINDS; kind++) {
		member(kind, "a", 0100644, 1, 1, text("%2000s", ""));
		end(kind);

		const size_t size = draft.size;

		draft.size = 512;
		tar_file("inner", "");
		draft.size = size;
		SAME(shelve_in(512), "cpio");
	}
}
END_TEST

TEST(archives_follow_one_another_without_remark)
{
	sample(ODC);
	sample(LITTLE);
	shelve_in(512);
	SAME(ready("last~2"), "odd");
	SAME(notes(), "");
}
END_TEST
