#include <zlib.h>

#include "tests/formats/archives/shelf.h"

enum { BLOCK = 2048, GROUP = 3, MOST_BLOCKS = 24 };
enum { FIXED = 1, VARIABLE, VFC, STREAM, STREAM_LF, STREAM_CR, INDEXED = 0x20 };
enum { FORTRAN = 1, LINES = 2, PRINT = 4, WITHIN_BLOCKS = 8 };

static uint8_t blocks[MOST_BLOCKS][BLOCK];
static size_t count, used;
static bool without_crc;

static void seal(unsigned application)
{
	uint8_t *block = blocks[count++];
	unsigned crc = 0;

	le16enc(block, 256);
	le16enc(block + 6, (uint16_t)application);
	le32enc(block + 8, (uint32_t)count);
	le32enc(block + 40, BLOCK);
	block[44] = without_crc;
	for (size_t i = 0; i < 256; i++) {
		crc ^= block[i];
		for (unsigned bit = 0; bit < 8; bit++)
			crc = crc & 1 ? crc >> 1 ^ 0xA001 : crc >> 1;
	}
	le32enc(block + 36, without_crc ? 0 : (uint32_t)crc32(0, block, BLOCK));
	le16enc(block + 254, (uint16_t)crc);
}

static void close_block(bool last)
{
	seal(1);
	used = 0;
	if (count % (GROUP + 1) != GROUP && !last)
		return;
	for (size_t i = count - count % (GROUP + 1); i < count; i++)
		for (size_t at = 256; at < BLOCK; at++)
			blocks[count][at] ^= blocks[i][at];
	seal(2);
}

/* Makes a record of the draft. */
static void record(unsigned type, uint32_t address)
{
	if (256 + used + 16 + draft.size > BLOCK)
		close_block(false);

	uint8_t *start = blocks[count] + 256 + used;

	le16enc(start, (uint16_t)draft.size);
	le16enc(start + 2, (uint16_t)type);
	le32enc(start + 8, address);
	memcpy(start + 16, draft.data, draft.size);
	used += 16 + draft.size;
	buffer_clear(&draft);
}

static void summary(void)
{
	memset(blocks, 0, sizeof(blocks));
	count = used = 0;
	draft_hex("0101 0200 0e00 0300");
	record(1, 0);
}

static void attributes(const char *name, unsigned type, unsigned control, unsigned size,
		       size_t length)
{
	draft_hex("0101");
	draft_le(strlen(name), 2);
	draft_le(42, 2);
	draft_text("ascii", name, 0);
	draft_hex(strstr(name, ".DIR") ? "0400 3300 00200000" : "0400 3300 00000000");
	draft_hex("1000 3400");
	draft_le(type | control << 8 | size << 16, 8);
	draft_le((length / 512 + 1) << 16, 4);
	draft_le(length % 512, 4);
	/* Created, but never revised: noon on day 46125. */
	draft_hex("0800 3700 0000000000000000 0800 3600");
	draft_le((UINT64_C(46125) * 86400 + 43200) * 10000000, 8);
	record(3, 0);
}

static void file(const char *name, unsigned type, unsigned control, unsigned size,
		 const char *bytes, size_t length)
{
	attributes(name, type, control, size, length);
	for (size_t at = 0; at < length; at += 512) {
		buffer_append(&draft, bytes + at, length - at < 512 ? length - at : 512);
		buffer_fill(&draft, '?', 512 - draft.size);
		record(4, (uint32_t)(at / 512 + 1));
	}
}

#define FILE_OF(name, type, control, size, bytes)                                                  \
	file(name, type, control, size, bytes, sizeof(bytes) - 1)

/*
 * Each block is kept, or by its letter in `fates` missing, wrong, flagged, short, headless, or
 * flagged and then written again.
 */
static const char *write_out(const char *fates)
{
	for (size_t i = 0; i < count; i++) {
		const int fate = i < strlen(fates) ? fates[i] : '.';

		buffer_append(&draft, blocks[i], fate == 's' ? 1000 : BLOCK);
		draft.data[900] ^= strchr("wfa", fate) != NULL;
		draft.data[9] ^= fate == 'h';
		if (fate == 'm')
			buffer_clear(&draft);
		if (fate == 'f' || fate == 'a')
			end_bad_block();
		buffer_append(&draft, blocks[i], fate == 'a' ? BLOCK : 0);
		end_block();
	}
	return shelve(9);
}

static const char *finish(void)
{
	close_block(true);
	return write_out("");
}

TEST(names_have_directories_and_versions)
{
	summary();
	FILE_OF("[000000]000000.DIR;1", VARIABLE, 8, 0, "??");
	FILE_OF("[000000]EMPTY.DIR;1", VARIABLE, 8, 0, "??");
	FILE_OF("[A.B]X.COM;3", STREAM_LF, LINES, 0, "3\n");
	FILE_OF("[000000.A.B]X.COM;2", STREAM_LF, LINES, 0, "2\n");
	FILE_OF("[]MAKEFILE.;1", STREAM_LF, LINES, 0, "");
	FILE_OF("[a^.b]c^_d^.e.f;1", STREAM_LF, LINES, 0, "");
	attributes("[]PAGEFILE.SYS;1", FIXED, 0, 512, 9000);
	attributes("[]CUT.TXT;1", STREAM, LINES, 0, 9000);
	SAME(finish(), "vms-backup");
	SAME(names(), "EMPTY/ A/ A/B/ A/B/X.COM A/B/X.COM;2 MAKEFILE a.b/ a.b/c d.e.f PAGEFILE.SYS "
		      "CUT.TXT!");
	SAME(tape_name("A/B/X.COM"), "[A.B]X.COM;3");
	SAME(ready("A/B/X.COM"), "3\n");
	SAME(date_text("EMPTY"), "1985-03-01 12:00:00");
	SAME(date_text(""), "1985-03-01 12:00:00");
	HAS(notes(), "PAGEFILE.SYS;1 was saved without its data");
	SAME(ready("PAGEFILE.SYS"), "");
	SAME(leftover(), "");
}
END_TEST

TEST(records_become_lines)
{
	char skips[516] = "\1\0A\0\xFF\xFF";

	memcpy(skips + 512, (char[]){ 1, 0, 'B' }, 3);
	summary();
	FILE_OF("VAR", VARIABLE, LINES, 0, "\3\0ONE?\0\0\4\0TWO ");
	FILE_OF("VFC", VFC, PRINT, 0, "\5\0\1\x8DONE?\2\0\1\x8D");
	FILE_OF("FIX", FIXED, LINES, 3, "ONE?TWO?");
	FILE_OF("STM", STREAM, LINES, 0, "ONE\r\nTWO\r\n");
	FILE_OF("CR", STREAM_CR, LINES, 0, "ONE\r\rTWO\r");
	FILE_OF("FOR", VARIABLE, FORTRAN, 0, "\2\0001A\2\0+_\2\0000B\2\0 C\2\0-D");
	FILE_OF("MEM", VARIABLE, 0, 0, "\3\0A\r\n?\1\0B?");
	FILE_OF("RAW", FIXED, 0, 512, "AS\r\nIT IS\0");
	FILE_OF("IDX", INDEXED | STREAM, LINES, 0, "A\r\n");
	FILE_OF("ODD", VARIABLE, LINES, 0, "\1\0A?\11\0B");
	file("SKIP", VARIABLE, LINES | WITHIN_BLOCKS, 0, skips, 515);
	file("BLK", FIXED, LINES | WITHIN_BLOCKS, 300, text("%-300s%212s%-300s", "A", "?", "B"),
	     812);
	finish();
	SAME(ready("VAR"), "ONE\n\nTWO\n");
	SAME(original("VAR"), "03004f4e453f0000040054574f20");
	SAME(ready("VFC"), "ONE\n\n");
	SAME(ready("FIX"), "ONE\nTWO\n");
	SAME(ready("STM"), "ONE\nTWO\n");
	SAME(ready("CR"), "ONE\n\nTWO\n");
	SAME(ready("FOR"), "\fA\r_\n\nB\nC\n\n\nD\n");
	SAME(ready("MEM"), "A\nB\n");
	SAME(ready("RAW"), "AS\r\nIT IS");
	SAME(ready("IDX"), "A\r\n");
	EQUAL(bytes_of("ODD", GUISE_READY)->size, 7);
	SAME(ready("SKIP"), "A\nB\n");
	SAME(ready("BLK"), "A\nB\n");
}
END_TEST

static char letters[3][4608];

/* Three files in ten data blocks: three groups of three, and a group of one. */
static void three_files(void)
{
	summary();
	for (size_t i = 0; i < COUNT(letters); i++) {
		for (size_t at = 0; at < sizeof(letters[i]); at++)
			letters[i][at] = (char)('a' + roll(26));
		file(text("%zu", i), STREAM_LF, LINES, 0, letters[i], sizeof(letters[i]));
	}
	attributes("PAD", STREAM_LF, LINES, 0, 0);
	close_block(false);
	FILE_OF("LAST", STREAM_LF, LINES, 0, "END\n");
	close_block(true);
	EQUAL(count, 14);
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
	for (size_t block = 0; block < count; block++) {
		const char fate = "mwfsh"[block % 5], other = "mwfsh"[(block + 2) % 5];

		for (const char *each = (char[]){ fate, other, 0 }; *each; each++) {
			SAME(write_out(text("%.*s%c", (int)block, "..............", *each)),
			     "vms-backup");
			check_whole();
			EQUAL(strstr(notes(), text("block %zu of the saveset was rebuilt",
						   block + 1)) != NULL,
			      block % 4 != 3 && block != 13);
		}
	}
	write_out(".w..m....f..s");
	check_whole();
}
END_TEST

TEST(two_bad_blocks_in_a_group_cost_only_their_members)
{
	three_files();
	write_out(".ww");
	SAME(names(), "0! 1 2 PAD LAST");
	SAME(ready("0"), text("%.1536s<EIO>", letters[0]));
	HAS(notes(), "2: the block is bad, and cannot be rebuilt");
	write_out(".m.m");
	SAME(names(), "0! 1 2 PAD LAST");
	ck_assert(memcmp(bytes_of("0", GUISE_ORIGINAL)->data + 3072, letters[0] + 3072, 1536) == 0);
	SAME(notes(), "2: blocks are missing before this one\n");
}
END_TEST

TEST(data_whose_name_is_lost_is_not_given_to_the_file_before)
{
	three_files();
	write_out("..mmm");
	SAME(names(), "0! 2 PAD LAST");
	EQUAL(bytes_of("0", GUISE_ORIGINAL)->data[4000], 0);
	EQUAL(strlen(leftover()), 2 * sizeof(letters[1]));
}
END_TEST

TEST(a_block_that_was_written_again_needs_no_group)
{
	three_files();
	write_out("aaa");
	check_whole();
	HAS(notes(), "3: a bad block was written again");
}
END_TEST

TEST(a_saveset_may_lack_crcs_be_empty_follow_another_or_be_cut_anyhow)
{
	without_crc = true;
	three_files();
	without_crc = false;
	buffer_append(&draft, blocks, count * BLOCK);
	end_blocks(700);
	SAME(shelve(9), "vms-backup");
	check_whole();
	buffer_append(&draft, blocks, count * BLOCK);
	end_blocks(BLOCK);
	summary();
	FILE_OF("MORE", STREAM_LF, LINES, 0, "");
	finish();
	SAME(names(), "0 1 2 PAD LAST MORE");
	SAME(notes(), "");
	summary();
	SAME(finish(), "vms-backup");
	SAME(names(), "");
}
END_TEST

TEST(a_rebuilt_block_is_noted_where_it_stands_or_at_the_one_after_the_gap)
{
	three_files();
	write_out(".w");
	HAS(notes(), "2: block 2 of the saveset was rebuilt");
	write_out(".....m");
	HAS(notes(), "6: block 6 of the saveset was rebuilt");
}
END_TEST

TEST(a_short_first_block_is_damage_and_not_another_block_size)
{
	three_files();
	write_out("s....s");
	check_whole();
}
END_TEST

TEST(what_terminals_leave_in_text_does_not_make_it_binary)
{
	summary();
	FILE_OF("BELL", STREAM, LINES, 0, "a\a\a\r\n");
	FILE_OF("OVERSTRUCK", STREAM, LINES, 0, "a\b\b\r\n");
	FILE_OF("TABBED", STREAM, LINES, 0, "a\v\v\r\n");
	FILE_OF("ESCAPES", STREAM, LINES, 0, "a\x1b\x1b\r\n");
	FILE_OF("NOISE", STREAM, LINES, 0, "a\x01\x01\r\n");
	finish();
	SAME(ready("BELL"), "a␇␇\n");
	SAME(ready("OVERSTRUCK"), "a␈␈\n");
	SAME(ready("TABBED"), "a␋␋\n");
	SAME(ready("ESCAPES"), "a␛␛\n");
	SAME(ready("NOISE"), "a\x01\x01\r\n");
}
END_TEST
