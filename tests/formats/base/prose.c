#include "formats/base/prose.h"

#include "formats/base/unicode.h"
#include "tests/support.h"

static struct buffer out;

static const char *taken(void)
{
	const char *result = text("%s", buffer_text(&out));

	buffer_free(&out);
	return result;
}

TEST(counts_have_commas_and_plurals)
{
	prose_put_count(&out, 1, "block; ");
	prose_put_count(&out, 0, "file");
	SAME(taken(), "1 block; 0 files");
	prose_put_count(&out, 999, "byte");
	SAME(taken(), "999 bytes");
	prose_put_count(&out, 12345678, "byte");
	SAME(taken(), "12,345,678 bytes");
}

TEST(sizes_take_four_columns_at_most)
{
	static const struct {
		uint64_t bytes;
		const char *shown;
	} cases[] = { { 0, "0" },
		      { 980, "980" },
		      { 1536, "1.5K" },
		      { 34 << 20, "34M" },
		      { UINT64_C(5) << 30, "5.0G" } };

	for (size_t i = 0; i < COUNT(cases); i++) {
		prose_put_size(&out, cases[i].bytes);
		SAME(taken(), cases[i].shown);
	}
}

TEST(a_column_is_filled_or_cut_between_characters)
{
	prose_put_column(&out, "é£", 4, false);
	SAME(taken(), "é£  ");
	prose_put_column(&out, "é£¢¬", 4, false);
	SAME(taken(), "é£¢¬");
	prose_put_column(&out, "é£¢¬x", 4, false);
	SAME(taken(), "é£¢…");
	prose_put_column(&out, "0001-LONG.NAME.é.txt", 11, true);
	SAME(taken(), "0001-…é.txt");
}

TEST(a_paragraph_is_folded_at_blanks_or_else_at_the_margin)
{
	const char *word = text("%076d", 0);

	prose_put_paragraph(&out, "- ", text("%s é", word));
	SAME(taken(), text("- %s é\n", word));
	prose_put_paragraph(&out, "- ", text("%s é  and", word));
	SAME(taken(), text("- %s é\n  and\n", word));
	prose_put_paragraph(&out, "- ", text("%s éé", word));
	SAME(taken(), text("- %s\n  éé\n", word));
	prose_put_paragraph(&out, "", text("%s123456", word));
	SAME(taken(), text("%s1234\n56\n", word));
}

TEST(a_value_with_an_apostrophe_is_legible_where_that_is_safe)
{
	buffer_put_pair(&out, "error", "no 'x'");
	buffer_put_pair(&out, "error", "'$x'");
	SAME(taken(), "error=\"no 'x'\"\nerror=''\\''$x'\\'''\n");
}

TEST(a_line_of_blanks_is_ended_empty)
{
	buffer_puts(&out, "  ");
	prose_end_line(&out);
	SAME(taken(), "\n");
}

TEST(a_word_that_passes_the_margin_by_one_column_moves_down)
{
	const char *word = text("%078d", 0);

	prose_put_paragraph(&out, "", text("%s ab c", word));
	SAME(taken(), text("%s\nab c\n", word));
}
