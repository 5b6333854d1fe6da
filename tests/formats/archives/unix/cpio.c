#include "tests/formats/archives/unix/tars.h"

enum kind { LITTLE, BIG, ODC, NEWC, CRC, KINDS };

static void member(enum kind kind, const char *name, unsigned mode, unsigned inode, unsigned links,
		   const char *data)
{
	const unsigned name_size = (unsigned)strlen(name) + 1, size = (unsigned)strlen(data);
	const unsigned words[] = { 070707, 1,	   inode,  mode,      0, 0,   links,
				   0,	   0x1C85, 0xBBC0, name_size, 0, size };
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
