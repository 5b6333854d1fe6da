#include "formats/archives/dec/pdp10.h"

#include "tests/formats/archives/dec/words.h"

/* The records here are a number, a word that is 1 if the checksum is to fail, and a page. */
enum { NUMBER, FAILS, PAGE, RECORD_WORDS = PAGE + PAGE_WORDS };

static const char *given;

static bool checksum_holds(const uint64_t *words)
{
	return !words[FAILS];
}

static void list_numbers(struct listing *listing)
{
	struct pdp10_walk walk = { .listing = listing,
				   .record_words = RECORD_WORDS,
				   .sequence_word = NUMBER,
				   .checksum_holds = checksum_holds };
	struct pdp10_record record;

	for (given = ""; pdp10_next(&walk, &record);)
		given = text("%s %.*s%d%s", given, (int)record.missing, "________",
			     (int)record.words[NUMBER], record.sound ? "" : "!");
	listing_file(listing, &(struct member_facts){ .path = "any" });
}

/*
 * Each number is a record. After it, ! makes it bad, ' gives it another page, and / cuts it short.
 * The result has an underscore for each record that is missing.
 */
static const char *walk(const char *records)
{
	static const struct archive_format format = { .name = "numbers", .list = list_numbers };
	char *rest = text("%s", records);

	for (const char *each; (each = strsep(&rest, " "));) {
		draft_word(strtoul(each, NULL, 10));
		draft_word(strchr(each, '!') != NULL);
		draft_word(strchr(each, '\'') != NULL);
		draft_pad(strchr(each, '/') ? 100 : RECORD_WORDS * WORD);
		end_block();
	}
	shelve_as(&format);
	return given + 1;
}

static uint64_t leftover_size(void)
{
	return shelved()->leftover == NO_MEMBER ? 0 : shelved()->members[shelved()->leftover].size;
}

TEST(each_record_is_given_once_and_the_missing_are_counted)
{
	static const struct {
		const char *tape, *given;
		size_t left_over; /* bytes */
	} cases[] = {
		{ "7 8 11", "7 8 __11", 0 },
		{ "1 1 2 2' 3", "1 2 3", 0 },
		{ "1 2 3 1 2 3 1 2 3 4", "1 2 3 4", 0 },
		{ "1 2 3 2' 3'", "1 2 3 2 3", 0 },
		{ "0 0 0", "0 0 0", 0 },
		{ "1! 1 2", "1 2", 0 },
		{ "1 2! 2! 2 3", "1 2 3", 0 },
		{ "1 9! 2", "1 2", 0 },
		{ "1 2! 3", "1 2! 3", 0 },
		{ "1 2!", "1 2!", 0 },
		{ "1 9! 3", "1 _3", RECORD_WORDS * WORD },
		{ "1 2/ 3! 4", "1 _3! 4", 100 },
		{ "5 6/ 1", "5 _1", 100 },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		SAME(walk(cases[i].tape), cases[i].given);
		EQUAL(leftover_size(), cases[i].left_over);
	}
}
END_TEST

static const char *numbers(unsigned first, unsigned last, const char *mark)
{
	const char *all = "";

	for (unsigned number = first; number <= last; number++)
		all = text("%s%u%s ", all, number, mark);
	return all;
}

TEST(a_block_of_sixteen_records_may_be_written_again)
{
	const char *block = numbers(1, 16, "");

	SAME(walk(text("%s%s17", block, block)), text("%s17", block));
	SAME(walk(text("%s%s17", numbers(1, 16, "!"), block)), text("%s17", block));
}
END_TEST

TEST(a_long_run_of_bad_records_is_not_taken_for_a_first_try)
{
	const char *tape = text("%s21", numbers(1, 20, "!"));

	SAME(walk(tape), tape);
}
END_TEST

TEST(bytes_do_not_cross_from_word_to_word)
{
	static const unsigned cases[][3] = {
		/* bytes, bits in each, words */
		{ 5, 7, 1 },  { 6, 7, 2 },  { 5, 8, 2 }, { 3, 18, 2 },
		{ 3, 19, 3 }, { 3, 36, 3 }, { 3, 0, 3 }, { 3, 63, 3 },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		EQUAL(pdp10_words(cases[i][0], cases[i][1]), cases[i][2]);
}
END_TEST

TEST(asciz_ends_at_a_nul_or_with_its_words)
{
	uint64_t words[2] = { 0 };
	struct buffer out = { 0 };

	pack_ascii(words, "A\1CDEFG");
	put_asciz(&out, words, 2);
	put_asciz(&out, words, 1);
	EQUAL(out.size, 12);
	SAME(buffer_text(&out), "A\1CDEFGA\1CDE");
	buffer_free(&out);
}
END_TEST
