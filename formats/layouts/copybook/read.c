/* The entries of a copybook, clause by clause. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "formats/layouts/copybook/item.h"

enum { RENAMES_LEVEL = 66, LONE_LEVEL = 77, CONSTANT_LEVEL = 78, CONDITION_LEVEL = 88 };

struct reader {
	struct copybook *book;
	struct lexer lexer;
	struct item *item; /* the latest */
	bool needs_last_period;
	bool in_file_section;
};

static bool expected(struct reader *reader, const char *what)
{
	const struct token *token = &reader->lexer.token;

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

static bool sees_number(const struct lexer *lexer, uint32_t *number)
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
		return expected(reader, "a picture");
	picture = lexer->token;
	/* Some compilers allow a blank before a count. */
	for (lexer_advance(lexer); lexer->token.text[0] == '('; lexer_advance(lexer))
		strncat(picture.text, lexer->token.text, MAX_NAME + 1 - strlen(picture.text));
	if (strlen(picture.text) > MAX_NAME)
		return REFUSE(reader->book->draft, picture.at,
			      "a picture is over the limit of %d symbols", MAX_NAME);
	return picture_parse(&reader->item->picture, picture.text, &mistake, &cause) ||
	       REFUSE(reader->book->draft, picture.at + mistake, "%s", cause.text);
}

static bool read_usage(struct reader *reader)
{
	lexer_accept(&reader->lexer, "IS");
	reader->item->usage = usage_named(reader->lexer.token.text);
	if (!reader->item->usage)
		return expected(reader, "a usage, such as DISPLAY, COMP or COMP-3");
	lexer_advance(&reader->lexer);
	return true;
}

static bool read_redefines(struct reader *reader)
{
	if (reader->lexer.token.kind != TOKEN_WORD)
		return expected(reader, "the name of what is redefined");
	reader->item->redefines_at = reader->lexer.token.at;
	if (!keep_name(reader, reader->lexer.token.text, &reader->item->redefines))
		return false;
	lexer_advance(&reader->lexer);
	return true;
}

static bool read_repeats(struct reader *reader, uint32_t *count)
{
	if (!sees_number(&reader->lexer, count))
		return expected(reader, "the number of times that it occurs");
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
		return expected(reader, "the name of the count");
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
	       expected(reader, "LEADING or TRAILING");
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
	return lexer_accept(&reader->lexer, "ZERO|ZEROS|ZEROES") || expected(reader, "ZERO");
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
			return expected(reader, "a value");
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
			return expected(reader, sees_number(lexer, &number)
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

/* An item belongs to the nearest earlier one of a lower level. */
static bool add_item(struct reader *reader, unsigned level, size_t at)
{
	struct copybook *book = reader->book;
	struct item *elder = NULL;
	struct item *parent = reader->item;

	if (book->count == MAX_FIELDS)
		return REFUSE(book->draft, at, "over the limit of %d entries", MAX_FIELDS);

	/* NOLINTNEXTLINE(bugprone-sizeof-expression): a list of pointers */
	struct item **items = array_grow(book->items, &book->capacity, book->count, sizeof(*items));

	book->items = items ? items : book->items;
	if (!items || !(items[book->count] = malloc(sizeof(struct item))))
		return FAIL_MEMORY(book->draft->error);
	for (; parent->level >= level; parent = parent->parent)
		elder = parent;
	reader->item = items[book->count++];
	*reader->item = (struct item){ .at = at, .level = level, .most = 1, .parent = parent };
	*(elder ? &elder->sibling : &parent->child) = reader->item;
	return true;
}

static void skip_to(struct lexer *lexer, const char *word)
{
	while (lexer->token.kind != TOKEN_END &&
	       (word ? !lexer_accept(lexer, word) : lexer->token.kind != TOKEN_PERIOD))
		lexer_advance(lexer);
}

/* These take no storage. One without its period must not swallow the entry that follows. */
static bool skip_entry(struct reader *reader, uint32_t level)
{
	struct lexer *lexer = &reader->lexer;

	for (; lexer->token.kind > TOKEN_PERIOD; lexer_advance(lexer))
		if (level != LONE_LEVEL && lexer_sees(lexer, "PIC|PICTURE"))
			return expected(reader, "a period before this entry");
	return true;
}

static bool read_entry(struct reader *reader, uint32_t level)
{
	struct lexer *lexer = &reader->lexer;
	const size_t at = lexer->token.at;
	const bool is_item = level >= RECORD_LEVEL && level <= DEEPEST_LEVEL;

	if (strlen(lexer->token.text) > 2 ||
	    (!is_item && level != RENAMES_LEVEL && level != LONE_LEVEL && level != CONSTANT_LEVEL &&
	     level != CONDITION_LEVEL))
		return expected(reader, "a level from 01 to 49, 66, 77 or 88");
	lexer_advance(lexer);
	if (!is_item)
		return skip_entry(reader, level);
	/* A copybook may hold only the inside of a record. */
	if ((level > RECORD_LEVEL && reader->item->level == 0 &&
	     !add_item(reader, RECORD_LEVEL, at)) ||
	    !add_item(reader, level, at))
		return false;
	if (is_named(lexer)) {
		if (!lexer_sees(lexer, "FILLER") &&
		    !keep_name(reader, lexer->token.text, &reader->item->name))
			return false;
		lexer_advance(lexer);
	}
	return read_clauses(reader);
}

/* Of a whole program, only the data matters; and of that only the files, if it describes any. */
static bool read_heading(struct reader *reader)
{
	struct lexer *lexer = &reader->lexer;
	struct lexer ahead = *lexer;

	lexer_advance(&ahead);
	if (!lexer_sees(&ahead, "DIVISION|SECTION"))
		return expected(reader, "a level number, such as 05");
	if (lexer_sees(lexer, "PROCEDURE") || (reader->in_file_section && reader->book->count))
		skip_to(lexer, "");
	else if (lexer_sees(lexer, "ID|IDENTIFICATION|ENVIRONMENT"))
		do
			skip_to(lexer, "DATA");
		while (lexer->token.kind != TOKEN_END && !lexer_sees(lexer, "DIVISION"));
	reader->in_file_section = lexer_sees(lexer, "FILE");
	skip_to(lexer, NULL);
	return true;
}

static bool read_sentence(struct reader *reader)
{
	struct lexer *lexer = &reader->lexer;
	uint32_t level = 0;

	if (sees_number(lexer, &level))
		return read_entry(reader, level);
	if (lexer_sees(lexer, "COPY"))
		return REFUSE(reader->book->draft, lexer->token.at,
			      "COPY is not followed; put that copybook's text in its place");
	if (lexer_sees(lexer, "EXEC"))
		skip_to(lexer, "END-EXEC");
	else if (lexer_sees(lexer, "FD|SD"))
		skip_to(lexer, NULL);
	else if (lexer->token.kind == TOKEN_PERIOD || lexer_sees(lexer, "EJECT|SKIP1|SKIP2|SKIP3"))
		lexer_advance(lexer);
	else
		return read_heading(reader);
	return true;
}

bool copybook_read(struct copybook *book, const char *cleaned, bool needs_last_period,
		   size_t *reached)
{
	struct reader reader = { .book = book,
				 .lexer.text = cleaned,
				 .item = &book->top,
				 .needs_last_period = needs_last_period };
	bool ok = true;

	for (lexer_advance(&reader.lexer); ok && reader.lexer.token.kind != TOKEN_END;)
		ok = read_sentence(&reader);
	*reached = reader.lexer.token.at;
	return ok && (book->count > 0 || expected(&reader, "an entry of level 01 to 49"));
}
