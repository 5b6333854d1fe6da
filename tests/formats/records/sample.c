/* Drawing blocks from a stretch of tape. */
#include "tests/formats/records/rig.h"

static const char *shown(const struct sample *sample)
{
	return segments_of(recipe_for("ascii", "u"), sample);
}

static struct sample drawn;

/* `parity` is "odd" or "even", or NULL for any. */
static const struct sample *draw(const char *objects, size_t first, size_t budget,
				 const char *parity)
{
	struct fetcher fetcher = { 0 };
	struct error error;

	tape("drawn.tap", objects);

	struct image *image = image_open(
		"drawn.tap", &(struct image_options){ .tracks = parity ? 7 : 9 }, &error);

	buffer_free(&drawn.chars);
	if (parity)
		sample_take_parity(&drawn, &fetcher, image, first, image->count, budget,
				   strcmp(parity, "even") == 0);
	else
		sample_take(&drawn, &fetcher, image, first, image->count, budget);
	fetcher_free(&fetcher);
	image_close(image);
	return &drawn;
}

static const char *alphabet(void)
{
	const char *blocks = "";

	for (int i = 0; i < 26; i++)
		blocks = text("%s %s'-%c", blocks, i == 8 ? "!" : "", 'a' + i);
	return blocks;
}

TEST(a_sample_has_the_opening_blocks_and_is_spread_over_the_rest)
{
	SAME(shown(draw(alphabet(), 0, 24, NULL)), "[-a] [-b] [-c] [-g] [-k] [-o] [-s] [-w]");
	SAME(shown(draw(alphabet(), 12, 24, NULL)), "[-m] [-n] [-o] [-q] [-s] [-u] [-w] [-y]");
}

TEST(a_sample_has_from_4_to_256_blocks_whatever_its_budget)
{
	EQUAL(draw(alphabet(), 0, 1, NULL)->count, 4);
	EQUAL(draw(copies("'A ", 600), 0, 9999, NULL)->count, 256);
	EQUAL(sample_of_text(copies("A|", 300))->count, 256);
	EQUAL(draw("'A", 1, 100, NULL)->count, 0);
}

TEST(bad_blocks_are_taken_only_if_there_are_no_others)
{
	SAME(shown(draw("!'A 'B * !'C 'D !'E", 0, 100, NULL)), "[B] [D]");
	SAME(shown(draw("!'A 'B", 0, 100, NULL)), "[B]");
	SAME(shown(draw("!'A * !'B", 0, 100, NULL)), "[A] [B]");
}

TEST(each_parity_can_be_sampled_by_itself)
{
	const char *deck = "p6161 v6262 p6363 v6464";

	SAME(shown(draw(deck, 0, 100, "odd")), "[11] [33]");
	SAME(shown(draw(deck, 0, 100, "even")), "[22] [44]");
}

TEST(only_the_start_of_a_huge_block_is_taken)
{
	const struct sample *sample = draw("'A:2100000 'B", 0, 0, NULL);

	EQUAL(sample->count, 1);
	EQUAL(sample_length(sample, 0), 2L << 20);
}

TEST(the_commonest_length_is_one_that_several_blocks_have)
{
	static const struct {
		const char *blocks;
		size_t commonest, longest;
	} cases[] = {
		{ "", 0, 0 },	     { "A|BB|CCC", 0, 3 },     { "AA|BB", 2, 2 },
		{ "AAA|B|C", 1, 3 }, { "A|B|CC|DD|EE", 2, 2 }, { "AA|B|CC|D|EEE", 2, 3 },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		EQUAL(sample_commonest_length(sample_of_text(cases[i].blocks)), cases[i].commonest);
		EQUAL(sample_longest(sample_of_text(cases[i].blocks)), cases[i].longest);
	}
}

TEST(a_block_that_is_only_a_prefix_leaves_the_sample)
{
	draw("'12ABC '12 '1 '12D '12EF", 0, 100, NULL);
	sample_skip(&drawn, 2);
	SAME(shown(&drawn), "[ABC] [D] [EF]");
	EQUAL(drawn.count, 3);
	SAME(buffer_text(&drawn.chars), "ABCDEF");
}
