#include "formats/base/formula.h"
#include "tests/support.h"

static const char *cell(const char *content, bool guard)
{
	struct buffer out = { 0 };

	buffer_put_cell(&out, content, guard);

	const char *made = text("%s", buffer_text(&out));

	buffer_free(&out);
	return made;
}

TEST(a_formula_gets_an_apostrophe_unless_the_guard_is_off)
{
	static const char *const formulas[] = { "=1",  "=1+2", "+A1",	"-2+3",
						"@A1", "-/1",  "  =A1", "+1:" };

	for (size_t i = 0; i < COUNT(formulas); i++) {
		SAME(cell(formulas[i], true), text("'%s", formulas[i]));
		SAME(cell(formulas[i], false), formulas[i]);
	}
}

TEST(numbers_lone_symbols_and_words_are_left_alone)
{
	static const char *const harmless[] = { "", "  ", "-", " =", "-10.9", "+7", "A=1" };

	for (size_t i = 0; i < COUNT(harmless); i++)
		SAME(cell(harmless[i], true), harmless[i]);
	SAME(cell("\t=1", true), "␉=1");
}
