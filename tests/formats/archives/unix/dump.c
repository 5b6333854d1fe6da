#include "tests/formats/archives/unix/tars.h"

enum { VOLUME = 1, INODE, BITS, MORE, END };
enum system { V7, BSD_2_11, BSD_4_1, VAX, SUN, GOULD, SYSTEMS };

static enum system maker;
static unsigned position, volume;

static size_t unit(void)
{
	return maker == V7 ? 512 : 1024;
}

static void integer(uint8_t *to, uint32_t value, size_t size)
{
	if (size == 2)
		(maker >= SUN ? be16enc : le16enc)(to, (uint16_t)value);
	else if (maker <= BSD_2_11)
		le32enc(to, value << 16 | value >> 16);
	else
		(maker >= SUN ? be32enc : le32enc)(to, value);
}

/* `map` has a 1 for each unit that follows, and a 0 for each hole. */
static void header(unsigned type, unsigned number, unsigned mode, uint32_t size, const char *map)
{
	const bool pdp = maker <= BSD_2_11;
	const size_t width = pdp ? 2 : 4, count_at = pdp ? 86 : maker == BSD_4_1 ? 96 : 160;
	uint8_t bytes[1024] = { 0 };
	uint32_t sum = 0;

	integer(bytes, type, width);
	integer(bytes + width, 500000000, 4);
	integer(bytes + (pdp ? 10 : 12), volume, width);
	integer(bytes + (pdp ? 12 : 16), position++, 4);
	integer(bytes + (pdp ? 16 : 20), number, width);
	integer(bytes + (pdp ? 18 : 24), maker == V7 || maker == BSD_4_1 ? 60011 : 60012, width);
	integer(bytes + (pdp ? 22 : 32), mode, 2);
	integer(bytes + (pdp ? 30 : maker == SUN ? 44 : 40), size, 4);
	integer(bytes + (pdp ? 78 : maker == BSD_4_1 ? 88 : 56), 478526400, 4);
	integer(bytes + count_at, (uint32_t)strlen(map), width);
	for (size_t i = 0; map[i]; i++)
		bytes[count_at + width + i] = map[i] == '1';
	for (size_t at = 0; at < unit(); at += width)
		sum += pdp ? le16dec(bytes + at) : (maker >= SUN ? be32dec : le32dec)(bytes + at);
	integer(bytes + (pdp ? 20 : 28), 84446 - sum, width);
	buffer_append(&draft, bytes, unit());
}

static void data(const char *content)
{
	buffer_puts(&draft, content);
	draft_pad(unit());
	position++;
}

/* `entries` is an inode's digit and a name, for each, with blanks between. */
static void directory(unsigned number, const char *entries)
{
	const size_t name_at = maker == V7 || maker == BSD_4_1 ? 2 : maker == BSD_2_11 ? 6 : 8;
	const size_t width = name_at == 8 ? 4 : 2, length = name_at == 2 ? 16 : 32;
	char *rest = text("%u. 2.. %s", number, entries);

	header(INODE, number, 040755, 512, "1");
	for (const char *entry; (entry = strsep(&rest, " "));) {
		uint8_t bytes[32] = { 0 };

		integer(bytes, (uint32_t)(*entry - '0'), width);
		if (name_at > 2)
			integer(bytes + width, (uint32_t)length, 2);
		memcpy(bytes + name_at, entry + 1, strlen(entry + 1) + 1);
		buffer_append(&draft, bytes, length);
	}
	data("");
}

static void file(unsigned number, unsigned mode, const char *content)
{
	header(INODE, number, mode, (uint32_t)strlen(content), "100");
	data(content);
}

static void start(enum system chosen)
{
	maker = chosen;
	position = 0;
	volume = 1;
	header(VOLUME, 0, 0, 0, "0");
	header(BITS, 0, 0, 0, "0");
	data("\xFF");
	directory(2, "3usr 4fourteen-chars 0gone 9absent");
	directory(3, "4again 5holes 6link 7tty");
}

static const char *finish(size_t units_in_a_block)
{
	header(END, 0, 0, 0, "1");
	header(END, 0, 0, 0, "1");
	end_blocks(units_in_a_block * unit());
	return shelve(9);
}

TEST(every_makergives_the_same_tree)
{
	for (enum system each = V7; each < SYSTEMS; each++) {
		start(each);
		header(INODE, 1, 0100000, 0, "");
		file(4, 0100755, "text\n");
		header(INODE, 5, 0100644, (uint32_t)(3 * unit() + 3), "10");
		data("start");
		header(MORE, 5, 0100644, 0, "01");
		data("end");
		file(6, 0120777, "../../fourteen-chars");
		header(INODE, 7, 020666, 0, "");
		file(8, 0100644, "nameless");
		SAME(finish(10), "unix-dump");
		SAME(names(),
		     "usr/ fourteen-chars usr/again usr/holes usr/link->../fourteen-chars inode-8");
		ck_assert(member_at("usr/again") == member_at("fourteen-chars"));
		SAME(ready("usr/again"), "text\n");
		SAME(date_text("usr"), "1985-03-01 12:00:00");

		const struct buffer *holes = bytes_of("usr/holes", GUISE_READY);

		EQUAL(holes->size, 3 * unit() + 3);
		ck_assert(memcmp(holes->data + 3 * unit() - 1, "\0end", 4) == 0);
		SAME(notes(), "");
		SAME(leftover(), "");
	}
}
END_TEST

TEST(a_damaged_header_costs_its_inode_and_a_lost_directory_only_its_place)
{
	start(V7);
	draft.data[3 * 512 + 100] ^= 1;
	file(4, 0100644, "four");
	file(5, 0100644, "five");
	draft.data[draft.size - 600] ^= 1;
	file(6, 0100644, "six");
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
	start(VAX);
	file(4, 0100644, "four");
	header(INODE, 5, 0100644, 7000, "1111111");
	for (unsigned i = 0; i < 7; i++)
		data(text("%01024u", i));
	memmove(draft.data + (size_t)12 * 1024, draft.data + (size_t)16 * 1024, 1024);
	draft.size -= 4096;
	file(6, 0100644, "six");
	finish(4);
	SAME(names(), "usr/ fourteen-chars usr/again usr/holes! usr/link");
	SAME(ready("usr/holes"), text("%01024u%01024u<EIO>", 0, 1));
	SAME(notes(), "3: part of the dump is missing after this block\n");
	EQUAL(strlen(leftover()), 2048);
}
END_TEST

TEST(a_later_volume_starts_within_a_file)
{
	maker = GOULD;
	volume = 2;
	header(VOLUME, 5, 0, 0, "111");
	data("tail");
	header(MORE, 5, 0100644, 0, "1");
	data("more");
	file(6, 0100644, "six");
	header(INODE, 7, 0100644, 2000, "11");
	data("cut");
	end_blocks(2048);
	shelve(9);
	SAME(names(), "inode-6 inode-7!");
	EQUAL(strlen(leftover()), 4096);
	HAS(notes(), "starts within a file");
}
END_TEST

TEST(directories_that_hold_one_another_do_no_harm)
{
	start(V7);
	directory(8, "9a");
	directory(9, "8b");
	finish(10);
	SAME(names(), "usr/ absent/ absent/b/");
	start(V7);
	directory(8, "8a");
	finish(10);
	HAS(names(), " inode-8/a/a/a/ ");
}
END_TEST
