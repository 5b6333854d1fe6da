#include "tests/formats/archives/dec/words.h"

#define LAST	    UINT64_C(0400000000000)
#define NO_CHECKSUM UINT64_C(0100000000000)
#define FIRST	    UINT64_C(0040000000000)

static uint64_t record[544];
static uint64_t sequence;

static void start(unsigned type, uint64_t flags)
{
	memset(record, 0, sizeof(record));
	record[0] = type;
	record[1] = ++sequence;
	record[3] = flags;
}

static void seal(void)
{
	uint64_t sum = 0;

	record[4] = 0;
	for (size_t i = 0; i < COUNT(record); i++) {
		sum = (sum + record[i]) & ONES;
		sum = (sum << 1 | sum >> 35) & ONES;
	}
	record[4] = record[3] & NO_CHECKSUM ? 0 : sum;
}

static void emit(void)
{
	seal();
	draft_words(record, COUNT(record));
	end_block();
}

static void saveset_start(void)
{
	sequence = 0;
	start(2, 0);
	emit();
}

/* `parts` is a type, as one character, and a text, for each; with bars between. */
static void header(const char *parts, uint64_t length, unsigned byte_size, const char *data)
{
	uint64_t *word = record + 33;
	char *rest = text("%s", parts);

	start(4, FIRST | (data ? LAST : 0));
	record[6] = 256;
	record[32] = HALVES(1, 128);
	for (const char *part; (part = strsep(&rest, "|"));) {
		*word = HALVES(*part, pack_ascii(word + 1, part + 1) + 1);
		word += *word & 0777777;
	}
	record[160] = HALVES(2, 128);
	record[163] = NOON;
	record[166] = length;
	record[167] = byte_size;
	if (data)
		record[5] = pack_ascii(record + 288, data);
}

static void page(unsigned number, uint64_t flags)
{
	start(4, flags);
	record[5] = 512;
	record[13] = (uint64_t)number * 512;
	for (size_t i = 0; i < 512; i++)
		record[32 + i] = 2 * number + 1;
}

static void small_file(const char *parts)
{
	header(parts, 4, 7, "OK\r\n");
	emit();
}

/* A header and three pages, each by `fate`: kept, missing, short, wrong, or wrongly numbered. */
static void large_file(const char *parts, const char *fate)
{
	header(parts, 1536, 36, NULL);
	for (unsigned i = 0; i < 4; i++) {
		if (i > 0)
			page(i - 1, i == 3 ? LAST : 0);
		seal();
		record[300] ^= fate[i] == 'w';
		record[1] ^= fate[i] == 'n' ? 0700 : 0;
		draft_words(record, fate[i] == 'm' ? 0 : COUNT(record) - (fate[i] == 's'));
		end_block();
	}
}

TEST(a_backup_has_devices_and_directories_and_an_interchange_tape_none)
{
	saveset_start();
	header("\1DSKB|\2K10|\3ANN|\04076_5|\41KERMIT", 7, 7, "HELLO\r\nXYZ");
	emit();
	small_file("\2BARE");
	small_file("\2GEN|\3X|\00513");
	small_file("\2GEN|\3X|\00512");
	small_file("\2A_B");
	start(3, 0);
	emit();
	SAME(shelve(9), "tops10-backup");
	SAME(names(),
	     "DSKB/ DSKB/76,5/ DSKB/76,5/KERMIT/ DSKB/76,5/KERMIT/K10.ANN BARE GEN.X GEN.X;12 A_B");
	SAME(tape_name("DSKB/76,5/KERMIT/K10.ANN"), "DSKB:[76,5,KERMIT]K10.ANN");
	SAME(tape_name("GEN.X;12"), "GEN.X.12");
	SAME(ready("DSKB/76,5/KERMIT/K10.ANN"), "HELLO\n");
	SAME(date_text("BARE"), "1985-03-01 12:00:00");
	SAME(notes(), "");
	SAME(leftover(), "");
}
END_TEST

TEST(text_is_told_by_content_and_loses_its_line_numbers)
{
	saveset_start();
	header("\2SOS", 6, 36, "00100\tA\tB\r\n");
	pack_ascii(record + 291, "     \r\f");
	record[288] |= 1;
	record[291] |= 1;
	pack_ascii(record + 293, "END");
	record[5] = 6;
	emit();
	header("\2REL", 5, 7, "ABCDE");
	record[288] |= 1;
	emit();
	header("\2BYTES", 5, 8, "ABCDEFGHIJKLMNO");
	emit();
	shelve(9);
	SAME(ready("SOS"), "A\tB\n\r\fEND");
	SAME(original("REL"), "830a1c480b");
	EQUAL(bytes_of("REL", GUISE_READY)->data[4], 0x0b);
	SAME(ready("BYTES"), "ABCDEFGHIJ");
}
END_TEST

TEST(every_packing_gives_the_same_words)
{
	for (unsigned packing = 0; packing < 4; packing++) {
		header("\2A", 5, 7, "ABCDE");
		seal();
		for (size_t i = 0; i < COUNT(record); i++) {
			const uint64_t word = record[i];

			for (int shift = 30; packing == 0 && shift >= 0; shift -= 6)
				draft_be(word >> shift & 077, 1);
			for (int shift = 29; packing == 1 && shift > 0; shift -= 7)
				draft_be((word >> shift & 0177) |
						 (shift == 1 ? (word & 1) << 7 : 0),
					 1);
			if (packing == 2)
				draft_be(i % 2 ? (record[i - 1] & 15) << 36 | word : word >> 4,
					 4 + i % 2);
			if (packing == 3)
				draft_be(word >> 4 << 8 | (word & 077), 5);
		}
		SAME(shelve(packing == 0 ? 7 : 9), "tops10-backup");
		SAME(original("A"), "830a1c480a");
	}
}
END_TEST

TEST(records_may_lack_checksums_and_share_a_block)
{
	start(2, NO_CHECKSUM);
	draft_words(record, COUNT(record));
	header("\2A", 2, 7, "HI");
	record[3] |= NO_CHECKSUM;
	emit();
	SAME(shelve(9), "tops10-backup");
	SAME(ready("A"), "HI");
}
END_TEST

TEST(damage_costs_the_member_that_it_touches)
{
	saveset_start();
	large_file("\2WHOLE", "kkkk");
	large_file("\2WRONG", "kkwk");
	large_file("\2GAP", "kkmk");
	large_file("\2NUMBER", "kknk");
	large_file("\2SHORT", "kksk");
	small_file("\2FINE");
	large_file("\2CUT", "kkkm");
	shelve(9);
	SAME(names(), "WHOLE WRONG! GAP! NUMBER! SHORT! FINE CUT!");
	EQUAL(bytes_of("WHOLE", GUISE_ORIGINAL)->data[7679], 5);
	for (const char **name = (const char *[]){ "WRONG", "GAP", "NUMBER", "SHORT", NULL }; *name;
	     name++) {
		SAME(original(*name) + (size_t)2 * 2555, "0000000001<EIO>");
		EQUAL(bytes_of(*name, GUISE_ORIGINAL)->size, 7680);
		EQUAL(bytes_of(*name, GUISE_ORIGINAL)->data[5124], 5);
	}
	SAME(notes(), "8: a record fails its checksum\n"
		      "12: records are missing before this one\n"
		      "15: a record fails its checksum\n"
		      "16: records are missing before this one\n"
		      "19: the block is no whole record\n"
		      "20: records are missing before this one\n");
}
END_TEST

TEST(pages_whose_header_is_lost_are_not_given_to_the_file_before)
{
	saveset_start();
	large_file("\2A", "kkmm");
	large_file("\2B", "mmkk");
	shelve(9);
	SAME(names(), "A!");
	EQUAL(bytes_of("A", GUISE_ORIGINAL)->data[2564], 0);
	EQUAL(strlen(leftover()), (size_t)2 * 5120);
}
END_TEST

TEST(of_a_record_written_twice_the_good_copy_is_used_once)
{
	saveset_start();
	header("\2A", 2, 7, "NO");
	seal();
	draft_words(record, COUNT(record));
	end_bad_block();
	sequence--;
	small_file("\2A");
	emit();
	shelve(9);
	SAME(names(), "A");
	SAME(ready("A"), "OK\n");
	SAME(notes(), "2: a bad record was written again; the copy is used\n");
}
END_TEST

TEST(a_block_of_several_records_may_be_written_twice)
{
	saveset_start();
	for (unsigned copy = 0; copy < 2; copy++) {
		sequence = 1;
		for (const char *name = "AB"; *name; name++) {
			header(text("\2%c", *name), 2, 7, "HI");
			seal();
			draft_words(record, COUNT(record));
		}
		end_block();
	}
	sequence = 1;
	small_file("\2C");
	shelve(9);
	SAME(names(), "A B C");
}
END_TEST

TEST(a_header_that_makes_no_sense_is_kept_as_a_leftover)
{
	start(9, 0);
	emit();
	small_file("\2A");
	header("\2B", 1, 7, "B");
	record[5] = 257;
	emit();
	header("\2BARE", 0, 0, "NO ATTRIBUTES");
	record[160] = 0;
	emit();
	SAME(shelve(9), "tops10-backup");
	SAME(names(), "A BARE");
	SAME(ready("BARE"), "NO ATTRIBUTES");
	SAME(date_text("BARE"), "none");
	EQUAL(strlen(leftover()), (size_t)4 * 2720);
	buffer_fill(&draft, 0, 2720);
	SAME(shelve(9), "none");
}
END_TEST

TEST(a_tape_may_start_with_any_known_record_or_one_block_that_is_none)
{
	for (unsigned type = 0; type <= 9; type++) {
		start(type, 0);
		emit();
		SAME(shelve(9), type >= 1 && type <= 8 ? "tops10-backup" : "none");
	}
	buffer_fill(&draft, 1, (size_t)2 * 2720);
	end_blocks(2720);
	saveset_start();
	SAME(shelve(9), "none");
}
END_TEST

TEST(attributes_count_only_if_they_reach_the_byte_size)
{
	saveset_start();
	for (unsigned words = 6; words <= 7; words++) {
		header("\2A", 2, 7, "HI THERE");
		record[160] = HALVES(2, 1 + words);
		emit();
	}
	shelve(9);
	SAME(ready("A"), "HI THERE");
	SAME(ready("A~2"), "HI");
}
END_TEST

TEST(an_item_of_one_word_is_empty_and_no_end_of_the_chain)
{
	saveset_start();
	header("\7|\2A", 2, 7, "HI");
	record[33] = record[34] = HALVES(7, 1);
	emit();
	shelve(9);
	SAME(names(), "A");
}
END_TEST

static void file_of_unknown_length(const char *parts)
{
	header(parts, 0, 0, NULL);
	record[160] = 0;
	emit();
	page(0, 0);
	emit();
}

TEST(a_file_of_unknown_length_is_whole_only_with_its_last_record)
{
	saveset_start();
	file_of_unknown_length("\2A");
	file_of_unknown_length("\2B");
	page(1, LAST);
	emit();
	file_of_unknown_length("\2C");
	sequence += 2;
	page(1, LAST);
	emit();
	file_of_unknown_length("\2D");
	shelve(9);
	SAME(names(), "A! B C! D!");
	EQUAL(member_at("B")->size, 5120);
	SAME(original("D") + (size_t)2 * 2555, "0000000001<EIO>");
	EQUAL(strlen(leftover()) / 2, 2560);
}
END_TEST

TEST(an_offset_is_believed_only_in_a_sound_record_with_data)
{
	saveset_start();
	header("\2EMPTY-RECORD", 512, 36, NULL);
	record[13] = 100;
	emit();
	page(0, LAST);
	emit();
	header("\2ONE-WORD", 513, 36, NULL);
	emit();
	page(1, LAST);
	record[5] = 1;
	emit();
	header("\2BAD", 1024, 36, NULL);
	emit();
	page(0, 0);
	seal();
	record[13] = 100;
	draft_words(record, COUNT(record));
	page(1, LAST);
	emit();
	shelve(9);
	SAME(names(), "EMPTY-RECORD ONE-WORD! BAD!");
	EQUAL(bytes_of("ONE-WORD", GUISE_ORIGINAL)->data[2564], 3);
	EQUAL(bytes_of("BAD", GUISE_ORIGINAL)->data[2564], 3);
}
END_TEST
