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
#include <string.h>
#include <sys/param.h>

#include "formats/layouts/copybook/item.h"
#include "formats/layouts/copybook/source.h"
#include "formats/layouts/types/decimal.h"

enum { MOST_JOINED = 8, MOST_RULES = 1000 };

struct phrase {
	char name[MAX_NAME + 1];
	struct token value;
};

struct sentence {
	struct phrase phrases[MOST_JOINED];
	size_t count; /* as written, though only the first MOST_JOINED are kept */
	char view[MAX_NAME + 1];
};

/* False if this is no rule. */
static bool read_sentence(struct lexer *lexer, struct sentence *sentence)
{
	if (!lexer_accept(lexer, "WHEN"))
		return false;
	do {
		struct phrase phrase;

		if (!read_reference(lexer, phrase.name) || !lexer_accept(lexer, "="))
			return false;
		phrase.value = lexer->token;
		lexer_advance(lexer);
		if (sentence->count < MOST_JOINED)
			sentence->phrases[sentence->count] = phrase;
		sentence->count++;
	} while (lexer_accept(lexer, "AND"));
	return lexer_accept(lexer, "USE") && read_reference(lexer, sentence->view);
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

/* The literal that a figurative constant, such as HIGH-VALUES, stands for in a field. */
static struct token spelt_out(const struct token *value, const struct field *field)
{
	const bool low = word_among(value->text, "LOW-VALUE|LOW-VALUES");
	const bool high = word_among(value->text, "HIGH-VALUE|HIGH-VALUES");
	const bool zero = word_among(value->text, "ZERO|ZEROS|ZEROES");
	struct token literal = { .kind = TOKEN_LITERAL, .is_hex = low || high };
	const size_t size = literal.is_hex ? 2 * (size_t)field->size : field->size;

	if (value->kind == TOKEN_LITERAL)
		return *value;
	if (low || high || zero)
		memset(literal.text, high ? 'F' : '0', MIN(size, MAX_NAME));
	else if (!word_among(value->text, "SPACE|SPACES"))
		return *value;
	return literal;
}

/* Spells the value as the field's own will be spelt. False if the field can never have it. */
static bool set_value(struct test *test, const struct token *value)
{
	size_t size = strnlen(value->text, MAX_NAME);

	while (size > 0 && value->text[size - 1] == ' ')
		size--;
	memcpy(test->value, value->text, size);
	if (value->is_hex) {
		test->field = (struct field){ .type = &hex_type, .size = test->field.size };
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
	struct rule rule = {
		.at = at,
		.tested = find_tested(book, phrase->name, view),
		.view = view,
		.test.needs_next = needs_next,
	};

	if (!rule.tested)
		return REFUSE(book->draft, at, "no field outside other tables is named %s",
			      phrase->name);
	rule.test.field = rule.tested->field;

	const struct token value = spelt_out(&phrase->value, &rule.test.field);

	if (!set_value(&rule.test, &value))
		return REFUSE(book->draft, at, "%s can never be '%s'", phrase->name,
			      phrase->value.text);
	if (book->rule_count == MOST_RULES)
		return REFUSE(book->draft, at, "over the limit of %d tests", MOST_RULES);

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
static void copy_spaced(struct buffer *to, const char *from)
{
	for (char quote = '\0'; *from != '\n'; from++) {
		quote = quote_after(quote, *from);
		if (*from == '=' && !quote)
			buffer_puts(to, " = ");
		else
			buffer_append(to, from, 1);
	}
}

static bool add_rules(struct copybook *book, size_t at, const struct sentence *sentence)
{
	struct item *view = find_view(book, sentence->view);

	if (!view)
		return REFUSE(book->draft, at, "nothing that redefines or is redefined is named %s",
			      sentence->view);
	if (sentence->count > MOST_JOINED)
		return REFUSE(book->draft, at, "over the limit of %d tests in one line",
			      MOST_JOINED);
	for (size_t i = 0; i < sentence->count; i++)
		if (!add_rule(book, at, &sentence->phrases[i], view, i + 1 < sentence->count))
			return false;
	return true;
}

static bool read_comment(struct copybook *book, const char *comment)
{
	struct buffer text = { 0 };
	struct sentence sentence = { 0 };

	copy_spaced(&text, comment + strlen("*>"));

	struct lexer lexer = { .text = buffer_text(&text) };

	lexer_advance(&lexer);

	const bool is_rule = read_sentence(&lexer, &sentence);
	const bool copied = !text.failed;

	buffer_free(&text);
	if (!copied)
		return FAIL_MEMORY(book->draft->error);
	return !is_rule || add_rules(book, (size_t)(comment - book->draft->text), &sentence);
}

bool copybook_read_rules(struct copybook *book)
{
	for (const char *next = book->draft->text; (next = strstr(next, "*>"));
	     next = strchr(next, '\n'))
		if (!read_comment(book, next))
			return false;
	return true;
}
