#include "tests/formats/archives/unix/dumps.h"

enum system dump_maker;
unsigned dump_position, dump_volume, dump_date = 500000000;

size_t dump_unit(void)
{
	return dump_maker == V7 ? 512 : 1024;
}

static bool is_old(void)
{
	return dump_maker == V7 || dump_maker == BSD_4_1 || dump_maker == BIG_4_1;
}

static void integer(uint8_t *to, uint32_t value, size_t size)
{
	if (size == 2)
		(dump_maker >= BIG_4_1 ? be16enc : le16enc)(to, (uint16_t)value);
	else if (dump_maker <= BSD_2_11)
		le32enc(to, value << 16 | value >> 16);
	else
		(dump_maker >= BIG_4_1 ? be32enc : le32enc)(to, value);
}

void dump_header(unsigned type, unsigned number, unsigned mode, uint64_t size, const char *map)
{
	const bool pdp = dump_maker <= BSD_2_11;
	const size_t width = pdp ? 2 : 4, count_at = pdp ? 86 : is_old() ? 96 : 160;
	uint8_t bytes[1024] = { 0 };
	uint32_t sum = 0;

	integer(bytes, type, width);
	integer(bytes + width, dump_date, 4);
	integer(bytes + (pdp ? 10 : 12), dump_volume, width);
	integer(bytes + (pdp ? 12 : 16), dump_position++, 4);
	integer(bytes + (pdp ? 16 : 20), number, width);
	integer(bytes + (pdp ? 18 : 24), is_old() ? 60011 : 60012, width);
	integer(bytes + (pdp ? 22 : 32), mode, 2);
	integer(bytes + (pdp ? 30 : dump_maker == SUN ? 44 : 40), (uint32_t)size, 4);
	if (size >> 32)
		integer(bytes + (dump_maker == SUN ? 40 : 44), (uint32_t)(size >> 32), 4);
	integer(bytes + (pdp ? 78 : is_old() ? 88 : 56), 478526400, 4);
	integer(bytes + count_at, (uint32_t)strlen(map), width);
	for (size_t i = 0; map[i]; i++)
		bytes[count_at + width + i] = map[i] == '1';
	for (size_t at = 0; at < dump_unit(); at += width)
		sum += pdp ? le16dec(bytes + at)
			   : (dump_maker >= BIG_4_1 ? be32dec : le32dec)(bytes + at);
	integer(bytes + (pdp ? 20 : 28), 84446 - sum, width);
	buffer_append(&draft, bytes, dump_unit());
}

void dump_data(const char *content)
{
	buffer_puts(&draft, content);
	draft_pad(dump_unit());
	dump_position++;
}

void dump_directory(unsigned number, const char *entries)
{
	const size_t name_at = is_old() ? 2 : dump_maker == BSD_2_11 ? 6 : 8;
	const size_t width = name_at == 8 ? 4 : 2, length = name_at == 2 ? 16 : 32;
	char *rest = text("%u. 2.. %s", number, entries);

	dump_header(INODE, number, 040755, 512, "1");
	for (const char *entry; (entry = strsep(&rest, " "));) {
		uint8_t bytes[32] = { 0 };

		integer(bytes, (uint32_t)(*entry - '0'), width);
		if (name_at > 2)
			integer(bytes + width, (uint32_t)length, 2);
		memcpy(bytes + name_at, entry + 1, strlen(entry + 1) + 1);
		buffer_append(&draft, bytes, length);
	}
	dump_data("");
}

void dump_file(unsigned number, unsigned mode, const char *content)
{
	dump_header(INODE, number, mode, strlen(content), "100");
	dump_data(content);
}

void dump_bare_start(enum system each)
{
	dump_maker = each;
	dump_position = 0;
	dump_volume = 1;
	dump_header(VOLUME, 0, 0, 0, "0");
	dump_header(BITS, 0, 0, 0, "0");
	dump_data("\xFF");
}

void dump_start(enum system each)
{
	dump_bare_start(each);
	dump_directory(2, "3usr 4fourteen-chars 0gone 9absent");
	dump_directory(3, "4again 5holes 6link 7tty");
}

const char *dump_finish(size_t units_in_a_block)
{
	dump_header(END, 0, 0, 0, "1");
	dump_header(END, 0, 0, 0, "1");
	end_blocks(units_in_a_block * dump_unit());
	return shelve(9);
}
