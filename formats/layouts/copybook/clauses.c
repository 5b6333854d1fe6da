/* The name and the clauses of one entry. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/layouts/copybook/reader.h"

bool reader_expected(struct reader *reader, const char *what)
{
	const struct token *token = &reader->lexer.token;

	if (lexer_sees(&reader->lexer, "COPY|INCLUDE|++INCLUDE|-INC"))
		return REFUSE(reader->book->draft, token->at,
			      "%s is not followed; put that copybook's text in its place",
			      token->text);
	if (lexer_sees(&reader->lexer, ">>IF|$IF"))
		return REFUSE(reader->book->draft, token->at,
			      "%s is not worked out; keep only the entries that apply",
			      token->text);
	if (token->kind == TOKEN_END)
		return REFUSE(reader->book->draft, token->at, "expected %s, but the text ends",
			      what);
	return REFUSE(reader->book->draft, token->at, "expected %s, not '%s'", what, token->text);
}

static bool keep_name(struct reader *reader, const char *text, char **name)
{
	free(*name);
	*name = strdup(text);
	return *name || FAIL_MEMORY(reader->book->draft->error);
}

bool sees_number(const struct lexer *lexer, uint32_t *number)
{
	const char *rest = lexer->token.text;

	*number = read_count(&rest);
	return lexer->token.kind == TOKEN_WORD && !*rest;
}

static bool sees_clause(const struct lexer *lexer);

/* A name has a letter, or is a pattern to be replaced, such as :TAG:-CODE. */
static bool sees_name(const struct lexer *lexer)
{
	uint32_t number = 0;

	return lexer->token.kind == TOKEN_WORD && !sees_number(lexer, &number) &&
	       !sees_clause(lexer);
}

static const struct constant *find_constant(const struct reader *reader, const char *name,
					    size_t length)
{
	for (size_t i = 0; i < reader->constant_count; i++) {
		const struct constant *constant = &reader->constants[i];

		if (strncasecmp(constant->name, name, length) == 0 && !constant->name[length])
			return constant;
	}
	return NULL;
}

/* X(WIDTH) becomes X(8). */
static void put_constants(const struct reader *reader, struct token *picture)
{
	for (char *name = picture->text; (name = strchr(name, '(')) && *++name;) {
		const struct token written = *picture;
		const size_t at = (size_t)(name - picture->text);
		const size_t length = strcspn(name, ")");
		const struct constant *constant = find_constant(reader, name, length);

		if (constant)
			snprintf(name, sizeof(picture->text) - at, "%u%s", constant->value,
				 written.text + at + length);
	}
}

/* Some compilers allow blanks before a count, and inside its parentheses. */
static bool continues_picture(const struct token *picture, const struct token *next)
{
	const char *open = strrchr(picture->text, '(');

	return next->kind == TOKEN_WORD && (next->text[0] == '(' || (open && !strchr(open, ')')));
}

static bool read_picture(struct reader *reader)
{
	struct lexer *lexer = &reader->lexer;
	struct token picture;
	struct error cause;
	size_t mistake = 0;

	if (reader->item->picture.category != NO_PICTURE)
		return REFUSE(reader->book->draft, lexer->token.at,
			      "this entry has a picture already; is a period missing?");
	lexer_accept(lexer, "IS");
	if (lexer->token.kind != TOKEN_WORD)
		return reader_expected(reader, "a picture");
	picture = lexer->token;
	for (lexer_advance(lexer); continues_picture(&picture, &lexer->token); lexer_advance(lexer))
		strncat(picture.text, lexer->token.text, MAX_NAME + 1 - strlen(picture.text));
	if (strlen(picture.text) <= MAX_NAME)
		put_constants(reader, &picture);
	if (strlen(picture.text) > MAX_NAME)
		return REFUSE(reader->book->draft, picture.at,
			      "a picture is over the limit of %d symbols", MAX_NAME);
	if (!picture_parse(&reader->item->picture, picture.text, &mistake, &cause))
		return REFUSE(reader->book->draft, picture.at + mistake, "%s", cause.text);
	/* ZZ.ZZ9 is then a whole number, which only the text shows rightly. */
	if (reader->decimal_comma && reader->item->picture.category == EDITED &&
	    strpbrk(picture.text, ".,"))
		reader->item->picture.category = ALPHANUMERIC;
	return true;
}

static bool read_usage(struct reader *reader)
{
	lexer_accept(&reader->lexer, "IS");
	reader->item->usage = usage_named(reader->lexer.token.text);
	if (!reader->item->usage)
		return reader_expected(reader, "a usage, such as DISPLAY, COMP or COMP-3");
	lexer_advance(&reader->lexer);
	lexer_accept(&reader->lexer, "SIGNED");
	if (usage_unsigned(reader->item->usage) && lexer_accept(&reader->lexer, "UNSIGNED"))
		reader->item->usage = usage_unsigned(reader->item->usage);
	return true;
}

static bool read_redefines(struct reader *reader)
{
	if (reader->lexer.token.kind != TOKEN_WORD)
		return reader_expected(reader, "the name of what is redefined");
	reader->item->redefines_at = reader->lexer.token.at;
	if (!keep_name(reader, reader->lexer.token.text, &reader->item->redefines))
		return false;
	lexer_advance(&reader->lexer);
	return true;
}

static bool read_repeats(struct reader *reader, uint32_t *count)
{
	const char *word = reader->lexer.token.text;
	const struct constant *constant = find_constant(reader, word, strlen(word));

	if (constant)
		*count = constant->value;
	else if (!sees_number(&reader->lexer, count))
		return reader_expected(reader, "the number of times that it occurs");
	lexer_advance(&reader->lexer);
	return true;
}

static bool read_occurs(struct reader *reader)
{
	struct item *item = reader->item;
	const size_t at = reader->lexer.token.at;

	item->is_table = true;
	if (!read_repeats(reader, &item->most))
		return false;
	if (lexer_accept(&reader->lexer, "TO")) {
		item->least = item->most;
		if (!read_repeats(reader, &item->most))
			return false;
	}
	lexer_accept(&reader->lexer, "TIMES|TIME");
	return (item->most > 0 && item->most >= item->least) ||
	       REFUSE(reader->book->draft, at, "a table's size is at least 1, and its bounds rise");
}

static bool read_depending(struct reader *reader)
{
	char name[MAX_NAME + 1];

	lexer_accept(&reader->lexer, "ON");
	reader->item->depending_at = reader->lexer.token.at;
	if (!read_reference(&reader->lexer, name))
		return reader_expected(reader, "the name of the count");
	return keep_name(reader, name, &reader->item->depending);
}

static bool read_sign_place(struct reader *reader, bool leads)
{
	reader->item->has_sign = true;
	reader->item->sign_leads = leads;
	reader->item->sign_separate = lexer_accept(&reader->lexer, "SEPARATE");
	lexer_accept(&reader->lexer, "CHARACTER");
	return true;
}

static bool read_leading(struct reader *reader)
{
	return read_sign_place(reader, true);
}

static bool read_trailing(struct reader *reader)
{
	return read_sign_place(reader, false);
}

static bool read_sign(struct reader *reader)
{
	lexer_accept(&reader->lexer, "IS");
	if (lexer_sees(&reader->lexer, "SEPARATE"))
		return read_trailing(reader);
	return lexer_sees(&reader->lexer, "LEADING|TRAILING") ||
	       reader_expected(reader, "LEADING or TRAILING");
}

static bool read_sync(struct reader *reader)
{
	reader->item->sync = true;
	lexer_accept(&reader->lexer, "LEFT|RIGHT");
	return true;
}

static bool read_blank(struct reader *reader)
{
	reader->item->blank_when_zero = true;
	lexer_accept(&reader->lexer, "WHEN");
	return lexer_accept(&reader->lexer, "ZERO|ZEROS|ZEROES") || reader_expected(reader, "ZERO");
}

static bool read_justified(struct reader *reader)
{
	lexer_accept(&reader->lexer, "RIGHT");
	return true;
}

static bool read_value(struct reader *reader)
{
	struct lexer *lexer = &reader->lexer;

	lexer_accept(lexer, "IS|ARE");
	lexer_accept(lexer, "ALL");
	do {
		if (lexer->token.kind != TOKEN_WORD && lexer->token.kind != TOKEN_LITERAL)
			return reader_expected(reader, "a value");
		lexer_advance(lexer);
	} while (lexer->token.kind == TOKEN_LITERAL || lexer_accept(lexer, "&"));
	return true;
}

/* KEY IS A B, INDEXED BY I J, DATE FORMAT YYXXXX: words with no bearing on the layout. */
static bool skip_names(struct reader *reader)
{
	while (sees_name(&reader->lexer) || lexer_sees(&reader->lexer, "IS"))
		lexer_advance(&reader->lexer);
	return true;
}

static const struct clause {
	const char *words;
	bool (*read)(struct reader *reader); /* what follows the word, if anything does */
} clauses[] = {
	{ "PIC|PICTURE", .read = read_picture },
	{ "USAGE", .read = read_usage },
	{ "REDEFINES", .read = read_redefines },
	{ "OCCURS", .read = read_occurs },
	{ "DEPENDING", .read = read_depending },
	{ "SIGN", .read = read_sign },
	{ "LEADING", .read = read_leading },
	{ "TRAILING", .read = read_trailing },
	{ "SYNC|SYNCHRONIZED|SYNCHRONISED", .read = read_sync },
	{ "BLANK", .read = read_blank },
	{ "JUST|JUSTIFIED", .read = read_justified },
	{ "VALUE|VALUES", .read = read_value },
	{ "ASCENDING|DESCENDING|INDEXED|DATE|GROUP-USAGE", .read = skip_names },
	{ "IS|EXTERNAL|GLOBAL|VOLATILE|BASED|EJECT|SKIP1|SKIP2|SKIP3", .read = NULL },
};

static const struct clause *find_clause(const struct lexer *lexer)
{
	for (size_t i = 0; i < COUNT(clauses); i++)
		if (lexer_sees(lexer, clauses[i].words))
			return &clauses[i];
	return NULL;
}

static bool sees_clause(const struct lexer *lexer)
{
	return find_clause(lexer) || usage_named(lexer->token.text);
}

static bool read_clauses(struct reader *reader)
{
	struct lexer *lexer = &reader->lexer;
	uint32_t number = 0;

	while (lexer->token.kind != TOKEN_PERIOD) {
		const struct clause *clause = find_clause(lexer);

		if (lexer->token.kind == TOKEN_END && !reader->needs_last_period)
			break;
		if (!sees_clause(lexer))
			return reader_expected(reader,
					       sees_number(lexer, &number)
						       ? "a period before the next entry"
						       : "a clause, such as PIC, or a period");
		if (clause)
			lexer_advance(lexer);
		if (clause ? clause->read && !clause->read(reader) : !read_usage(reader))
			return false;
	}
	return true;
}

/*
 * A reserved word is the name where it cannot begin a clause of an entry that has none, as in
 * `05 VALUE PIC 9` or `05 DATE.`; but `05 COMP PIC 9` is a binary filler.
 */
static bool is_named(const struct lexer *lexer)
{
	struct lexer ahead = *lexer;

	if (!sees_clause(lexer))
		return lexer->token.kind == TOKEN_WORD;
	lexer_advance(&ahead);
	if (lexer_sees(lexer, "INDEX|POINTER|NATIONAL"))
		return ahead.token.kind != TOKEN_PERIOD;
	return lexer_sees(lexer, "DATE|GLOBAL|EXTERNAL") ||
	       (lexer_sees(lexer, "VALUE|VALUES|SIGN|USAGE|BLANK") &&
		(ahead.token.kind == TOKEN_PERIOD || lexer_sees(&ahead, "PIC|PICTURE|OCCURS")));
}

bool read_description(struct reader *reader)
{
	struct lexer *lexer = &reader->lexer;

	if (is_named(lexer)) {
		if (!lexer_sees(lexer, "FILLER") &&
		    !keep_name(reader, lexer->token.text, &reader->item->name))
			return false;
		lexer_advance(lexer);
	}
	return read_clauses(reader);
}
