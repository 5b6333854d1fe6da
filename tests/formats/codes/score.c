/* What counts as evidence of text, and of one code against another. */
#include "formats/codes/score.h"

#include "formats/codes/guess.h"
#include "formats/codes/text.h"
#include "tests/support.h"

static struct text_score score(const char *name, const char *line)
{
	const struct code *code = code_named(name);
	struct buffer chars = { 0 };
	struct error error;

	ck_assert(text_encode(&chars, code, line, strlen(line), true, &error));

	const struct text_score found = score_text(code, chars.data, chars.size);

	buffer_free(&chars);
	return found;
}

static uint64_t points(const char *line)
{
	return score("ascii", line).points;
}

TEST(usual_pairs_earn_more_than_unusual_ones)
{
	static const char *const descending[][2] = {
		{ "then", "thrn" },	      { "thrn", "thqn" },
		{ "the end", "the,end" },     { "the, end", "the ,end" },
		{ "the (end)", "the )end(" }, { "the+end", "the\1end" },
		{ "the 1234", "the 1a2b" },   { "the     ", "the " },
		{ "see the", "seeee the" },
	};

	for (size_t i = 0; i < COUNT(descending); i++)
		ck_assert_msg(points(descending[i][0]) > points(descending[i][1]), "%s",
			      descending[i][0]);
	EQUAL(points("THE LAZY END"), points("the lazy end"));
	EQUAL(points("the\tend\rof\nit"), points("the end of it"));
	EQUAL(points("the [end);"), points("the (end)."));
	EQUAL(points("the 0 end"), points("the 9 end"));
	EQUAL(points("the ------ end"), points("the -- end"));
}

TEST(phrases_and_numbers_are_evidence_and_scraps_are_not)
{
	ck_assert(score("gbcd", "READ THE CARD").phrases);
	ck_assert(score("gbcd", "   123.456   789.012   345.678").phrases);
	ck_assert(score("sixbit", "   123.456   789.012   345.678").phrases);
	ck_assert(!score("gbcd", "THE").phrases);
	ck_assert(!score("gbcd", "12345670213465071234").phrases);

	const char *lone = "";

	for (int i = 0; i < 100; i++)
		lone = text("%s%*c", lone, 9 + i % 5, 'A' + (int)roll(26));
	ck_assert(score("gbcd", lone).phrases);
	ck_assert(!score("sixbit", lone).phrases);
	ck_assert(score("sixbit", lone).binary);
}

TEST(text_may_have_one_control_in_twelve)
{
	ck_assert(!score("ascii", "abcdefghijk\1").binary);
	ck_assert(score("ascii", "abcdefghij\1").binary);
	ck_assert(!score("ascii", "abcdefghijk\1\1\1\1\1\1\1\1").binary);
	ck_assert(!score("gbcd", "END").binary);
	ck_assert(score("gbcd", "Q#Z[X").binary);
}

TEST(utf8_is_text_and_other_high_bytes_are_not)
{
	static const char russian[] = "Лента читается";
	static const char latin1[] = "d\351j\340 vu, \351t\351";
	const struct code *ascii = code_named("ascii");

	ck_assert(!score_text(ascii, (const uint8_t *)russian, strlen(russian)).binary);
	ck_assert(score_text(ascii, (const uint8_t *)latin1, strlen(latin1)).binary);
}

TEST(latin1_has_its_accents_within_words)
{
	static const struct {
		const char *bytes;
		bool latin1;
	} lines[] = {
		{ "caf\351", true },	 { "\300s", true },	   { "a\351", true },
		{ "café", false },	 { "plain", false },	   { "1 \351 2", false },
		{ "caf\351\1", false },	 { "caf\351\200", false }, { "a\277b", false },
		{ "caf\351\b\t", true }, { "\351", false },
	};

	for (size_t i = 0; i < COUNT(lines); i++)
		EQUAL(code_looks_latin1((const uint8_t *)lines[i].bytes, strlen(lines[i].bytes)),
		      lines[i].latin1);
}

TEST(the_machine_and_the_parity_settle_what_the_text_does_not)
{
	struct specimen digits = { (const uint8_t *)"\1\2\3\4\5\6", 6, .char_bits = 6 };

	digits.even = true;
	SAME(code_best(&digits).code->name, "ibm-bcd");
	digits.favourite = code_named("gbcd");
	SAME(code_best(&digits).code->name, "gbcd");
	digits = (struct specimen){ (const uint8_t *)"\31\15\12", 3, 6,
				    .favourite = code_named("fieldata-1469") };
	SAME(code_best(&digits).code->name, "fieldata-1469");
	SAME(code_best(&(struct specimen){ .char_bits = 8 }).code->name, "ascii");
}

#define WORDS "print all cards"

TEST(only_what_text_usually_has_next_adds_to_the_score)
{
	/* How a line ends, what would go on with it, and what would not. */
	static const char *const endings[][3] = {
		{ "", " .", "(+7\1" },	  { " 1", "2 .", "q(+\1" }, { " ", "q7", "(.+\t\1" },
		{ " (", "q", "7 [.+\1" }, { ".", " ", "q7(,+\1" },  { " +", "", "q7 (.=\1" },
	};

	for (size_t i = 0; i < COUNT(endings); i++) {
		const char *line = text(WORDS "%s", endings[i][0]);

		for (const char *next = endings[i][1]; *next; next++)
			ck_assert_msg(points(text("%s%c", line, *next)) > points(line), "%s%c",
				      line, *next);
		for (const char *next = endings[i][2]; *next; next++)
			ck_assert_msg(points(text("%s%c", line, *next)) == points(line), "%s%c",
				      line, *next);
	}
}

/* What a stray character takes from the score of the text around it. */
static int64_t cost(const char *code, const char *before, const char *stray, const char *after)
{
	return (int64_t)(score(code, text(WORDS "%s", before)).points + score(code, after).points) -
	       (int64_t)score(code, text(WORDS "%s%s%s", before, stray, after)).points;
}

TEST(a_stray_character_costs_the_same_wherever_it_falls)
{
	static const char *const endings[] = { " 1", " ", " (", ".", " +" };
	const int64_t control = cost("ISO-8859-1", "", "\1", "other lines");
	const int64_t rare = cost("ISO-8859-1", "", "¤", "other lines");

	ck_assert(control > rare && rare > 0);
	for (size_t i = 0; i < COUNT(endings); i++) {
		EQUAL(cost("ISO-8859-1", endings[i], "\1", "other lines"), control);
		EQUAL(cost("ISO-8859-1", endings[i], "¤", "other lines"), rare);
	}
	EQUAL(cost("ISO-8859-1", "", "\1", "1 other lines"), control);
	EQUAL(cost("ISO-8859-1", "", "¤", "1 other lines"), rare);
}

TEST(characters_of_one_kind_score_alike)
{
	static const struct {
		const char *code, *kind[8];
	} kinds[] = {
		{ "ebcdic", { " ", "\t", "\r", "\302\205" } },
		{ "ebcdic", { "+", "@", "`", "{", "~", "/", ":" } },
		{ "ebcdic", { "\1", "\b", "\16", "\177", "\302\204" } },
		{ "ebcdic", { "¢", "\u00A0", "ÿ" } },
		{ "xs3", { "#", "Σ", "\r", "\t", "@" } },
		{ "ascii7", { "+", "#" } },
		{ "ascii7", { " ", "\n" } },
		{ "gbcd", { "+", "=", "$", "'" } },
	};

	for (size_t i = 0; i < COUNT(kinds); i++)
		for (const char *const *other = kinds[i].kind + 1; *other; other++)
			EQUAL(cost(kinds[i].code, "", *other, "other lines"),
			      cost(kinds[i].code, "", kinds[i].kind[0], "other lines"));
	ck_assert(cost("gbcd", "", "#", "other lines") > cost("gbcd", "", "+", "other lines"));
	ck_assert(cost("ascii7", "", "\1", "other lines") > cost("gbcd", "", "#", "other lines"));
	ck_assert(score("ascii7", "abc\1").binary);
}

static const char *repeated(const char *piece, int times)
{
	const char *all = "";

	while (times-- > 0)
		all = text("%s%s", all, piece);
	return all;
}

TEST(a_table_of_equal_machine_words_scores_no_more_for_being_long)
{
	static const char *const words[] = { "THER", "THERIN", "THERINAS" };

	for (size_t i = 0; i < COUNT(words); i++)
		EQUAL(score("gbcd", repeated(words[i], 40)).points,
		      score("gbcd", repeated(words[i], 2)).points);
	ck_assert(points(repeated("the cards ", 40)) > 10 * points(repeated("the cards ", 2)));
}

TEST(padding_counts_after_a_word_however_long_it_is_but_not_if_it_is_zeros)
{
	EQUAL(points(text("%-30s", WORDS)), points(text("%-80s", WORDS)));
	ck_assert(points(text("%-80s", WORDS)) > points(WORDS "  "));
	EQUAL(points(WORDS "  "), points(WORDS " "));
	EQUAL(points(text("%-80s", "q")), points("q "));
	EQUAL(score("sixbit", text("%-80s", WORDS)).points, score("sixbit", WORDS " ").points);
}

TEST(a_doubled_letter_and_a_run_of_digits_cost_nothing)
{
	EQUAL(points("see the cards"), points("se the cards"));
	ck_assert(points("seee the cards") < points("see the cards"));
	EQUAL(points("the 100000 cards"), points("the 10 cards"));
}

TEST(each_phrase_among_binary_data_adds_to_the_score)
{
	const char *phrase = "\1\2\3\4\5these are the cards\1\2\3\4\5";

	EQUAL(points(repeated(phrase, 3)), 3 * points(phrase));
	EQUAL(points(repeated("\1\2\3\4\5the", 30)), points("\1\2\3\4\5the"));
}

TEST(a_short_phrase_needs_varied_letters_and_a_table_needs_several_numbers)
{
	ck_assert(score("ascii", "the rest").phrases);
	ck_assert(!score("ascii", "there the tree").phrases);
	ck_assert(!score("ascii", "q j x z k v w").phrases);
	ck_assert(score("ascii", "12345 67890 13579").phrases);
	ck_assert(!score("ascii", "1234567890 1357924680").phrases);
	ck_assert(!score("ascii", "1 2 3 4 5 6 7 8 9 0").phrases);
	ck_assert(!score("ascii", "12 34 56").phrases);
}

static bool is_binary(const char *bytes, size_t zeros)
{
	uint8_t block[200] = { 0 };

	return score_text(code_named("ascii"), block,
			  (size_t)(stpcpy((char *)block, bytes) - (char *)block) + zeros)
		.binary;
}

TEST(zeros_that_fill_the_block_do_not_make_a_short_text_binary)
{
	ck_assert(!is_binary("a", 1));
	ck_assert(!is_binary("end", 100));
	ck_assert(is_binary("end\1", 100));
	ck_assert(is_binary("", 100));
	ck_assert(!is_binary("", 0));
}

TEST(utf8_is_still_text_where_sampling_has_cut_a_character)
{
	ck_assert(!is_binary(text("\x80%s\xD0", repeated("Лента ", 10)), 0));
	ck_assert(!is_binary("Àé", 0));
	ck_assert(is_binary(repeated("é\x80", 10), 0));
	ck_assert(is_binary(repeated("ab\x80", 10), 0));
}

TEST(the_first_and_last_letters_of_the_alphabet_spell_like_the_rest)
{
	ck_assert(points("size") > points("si+e"));
	ck_assert(points("print a") > points("print "));
	ck_assert(points("an") > points("a"));
}

TEST(a_text_scores_the_same_however_many_blanks_end_it)
{
	for (int blanks = 8; blanks < 12; blanks++)
		EQUAL(points(text(WORDS "%*s", blanks, "")), points(text(WORDS "%80s", "")));
}

TEST(digits_do_not_make_up_for_the_letters_of_a_phrase)
{
	ck_assert(!score("ascii", "1 there 2 the 3 tree").phrases);
	ck_assert(!score("ascii", "1there1 the1 tree1 ether1").phrases);
}

TEST(pdp10_filler_does_not_make_a_short_text_binary)
{
	ck_assert(!score_text(code_named("ascii7"), (const uint8_t *)"end\0\0", 5).binary);
}
