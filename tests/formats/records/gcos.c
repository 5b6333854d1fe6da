/* GCOS standard system format. */
#include "tests/formats/records/rig.h"

static const char *records(const char *octal, size_t words)
{
	struct recipe recipe = recipe_for("gbcd", "gcos");
	const char *nine = segments_of(recipe, sample_of_tape(word_block(octal, words, false)));

	recipe.char_bits = 6;

	const char *seven = segments_of(recipe, sample_of_tape(word_block(octal, words, true)));

	SAME(nine, seven);
	return seven;
}

TEST(the_media_code_says_whether_a_record_is_ascii)
{
	static const char *const cases[][2] = {
		{ "000001000000", "[101102103104]" },
		{ "000001200400", "[101102103104]" },
		{ "000001000500", "[101102103104]ascii9" },
		{ "000001200677", "[101]ascii9" },
		{ "000001400700", "[101102]ascii9" },
		{ "000001600600", "[101102103]ascii9" },
		{ "000001001000", "" },
		{ "000001001700", "[101102103104]" },
		{ "000001170000", "[101102103104]" },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		SAME(records(text("000001000002 %s 101102103104", cases[i][0]), 4), cases[i][1]);
}

TEST(a_block_ends_at_its_count_or_at_the_end_of_file_record)
{
	SAME(records("000002000005 000001000200 1 000000200600 000001000200 2 000001000200 3", 8),
	     "[000000000001] []ascii9 [000000000002]");
	SAME(records("000001000003 000000170000 000001000200 1", 4), "");
	SAME(records("000001000001 000000160000", 2), "[]");
	SAME(records("000001000003 000001001000 1 000000000200", 4), "[]");
	SAME(segments_of(recipe_for("gbcd", "gcos"), sample_of_text("|")), "");
}

TEST(a_control_word_that_does_not_fit_is_a_fault_and_loses_nothing)
{
	static const char *const cases[][2] = {
		{ "000000000001 000000000200", "![000000000001000000000200]" },
		{ "000001000000 000000000200", "![000001000000000000000200]" },
		{ "000001000002 000000000200", "![000001000002000000000200]" },
		{ "000001000001 000001000200", "![000001000200]" },
		{ "000001000001 000000002000", "![000000002000]" },
		{ "000001000001 000000000000", "![000000000000]" },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		SAME(records(cases[i][0], 2), cases[i][1]);
	SAME(segments_of(recipe_for("gbcd", "gcos"), sample_of_tape("xFF")), "![77]");
}
