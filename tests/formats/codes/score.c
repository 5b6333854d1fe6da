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
