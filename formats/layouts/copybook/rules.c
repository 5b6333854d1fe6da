/*
 * The comments that say which view of an area applies:
 *
 *     *> when KIND = 'P' use PERSON
 *     *> when KIND = 'C' and VERSION OF HEADER = 2 use COMPANY
 *
 * A comment of any other shape is only a comment.
 */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/layouts/copybook/item.h"
#include "formats/layouts/types/decimal.h"

enum { MOST_TESTS = 8, MOST_RULES = 1000, LONGEST_RULE = 1024 };

struct phrase {
	char name[MAX_NAME + 1];
	struct token value;
};

/* The last of the phrases is the group's. Returns their number, or 0 if this is no rule. */
static size_t read_phrases(struct lexer *lexer, struct phrase *phrases)
{
	size_t count = 0;

	if (!lexer_accept(lexer, "WHEN"))
		return 0;
	do {
		if (!read_reference(lexer, phrases[count].name) || !lexer_accept(lexer, "="))
			return 0;
		phrases[count++].value = lexer->token;
		lexer_advance(lexer);
	} while (count < MOST_TESTS && lexer_accept(lexer, "AND"));
	if (!lexer_accept(lexer, "USE"))
		return 0;
	return read_reference(lexer, phrases[count].name) ? count + 1 : 0;
}

static struct item *find_view(struct copybook *book, const char *name)
{
	struct item *item = NULL;

	for (size_t i = 0; i < book->count && !item; i++)
		item = item_answers_to(book->items[i], name) ? book->items[i] : NULL;
	while (item && !item->area)
		item = item->parent;
	return item;
}

/* Where several views have a field of that name, each is chosen by its own. */
static struct item *find_tested(struct copybook *book, const char *name, const struct item *view)
{
	struct item *found = NULL;

	for (size_t i = 0; i < book->count; i++) {
		struct item *item = book->items[i];

		if (!item->child && item_answers_to(item, name) && item_is_single_for(item, view) &&
		    (!found || item_holds(view, item)))
			found = item;
	}
	return found;
}

/* Spells the value as the field's own will be spelt. False if the field can never have it. */
static bool set_value(struct test *test, const struct token *value)
{
	const bool quoted = value->kind == TOKEN_LITERAL;
	size_t size = strnlen(value->text, MAX_NAME);

	if (!quoted && word_among(value->text, "SPACE|SPACES"))
		size = 0;
	while (size > 0 && value->text[size - 1] == ' ')
		size--;
	memcpy(test->value, value->text, size);
	if (value->is_hex) {
		test->field = (struct field){ &hex_type, .size = test->field.size };
		for (size_t i = 0; i < size; i++)
			test->value[i] = (char)toupper((uint8_t)test->value[i]);
		return size == 2 * (size_t)test->field.size &&
		       strspn(test->value, "0123456789ABCDEF") == size;
	}
	if (test->field.type->is_text || size == 0)
		return true;

	uint8_t number[NUMBER_ROOM];
	const int made = size > MAX_NUMERAL ? VALUE_BAD
					    : number_type.put(number, &(struct field){ 0 },
							      (const uint8_t *)value->text, size,
							      code_named("ascii"));

	if (made < 0)
		return false;
	memset(test->value, 0, size);
	memcpy(test->value, number, decimal_trimmed(number, (size_t)made));
	return true;
}

static bool add_rule(struct copybook *book, size_t at, const struct phrase *phrase,
		     struct item *view, bool needs_next)
{
	struct rule rule = { at, find_tested(book, phrase->name, view), view,
			     .test.needs_next = needs_next };

	if (!rule.tested)
		return REFUSE(book->draft, at, "no field outside other tables is named %s",
			      phrase->name);
	rule.test.field = rule.tested->field;
	if (!set_value(&rule.test, &phrase->value))
		return REFUSE(book->draft, at, "%s can never be '%s'", phrase->name,
			      phrase->value.text);
	if (book->rule_count == MOST_RULES)
		return REFUSE(book->draft, at, "over the limit of %d rules", MOST_RULES);

	struct rule *rules =
		array_grow(book->rules, &book->rule_capacity, book->rule_count, sizeof(rule));

	if (!rules)
		return FAIL_MEMORY(book->draft->error);
	book->rules = rules;
	rules[book->rule_count++] = rule;
	view->has_rule = view->area->area_has_rule = true;
	return true;
}

/* The lexer wants blanks around the equals sign, and people leave them out. */
static void copy_spaced(char *to, const char *from)
{
	bool quoted = false;

	for (size_t size = 0; *from != '\n' && size < LONGEST_RULE; from++) {
		quoted ^= *from == '\'' || *from == '"';
		if (*from == '=' && !quoted)
			size = (size_t)(stpcpy(to + size, " = ") - to);
		else
			to[size++] = *from;
	}
}

static bool read_rule(struct copybook *book, const char *comment)
{
	const size_t at = (size_t)(comment - book->draft->text);
	char text[LONGEST_RULE + sizeof(" = ")] = "";
	struct phrase phrases[MOST_TESTS + 1];
	struct lexer lexer = { .text = text };

	copy_spaced(text, comment + strlen("*>"));
	lexer_advance(&lexer);

	const size_t count = read_phrases(&lexer, phrases);

	if (count == 0)
		return true;

	struct item *view = find_view(book, phrases[count - 1].name);

	if (!view)
		return REFUSE(book->draft, at, "nothing that redefines or is redefined is named %s",
			      phrases[count - 1].name);
	for (size_t i = 0; i + 1 < count; i++)
		if (!add_rule(book, at, &phrases[i], view, i + 2 < count))
			return false;
	return true;
}

bool copybook_read_rules(struct copybook *book)
{
	for (const char *next = book->draft->text; (next = strstr(next, "*>"));
	     next = strchr(next, '\n'))
		if (!read_rule(book, next))
			return false;
	return true;
}
