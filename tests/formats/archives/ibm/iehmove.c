#include "tests/formats/archives/ibm/unloads.h"

enum { PARTITIONED = 0x0200, SEQUENTIAL = 0x4000, CARD = 80, BLOCK = 160 };

static struct buffer cards;

static void begin(unsigned organisation, unsigned recfm)
{
	draft_hex("004b 0e");
	draft_text("ebcdic", "THIS IS AN UNLOADED DATA SET PRODUCED BY", 75);
	draft_hex("00c5 00");
	draft_text("ebcdic", "MY.DATA", 44);
	buffer_fill(&draft, 0, 38);
	draft_be(organisation, 2);
	draft_be(recfm, 1);
	draft_hex("00 0c80 0004");
	buffer_fill(&draft, 0, 107);
}

static void entry(const char *name, const char *hex)
{
	const size_t start = draft.size;

	draft_hex("0000 c8 000000");
	draft_entry(name, hex);
	be16enc(draft.data + start, (uint16_t)(draft.size - start - 6));
}

static void block(const char *type, const char *data)
{
	draft_be(strlen(data), 2);
	draft_hex(type);
	draft_text("ebcdic", data, 0);
}

static void punch(void)
{
	draft_hex("0000 01");
	draft_pad(78);
	buffer_clear(&cards);
	for (size_t i = 0; i < draft.size / 78; i++) {
		buffer_append(&cards, (uint8_t[]){ (uint8_t)((i + 1) >> 8), (uint8_t)(i + 1) }, 2);
		buffer_append(&cards, draft.data + 78 * i, 78);
	}
	buffer_clear(&draft);
}

/* Cards count from 0 here, and `end` may lie past the last. */
static void write_cards(size_t first, size_t end)
{
	buffer_append(&draft, cards.data + first * CARD,
		      (end * CARD < cards.size ? end * CARD : cards.size) - first * CARD);
	end_blocks(BLOCK);
}

static void unload(void)
{
	punch();
	write_cards(0, cards.size);
	SAME(shelve(9), "iehmove");
}

TEST(each_entry_begins_a_member_and_aliases_share_its_address)
{
	begin(PARTITIONED, 0x90);
	entry("EARLY", "000003 80");
	entry("MAIN", "000003 0f" STATISTICS);
	block("d0 000002", "NOTE LIST");
	block("e0 000003", "ONE TWO ");
	block("e0 000004", "3   ");
	entry("EMPTY", "000006 00");
	entry("OTHER", "000007 00");
	block("e0 000007", "LAST");
	entry("LATE", "000003 80");
	unload();
	SAME(names(), "MAIN EARLY LATE OTHER EMPTY");
	SAME(ready("LATE"), "ONE\nTWO\n3\n");
	SAME(ready("OTHER"), "LAST\n");
	SAME(ready("EMPTY"), "");
	SAME(tape_name("MAIN"), "MY.DATA(MAIN)");
	SAME(date_text("MAIN"), "2021-03-08 23:55:26");
	SAME(notes(), "");
	SAME(leftover(), "");
}
END_TEST

TEST(a_sequential_data_set_is_one_file)
{
	begin(SEQUENTIAL, 0x50);
	draft_hex("000f 02 000f0000 00060000 c1c2 00050000 c3");
	block("04", "DUMMY");
	unload();
	SAME(names(), "MY.DATA");
	SAME(ready("MY.DATA"), "AB\nC\n");
	begin(SEQUENTIAL, 0xC0);
	block("02", "A BLOCK");
	block("82 000001", "IS A LINE");
	unload();
	SAME(ready("MY.DATA"), "A BLOCK\nIS A LINE\n");
}
END_TEST

TEST(sequence_numbers_wrap)
{
	begin(SEQUENTIAL, 0x90);
	for (int i = 0; i < 86; i++) {
		draft_hex("ea60 02");
		buffer_fill(&draft, 0xC1, 60000);
	}
	punch();
	buffer_append(&draft, cards.data, cards.size);
	end_blocks(32000);
	shelve(9);
	SAME(names(), "MY.DATA");
	EQUAL(member_at("MY.DATA")->size, 5160000);
}
END_TEST

/* A's first block ends on card 9, and its second on card 14, where B begins. B ends on card 19. */
static void three_members(void)
{
	begin(PARTITIONED, 0x90);
	entry("A", "000001 00");
	block("e0 000001", text("%-400s", "ONE"));
	block("e0 000002", text("%-400s", "TWO"));
	entry("B", "000004 00");
	block("e0 000004", text("%-400s", "BBBB"));
	entry("C", "000006 00");
	block("e0 000006", "CCCC");
	punch();
}

TEST(missing_cards_cost_only_the_members_on_them)
{
	static const struct {
		size_t first;
		const char *names, *a;
	} cases[] = {
		{ 6, "A! B C", "A" },
		{ 8, "A! B C", "A" },
		{ 14, "A! C", "A" },
		{ 16, "A B! C", "B" },
	};

	three_members();
	for (size_t i = 0; i < COUNT(cases); i++) {
		write_cards(0, cases[i].first);
		write_cards(cases[i].first + 2, 99);
		shelve(9);
		SAME(names(), cases[i].names);
		HAS(ready(cases[i].a), *cases[i].a == 'A' ? "ONE\n" : "BBBB\n");
		SAME(ready("C"), "CCCC\n");
		HAS(notes(), text("%zu: 2 cards are missing", cases[i].first / 2 + 1));
		EQUAL(*leftover() != 0, cases[i].first == 8 || cases[i].first == 14);
	}
}
END_TEST

TEST(a_member_whose_entry_is_lost_has_no_name)
{
	begin(PARTITIONED, 0x90);
	entry("A", "000001 00");
	block("e0 000001", text("%-156s", "ONE"));
	entry("B", "000004 00");
	block("e0 000004", text("%-400s", "BBBB"));
	entry("C", "000006 00");
	punch();
	write_cards(0, 6);
	write_cards(7, 99);
	shelve(9);
	SAME(names(), "A unnamed-000000! C");
}
END_TEST

TEST(a_sound_entry_may_be_padded_and_have_any_name)
{
	begin(PARTITIONED, 0x90);
	entry(" A", "000001 00 0000");
	block("e0 000001", "ONE ");
	unload();
	SAME(ready(" A"), "ONE\n");
}
END_TEST

TEST(an_entry_is_still_found_on_a_bad_card)
{
	three_members();
	write_cards(0, 14);
	buffer_append(&draft, cards.data + 14 * (size_t)CARD, BLOCK);
	draft.data[0] = draft.data[CARD] = 0x10;
	end_bad_block();
	write_cards(16, 99);
	shelve(9);
	SAME(names(), "A! B! C");
	ck_assert(!strstr(notes(), "cards are missing") && !strstr(notes(), "sequence"));
}
END_TEST

TEST(a_repeated_block_is_passed_over_and_a_stray_number_spoils_its_card)
{
	three_members();
	cards.data[16 * (size_t)CARD] = 0x10;
	write_cards(0, 8);
	write_cards(6, 99);
	shelve(9);
	SAME(names(), "A B! C");
	EQUAL(member_at("A")->size, 800);
	EQUAL(strlen(leftover()), 2 * (size_t)BLOCK);
	SAME(notes(), "10: a card is out of sequence\n");
}
END_TEST

TEST(a_cut_keeps_the_members_before_it)
{
	three_members();
	write_cards(0, 17);
	draft_hex("0012 c1");
	shelve(9);
	SAME(names(), "A B!");
	HAS(ready("B"), "BBBB\n");
	SAME(leftover(), "0012c1");
	SAME(notes(), "9: the unload is cut off before its end\n");
}
END_TEST

TEST(what_follows_the_last_card_is_kept)
{
	three_members();
	write_cards(0, 99);
	draft_hex("c1c2");
	shelve(9);
	SAME(names(), "A B C");
	SAME(leftover(), "c1c2");
}
END_TEST

TEST(an_unload_needs_its_banner_and_its_label)
{
	three_members();
	write_cards(0, 2);
	shelve(9);
	HAS(names(), "refused: it lacks the label");
	cards.data[1] = 2;
	write_cards(0, 99);
	SAME(shelve(9), "none");
}
END_TEST

TEST(a_missing_card_is_noticed_in_an_unblocked_unload)
{
	three_members();
	buffer_append(&draft, cards.data, 16 * (size_t)CARD);
	buffer_append(&draft, cards.data + 17 * (size_t)CARD, cards.size - 17 * (size_t)CARD);
	end_blocks(CARD);
	shelve(9);
	SAME(names(), "A B! C");
	SAME(notes(), "17: 1 card is missing before this one\n");
}
END_TEST

TEST(noise_between_records_is_kept_and_the_next_entry_is_found)
{
	/* The second looks like an entry, but no name begins with a blank. */
	static const char *const noise[] = { "ff", "ffffff000cc8000000404040404040404000000500" };

	for (size_t i = 0; i < COUNT(noise); i++) {
		begin(PARTITIONED, 0x90);
		entry("A", "000001 00");
		block("e0 000001", "ONE ");
		draft_hex(noise[i]);
		entry("B", "000004 00");
		block("e0 000004", "BBBB");
		unload();
		SAME(names(), "A! B");
		EQUAL(member_at("A")->size, 4 + 1);
		SAME(leftover(), noise[i]);
		SAME(notes(), "2: IEHMOVE's records break off here\n");
	}
}
END_TEST

TEST(an_entry_counts_if_its_last_byte_is_on_a_card_that_is_there)
{
	/* With 148 bytes in A's block, B's entry ends with card 6. */
	for (int size = 148; size <= 149; size++) {
		begin(PARTITIONED, 0x90);
		entry("A", "000001 00");
		block("e0 000001", text("%*s", size, ""));
		entry("B", "000004 00");
		block("e0 000004", text("%-400s", "BBBB"));
		punch();
		write_cards(0, 6);
		write_cards(7, 99);
		shelve(9);
		EQUAL(strstr(names(), "B") != NULL, size == 148);
	}
}
END_TEST

TEST(the_second_record_must_be_a_label_that_reaches_the_record_length)
{
	static const char *const cases[][2] = { { "005a 00", "MY.DATA!" },
						{ "0059 00", "refused" },
						{ "00c5 02", "refused" } };

	for (size_t i = 0; i < COUNT(cases); i++) {
		draft_hex(cases[i][0]);

		const struct buffer *head = lift_draft();

		begin(SEQUENTIAL | 0x0100, 0x90);
		memcpy(draft.data + 78, head->data, head->size);
		unload();
		HAS(names(), cases[i][1]);
	}
}
END_TEST
