#include "tests/formats/archives/dec/savesets.h"

static char letters[3][4608];

/* Three files in ten data blocks: three groups of three, and a group of one. */
static void three_files(void)
{
	vms_summary();
	for (size_t i = 0; i < COUNT(letters); i++) {
		for (size_t at = 0; at < sizeof(letters[i]); at++)
			letters[i][at] = (char)('a' + roll(26));
		vms_file(text("%zu", i), STREAM_LF, LINES, 0, letters[i], sizeof(letters[i]));
	}
	vms_attributes("PAD", STREAM_LF, LINES, 0, 0);
	vms_close_block(false);
	VMS_FILE("LAST", STREAM_LF, LINES, 0, "END\n");
	vms_close_block(true);
	EQUAL(vms_count, 14);
}

static void check_whole(void)
{
	SAME(names(), "0 1 2 PAD LAST");
	for (size_t i = 0; i < COUNT(letters); i++)
		SAME(ready(text("%zu", i)), text("%.4608s", letters[i]));
	SAME(ready("LAST"), "END\n");
}

TEST(any_one_block_of_a_group_can_be_lost_in_any_way)
{
	three_files();
	for (size_t block = 0; block < vms_count; block++) {
		const char fate = "mwfsh"[block % 5], other = "mwfsh"[(block + 2) % 5];

		for (const char *each = (char[]){ fate, other, 0 }; *each; each++) {
			SAME(vms_write(text("%.*s%c", (int)block, "..............", *each)),
			     "vms-backup");
			check_whole();
			EQUAL(strstr(notes(), text("block %zu of the saveset was rebuilt",
						   block + 1)) != NULL,
			      block % 4 != 3 && block != 13);
		}
	}
	vms_write(".w..m....f..s");
	check_whole();
}
END_TEST

TEST(two_bad_blocks_in_a_group_cost_only_their_members)
{
	three_files();
	vms_write(".ww");
	SAME(names(), "0! 1 2 PAD LAST");
	SAME(ready("0"), text("%.1536s<EIO>", letters[0]));
	HAS(notes(), "2: the block is bad, and cannot be rebuilt");
	vms_write(".m.m");
	SAME(names(), "0! 1 2 PAD LAST");
	ck_assert(memcmp(bytes_of("0", GUISE_ORIGINAL)->data + 3072, letters[0] + 3072, 1536) == 0);
	SAME(notes(), "2: blocks are missing before this one\n");
}
END_TEST

TEST(data_whose_name_is_lost_is_not_given_to_the_file_before)
{
	three_files();
	vms_write("..mmm");
	SAME(names(), "0! 2 PAD LAST");
	EQUAL(bytes_of("0", GUISE_ORIGINAL)->data[4000], 0);
	EQUAL(strlen(leftover()), 2 * sizeof(letters[1]));
}
END_TEST

TEST(a_block_that_was_written_again_needs_no_group)
{
	three_files();
	vms_write("aaa");
	check_whole();
	HAS(notes(), "3: a bad block was written again");
}
END_TEST

TEST(a_saveset_may_lack_crcs_be_empty_follow_another_or_be_cut_anyhow)
{
	three_files();
	for (size_t i = 0; i < vms_count; i++) {
		le32enc(vms_blocks[i] + 36, 0);
		le16enc(vms_blocks[i] + 254, 0);
	}
	buffer_append(&draft, vms_blocks, vms_count * VMS_BLOCK);
	end_blocks(700);
	SAME(shelve(9), "vms-backup");
	check_whole();
	buffer_append(&draft, vms_blocks, vms_count * VMS_BLOCK);
	end_blocks(VMS_BLOCK);
	vms_summary();
	VMS_FILE("MORE", STREAM_LF, LINES, 0, "");
	vms_finish();
	SAME(names(), "0 1 2 PAD LAST MORE");
	SAME(notes(), "");
	vms_summary();
	SAME(vms_finish(), "vms-backup");
	SAME(names(), "");
}
END_TEST

TEST(a_rebuilt_block_is_noted_where_it_stands_or_at_the_one_after_the_gap)
{
	three_files();
	vms_write(".w");
	HAS(notes(), "2: block 2 of the saveset was rebuilt");
	vms_write(".....m");
	HAS(notes(), "6: block 6 of the saveset was rebuilt");
}
END_TEST

TEST(a_short_first_block_is_damage_and_not_another_block_size)
{
	three_files();
	vms_write("s....s");
	check_whole();
}
END_TEST

/* Changes a field of a block, as the program that wrote it might have. */
static void rewrite(size_t block, size_t at, uint32_t value)
{
	le32enc(vms_blocks[block] + at, value);
	vms_seal(vms_blocks[block]);
}

static void one_file(const char *name)
{
	vms_summary();
	VMS_FILE(name, STREAM_LF, LINES, 0, "TEXT\n");
	vms_close_block(true);
}

static void draft_saveset(void)
{
	buffer_append(&draft, vms_blocks, vms_count * VMS_BLOCK);
}

TEST(a_saveset_is_known_by_the_header_of_a_data_block)
{
	static const struct {
		size_t at;
		uint32_t value;
		const char *format;
	} cases[] = {
		{ 0, 257, "none" },    { 4, 2 << 16, "none" }, { 4, 3 << 16, "none" },
		{ 8, 0, "none" },      { 40, 256, "none" },    { 40, 65535, "vms-backup" },
		{ 40, 65536, "none" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		one_file("A");
		rewrite(0, cases[i].at, cases[i].value);
		SAME(vms_write(""), cases[i].format);
	}
	three_files();
	SAME(vms_write("hh"), "vms-backup");
	SAME(vms_write("hhhm"), "none");
}
END_TEST

TEST(a_data_block_may_say_that_it_has_no_crc_but_an_xor_block_is_not_believed)
{
	for (size_t block = 1; block <= 3; block += 2) {
		three_files();
		rewrite(block, 44, 1);
		vms_blocks[block][VMS_BLOCK - 1] ^= 1;
		vms_write(block == 1 ? "" : ".m");
		SAME(notes(), block == 1 ? "" : "2: blocks are missing before this one\n");
	}
}
END_TEST

TEST(a_rebuilt_block_must_pass_its_crc_or_at_least_be_made_of_records)
{
	three_files();
	rewrite(3, 900, 0);
	vms_write(".w");
	SAME(notes(), "2: the block is bad, and cannot be rebuilt from its XOR group\n");
	rewrite(3, 256, 0xFFFF);
	vms_write(".m");
	SAME(notes(), "2: blocks are missing before this one\n");
}
END_TEST

TEST(nothing_is_rebuilt_from_a_bad_block_or_a_group_that_is_cut_off)
{
	three_files();
	vms_write(".mw");
	SAME(names(), "0! 1 2 PAD LAST");
	HAS(notes(), "2: blocks are missing before this one\n");
	vms_count = 3;
	vms_write(".m");
	SAME(notes(), "2: blocks are missing before this one\n");
}
END_TEST

TEST(a_group_may_have_a_hundred_blocks)
{
	vms_group = 100;
	vms_summary();
	for (size_t i = 0; i < 99; i++)
		vms_close_block(false);
	VMS_FILE("A", STREAM_LF, LINES, 0, "TEXT\n");
	vms_close_block(false);
	vms_group = 3;
	vms_write(text("%099dm", 0));
	SAME(ready("A"), "TEXT\n");
}
END_TEST

TEST(a_later_reel_starts_with_any_number_and_may_be_mended_too)
{
	three_files();
	for (size_t i = 0; i < vms_count; i++)
		rewrite(i, 8, (uint32_t)(4001 + i));
	vms_write(".w");
	check_whole();
	SAME(notes(), "1: blocks are missing before this one\n"
		      "2: block 4002 of the saveset was rebuilt from its XOR group\n");
}
END_TEST

TEST(savesets_that_follow_one_another_keep_their_order)
{
	for (const char *name = "ABC"; *name; name++) {
		one_file(text("%c", *name));
		draft_saveset();
		end_blocks(VMS_BLOCK);
	}
	shelve(9);
	SAME(names(), "A B C");
	SAME(notes(), "");
}
END_TEST

TEST(a_block_that_repeats_a_number_is_kept_unless_it_repeats_the_contents)
{
	for (const char *second = "AB"; *second; second++) {
		struct buffer first = { 0 };

		one_file("A");
		buffer_append(&first, vms_blocks[0], VMS_BLOCK);
		one_file(text("%c", *second));
		buffer_append(&draft, first.data, first.size);
		buffer_free(&first);
		draft_saveset();
		end_blocks(VMS_BLOCK);
		shelve(9);
		SAME(names(), "A");
		SAME(notes(), *second == 'A' ? ""
					     : "2: the block has the number of an earlier one, and "
					       "other contents\n");
		EQUAL(strlen(leftover()) / 2, *second == 'A' ? 0 : VMS_BLOCK);
	}
}
END_TEST

TEST(of_several_bad_copies_the_first_is_shown)
{
	for (const char *name = "ABC"; *name; name++) {
		one_file(text("%c", *name));
		buffer_append(&draft, vms_blocks[0], VMS_BLOCK);
		end_bad_block();
	}
	shelve(9);
	SAME(names(), "A!");
	SAME(notes(), "1: the block is bad, and cannot be rebuilt from its XOR group\n");
}
END_TEST

TEST(short_blocks_after_a_whole_one_cost_only_their_members)
{
	three_files();
	vms_write(".ss");
	SAME(names(), "0! 2 PAD LAST");
}
END_TEST

TEST(a_saveset_in_blocks_of_another_size_is_read_up_to_where_it_is_cut)
{
	three_files();
	draft_saveset();
	draft.size = VMS_BLOCK + 256;
	end_blocks(700);
	shelve(9);
	SAME(names(), "0!");
	SAME(ready("0"), text("%.1536s<EIO>", letters[0]));
	SAME(notes(), "3: the block is bad, and cannot be rebuilt from its XOR group\n");
}
END_TEST
