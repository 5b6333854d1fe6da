#include "tests/formats/archives/unix/tars.h"

static void entry(const char *path, unsigned mode, unsigned size, unsigned first_block)
{
	const size_t start = draft.size;
	unsigned sum = 0;

	buffer_puts(&draft, path);
	draft_pad(32);
	draft_le(mode, 5);
	draft_le(size >> 16, 1);
	draft_le(size & 0xFFFF, 2);
	draft_hex("851c c0bb");
	draft_le(first_block, 2);
	draft_pad(64);
	for (size_t at = start; at < draft.size; at += 2)
		sum += le16dec(draft.data + at);
	le16enc(draft.data + draft.size - 2, (uint16_t)-sum);
}

static void block(const char *content)
{
	buffer_puts(&draft, content);
	draft_pad(512);
}

static void sample(unsigned first_block)
{
	block("boot");
	entry("./a/name/of/thirty-two/character", 0644, 3, first_block);
	buffer_fill(&draft, 0, 64);
	entry("run", 0755, 5, first_block + 2);
	entry("big", 0644, 0x10001, first_block + 4);
	entry("c", 0644, 1, first_block);
	draft_pad((size_t)first_block * 512);
	block("onestale");
	block("between");
	block("three");
}

TEST(a_magnetic_tape_and_a_copy_of_a_dectape_read_alike)
{
	for (unsigned i = 0; i < 3; i++) {
		sample(i ? 25 : 63);
		block("after");
		if (i == 2)
			draft_swap();
		end_blocks(512);
		SAME(shelve(9), "tp");
		HAS(names(), "a/name/of/thirty-two/character run big! c");
		SAME(ready("a/name/of/thirty-two/character"), "one");
		SAME(ready("run"), "three");
		ck_assert(member_at("run")->executable);
		EQUAL(member_at("big")->size, 65537);
		SAME(date_text("run"), "1985-03-01 12:00:00");
		EQUAL(strlen(leftover()), (size_t)3 * 1024);
		SAME(notes(), "");
	}
}
END_TEST

TEST(a_bad_entry_costs_one_file_and_a_short_block_those_after_it)
{
	sample(25);
	draft.data[512] ^= 1;
	draft.size -= 600;
	end_blocks(512);
	block("three");
	block("four");
	end_blocks(512);
	SAME(shelve(9), "tp");
	SAME(names(), "run! big! c");
	SAME(notes(), "2: an entry of the directory is damaged\n");
	buffer_fill(&draft, 0, 2048);
	SAME(shelve(9), "none");
}
END_TEST
