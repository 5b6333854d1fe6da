#include "tests/formats/archives/unix/tars.h"

static void entry(const char *path, unsigned mode, unsigned size, unsigned first_block)
{
	const size_t start = draft.size;
	unsigned sum = 0;

	buffer_puts(&draft, path);
	buffer_fill(&draft, 0, 32 - strlen(path));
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
	entry("run", 0645, 5, first_block + 2);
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
		ck_assert(member_at("run")->executable && !member_at("c")->executable);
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

/* Ends a directory, and gives each of some blocks a letter, from A on. */
static const char *finish(unsigned first_block, unsigned blocks)
{
	draft_pad((size_t)first_block * 512);
	for (unsigned i = 0; i < blocks; i++)
		buffer_fill(&draft, (uint8_t)('A' + i), 512);
	end_blocks(512);
	return shelve(9);
}

TEST(an_entry_has_a_name_that_prints_and_data_past_the_directory)
{
	static const struct {
		const char *path;
		unsigned size, first_block;
		const char *format;
	} cases[] = {
		{ " ~", 1, 25, "tp" },	{ "\37a", 1, 25, "none" }, { "a\177", 1, 25, "none" },
		{ "a", 1, 24, "none" }, { "a", 0, 25, "none" },	   { "", 1, 25, "none" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		block("boot");
		entry(cases[i].path, 0644, cases[i].size, cases[i].first_block);
		SAME(finish(25, 1), cases[i].format);
	}
}
END_TEST

TEST(a_free_entry_may_hold_anything_and_an_empty_file_lie_anywhere)
{
	block("boot");
	entry("", 0644, 1, 1);
	memcpy(draft.data + 512, (uint8_t[]){ 0, 1, 0, 0xFF }, 4); /* which adds up to zero */
	entry("empty", 0644, 0, 0);
	draft_pad((size_t)62 * 512);
	entry("last", 0644, 1, 63);
	shelf_settings.format = archive_format_named("tp");
	finish(63, 1);
	SAME(names(), "empty last");
	SAME(notes(), "");
	EQUAL(strlen(leftover()) / 2, 512);
}
END_TEST

TEST(the_first_block_of_the_directory_must_have_many_more_files_than_faults)
{
	for (unsigned files = 2; files <= 3; files++) {
		block("boot");
		for (unsigned i = 0; i < files; i++)
			entry("a", 0644, 1, 25);
		entry("b", 0644, 1, 1);
		draft_pad(512);
		entry("c", 0644, 1, 25);
		SAME(finish(25, 1), files == 3 ? "tp" : "none");
	}
}
END_TEST

TEST(a_magnetic_tape_has_room_for_496_files)
{
	block("boot");
	for (unsigned i = 1; i <= 496; i++)
		entry(text("%u", i), 0644, 1, 63);
	finish(63, 1);
	SAME(ready("496"), "A");
	SAME(notes(), "");
}
END_TEST

TEST(the_boot_program_and_blocks_of_no_file_are_left_over_in_their_order)
{
	buffer_fill(&draft, 'Z', 512);
	entry("d", 0644, 1, 66);
	entry("a", 0644, 1, 63);
	entry("f", 0644, 512, 68);
	finish(63, 7);

	const char *kept = leftover();

	EQUAL(strlen(kept) / 2, 2560);
	EQUAL(strspn(kept, "5a") / 2, 512);
	for (size_t i = 0; i < 5; i++)
		SAME(text("%.2s", kept + 1024 * i), text("%02x", "ZBCEG"[i]));
}
END_TEST

TEST(a_file_is_good_up_to_the_end_of_a_short_block)
{
	block("boot");
	entry("a", 0644, 600, 25);
	draft_pad((size_t)25 * 512);
	buffer_puts(&draft, "short");
	end_blocks(512);
	block("shifted");
	shelve(9);
	SAME(ready("a"), "short<EIO>");
	EQUAL(strlen(leftover()) / 2, 1024);
}
END_TEST
