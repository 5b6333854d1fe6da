#include "tests/formats/archives/shelf.h"

enum { BLOCK = 448 };

static void number(unsigned value, unsigned chars)
{
	while (chars-- > 0)
		draft_be((uint64_t)value >> 6 * chars & 077, 1);
}

/* With no name, it is the end of the directory. */
static void entry(const char *name, unsigned card)
{
	number((unsigned)strlen(name), 1);
	draft_text("bic", name, 0);
	number(card, 3);
}

static void end_directory_block(void)
{
	buffer_fill(&draft, 0, BLOCK - draft.size);
	end_block();
}

static void first_block(void)
{
	number(3, 8);
	entry("A", 1);
	entry("B", 3);
	end_directory_block();
}

static void directory(unsigned end)
{
	first_block();
	entry("C", 7);
	end_directory_block();
	entry("D", 12);
	entry("", end);
	end_directory_block();
}

/* Each card holds its own number. */
static void draft_cards(unsigned first)
{
	number(first, 8);
	for (unsigned card = first; card < first + 5; card++) {
		draft_text("bic", text("%u", card), 80);
		number(0, 8);
	}
}

static void cards(unsigned first)
{
	draft_cards(first);
	end_block();
}

static void all_cards(void)
{
	cards(1);
	cards(6);
	cards(11);
	SAME(shelve(7), "b5500-cast");
}

TEST(a_member_runs_to_the_first_card_of_the_next)
{
	directory(14);
	cards(1);
	cards(6);
	cards(11);
	cards(1);
	cards(6);
	cards(11);
	SAME(shelve(7), "b5500-cast");
	SAME(names(), "A B C D");
	SAME(ready("A"), "1\n2\n");
	SAME(ready("C"), "7\n8\n9\n10\n11\n");
	SAME(ready("D"), "12\n13\n");
	EQUAL(bytes_of("A", GUISE_ORIGINAL)->size, 160);
	SAME(notes(), "");
	SAME(leftover(), "");
}
END_TEST

TEST(the_last_member_has_all_the_cards_unless_the_directory_ends_it)
{
	directory(0);
	all_cards();
	SAME(ready("D"), "12\n13\n14\n15\n");
	number(3, 8);
	entry("A", 1);
	entry("", 3);
	for (int i = 0; i < 3; i++)
		end_directory_block();
	all_cards();
	SAME(ready("A"), "1\n2\n");
	EQUAL(strlen(leftover()), 1600);
}
END_TEST

TEST(entries_may_fill_a_block_to_its_end)
{
	number(3, 8);
	for (unsigned i = 0; i < 88; i++)
		entry("A", 1);
	end_block();
	end_directory_block();
	end_directory_block();
	cards(1);
	shelve(7);
	SAME(ready("A~88"), "1\n2\n3\n4\n5\n");
}
END_TEST

TEST(a_lost_block_costs_only_the_members_on_it)
{
	/* What stands in for cards 6 to 10: nothing, two wrong numbers, and a bad block. */
	static const unsigned numbers[] = { 0, 7, 101, 11 };

	for (size_t i = 0; i < COUNT(numbers); i++) {
		directory(14);
		cards(1);
		if (numbers[i])
			draft_cards(numbers[i]);
		if (numbers[i] == 11)
			end_bad_block();
		end_block();
		cards(11);
		shelve(7);
		SAME(ready("A"), "1\n2\n");
		SAME(ready("C"), "<EIO>");
		SAME(ready("D"), "12\n13\n");
		HAS(notes(), "cards are missing before this block");
		EQUAL(*leftover() != 0, i == 1 || i == 2);
	}
}
END_TEST

TEST(a_second_try_replaces_a_bad_block)
{
	directory(14);
	draft_cards(1);
	end_bad_block();
	all_cards();
	SAME(ready("A"), "1\n2\n");
}
END_TEST

TEST(a_cut_keeps_the_cards_before_it)
{
	for (unsigned end = 0; end <= 14; end += 14) {
		directory(end);
		cards(1);
		cards(6);
		shelve(7);
		SAME(ready("C"), "7\n8\n9\n10\n<EIO>");
		SAME(ready("D"), "<EIO>");
		EQUAL(bytes_of("D", GUISE_ORIGINAL)->size, end ? 160 : 80);
	}
}
END_TEST

TEST(a_member_does_not_take_in_those_whose_entries_are_lost)
{
	enum { MISSING, BACKWARD, BAD, SHORT };

	for (int second = MISSING; second <= SHORT; second++) {
		first_block();
		if (second == BACKWARD || second == SHORT)
			entry("C", second == SHORT ? 7 : 2);
		if (second == BACKWARD || second == BAD)
			buffer_fill(&draft, 0, BLOCK - draft.size);
		if (second == BAD)
			end_bad_block();
		end_block();
		entry("D", 12);
		entry("", 14);
		end_directory_block();
		all_cards();
		SAME(names(), "A B! D");
		EQUAL(strlen(leftover()), 1440);
		HAS(notes(), "1: the directory is damaged");
	}
}
END_TEST

TEST(only_a_directory_from_card_1_makes_a_library)
{
	for (int flaw = 0; flaw < 4; flaw++) {
		number(flaw == 0 ? 2 : 3, 8);
		entry(flaw == 1 ? "" : "A", flaw == 2 ? 2 : 1);
		draft_be(flaw == 3 ? 0100 : 0, 1);
		end_directory_block();
		SAME(shelve(9), "none");
	}
	cards(1);
	shelf_settings.format = archive_format_named("b5500-cast");
	shelve(7);
	HAS(names(), "refused: it does not begin with the directory");
}
END_TEST

TEST(the_end_may_be_in_the_last_characters_of_a_block)
{
	first_block();
	end_directory_block();
	for (unsigned i = 0; i < 74; i++)
		entry("CC", 7);
	entry("", 9);
	end_block();
	all_cards();
	SAME(ready("CC~74"), "7\n8\n");
}
END_TEST

static void one_member(const char *name, unsigned end)
{
	number(3, 8);
	entry(name, 1);
	entry("", end);
	for (int i = 0; i < 3; i++)
		end_directory_block();
}

TEST(a_name_may_start_with_the_digit_whose_code_is_zero)
{
	one_member("007", 2);
	all_cards();
	SAME(names(), "007");
}
END_TEST

TEST(only_whole_blocks_past_the_last_member_are_left_over)
{
	for (unsigned end = 5; end <= 7; end++) {
		one_member("A", end);
		all_cards();
		EQUAL(strlen(leftover()) / 2 / 80, end == 7 ? 5 : 10);
	}
}
END_TEST

TEST(a_directory_may_lose_all_but_its_first_block)
{
	number(3, 8);
	entry("A", 1);
	end_directory_block();
	all_cards();
	SAME(names(), "A!");
	EQUAL(strlen(leftover()) / 2 / 80, 15);
}
END_TEST

TEST(an_entry_that_runs_past_its_block_leaves_the_one_before_without_an_end)
{
	first_block();
	for (unsigned i = 0; i < 88; i++)
		entry("C", 7);
	number(5, 1);
	end_directory_block();
	entry("D", 12);
	end_directory_block();
	all_cards();
	HAS(names(), " C~87 C~88! D");
}
END_TEST

TEST(a_first_block_of_cards_that_lost_its_number_is_no_part_of_the_directory)
{
	directory(14);
	cards(7);
	cards(6);
	cards(11);
	shelve(7);
	SAME(names(), "A! B! C D");
	EQUAL(strlen(leftover()) / 2, BLOCK);
}
END_TEST

TEST(a_bad_block_with_no_second_try_can_be_read_through)
{
	directory(14);
	cards(1);
	draft_cards(6);
	end_bad_block();
	cards(11);
	shelve(7);
	SAME(names(), "A B! C! D");
	SAME(text("%.4s", bytes_of("C", GUISE_READY)->data), "7\n8\n");
}
END_TEST

TEST(a_jump_ahead_is_believed_unless_the_next_block_goes_back)
{
	for (unsigned next = 1; next <= 11; next += 10) {
		directory(14);
		cards(1);
		cards(11);
		cards(next);
		shelve(7);
		SAME(names(), next == 11 ? "A B! C! D" : "A B! C! D!");
		EQUAL(strlen(leftover()) / 2, next == 11 ? 0 : BLOCK);
	}
}
END_TEST
