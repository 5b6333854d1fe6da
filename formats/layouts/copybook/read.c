/* The sentences of a copybook: its entries, and the program text that may lie around them. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "formats/layouts/copybook/reader.h"

enum { RENAMES_LEVEL = 66, LONE_LEVEL = 77, CONSTANT_LEVEL = 78, CONDITION_LEVEL = 88 };
enum { MOST_CONSTANTS = 1000 };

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
		if (level != LONE_LEVEL && lexer_sees(lexer, "PIC|PICTURE|OCCURS|REDEFINES"))
			return reader_expected(reader, "a period before this entry");
	return true;
}

/* Only a plain number is kept. Any other constant is refused where a size depends on it. */
static bool read_constant(struct reader *reader)
{
	struct lexer *lexer = &reader->lexer;
	struct constant constant;

	memcpy(constant.name, lexer->token.text, sizeof(constant.name));
	if (lexer->token.kind == TOKEN_WORD)
		lexer_advance(lexer);
	while (lexer_sees(lexer, "VALUE|CONSTANT|IS|GLOBAL|AS"))
		lexer_advance(lexer);
	if (!sees_number(lexer, &constant.value) || reader->constant_count == MOST_CONSTANTS)
		return skip_entry(reader, CONSTANT_LEVEL);
	lexer_advance(lexer);
	if (lexer->token.kind != TOKEN_PERIOD)
		return skip_entry(reader, CONSTANT_LEVEL);

	struct constant *constants = array_grow(reader->constants, &reader->constant_capacity,
						reader->constant_count, sizeof(constant));

	if (!constants)
		return FAIL_MEMORY(reader->book->draft->error);
	reader->constants = constants;
	constants[reader->constant_count++] = constant;
	return true;
}

static bool next_is(const struct lexer *lexer, const char *words)
{
	struct lexer ahead = *lexer;

	lexer_advance(&ahead);
	return lexer_sees(&ahead, words);
}

static bool read_entry(struct reader *reader, uint32_t level)
{
	struct lexer *lexer = &reader->lexer;
	const size_t at = lexer->token.at;
	const bool is_item = level >= RECORD_LEVEL && level <= DEEPEST_LEVEL;

	if (strlen(lexer->token.text) > 2 ||
	    (!is_item && level != RENAMES_LEVEL && level != LONE_LEVEL && level != CONSTANT_LEVEL &&
	     level != CONDITION_LEVEL))
		return reader_expected(reader, "a level from 01 to 49, 66, 77 or 88");
	lexer_advance(lexer);
	if (level == CONSTANT_LEVEL || (level == RECORD_LEVEL && next_is(lexer, "CONSTANT")))
		return read_constant(reader);
	if (!is_item)
		return skip_entry(reader, level);
	/* A copybook may hold only the inside of a record. */
	if ((level > RECORD_LEVEL && reader->item->level == 0 &&
	     !add_item(reader, RECORD_LEVEL, at)) ||
	    !add_item(reader, level, at))
		return false;
	return read_description(reader);
}

static void skip_to_data(struct reader *reader)
{
	struct lexer *lexer = &reader->lexer;

	for (; lexer->token.kind != TOKEN_END; lexer_advance(lexer)) {
		if (lexer_sees(lexer, "DATA") && next_is(lexer, "DIVISION"))
			return;
		reader->decimal_comma |= lexer_sees(lexer, "DECIMAL-POINT");
	}
}

/* Of a whole program, only the data matters; and of that only the files, if it describes any. */
static bool read_heading(struct reader *reader)
{
	struct lexer *lexer = &reader->lexer;
	const bool gives_options = lexer_sees(lexer, "PROCESS|CBL");

	if (!gives_options && !next_is(lexer, "DIVISION|SECTION"))
		return reader_expected(reader, "a level number, such as 05");
	if (lexer_sees(lexer, "PROCEDURE|REPORT|SCREEN") ||
	    (reader->in_file_section && reader->book->count))
		skip_to(lexer, "");
	else if (gives_options || lexer_sees(lexer, "ID|IDENTIFICATION|ENVIRONMENT"))
		skip_to_data(reader);
	reader->in_file_section = lexer_sees(lexer, "FILE");
	skip_to(lexer, NULL);
	return true;
}

/* What SQL includes may be part of the record, but for its own two areas. */
static bool skip_exec(struct reader *reader)
{
	struct lexer *lexer = &reader->lexer;

	lexer_accept(lexer, "SQL");
	if (lexer_sees(lexer, "INCLUDE") && !next_is(lexer, "SQLCA|SQLDA"))
		return reader_expected(reader, "a declaration");
	skip_to(lexer, "END-EXEC");
	return true;
}

static bool read_sentence(struct reader *reader)
{
	struct lexer *lexer = &reader->lexer;
	uint32_t level = 0;

	if (sees_number(lexer, &level))
		return read_entry(reader, level);
	if (lexer_accept(lexer, "EXEC"))
		return skip_exec(reader);
	/* A copybook that is copied after `FD NAME` begins with the file's clauses. */
	if (lexer_sees(lexer, "SELECT|FD|SD|RECORDING|LABEL|BLOCK|RECORD"))
		return skip_entry(reader, 0);
	if (lexer_accept(lexer, "TITLE")) {
		if (lexer->token.kind != TOKEN_LITERAL)
			return reader_expected(reader, "a title in quotes");
	} else if (lexer->token.kind != TOKEN_PERIOD &&
		   !lexer_sees(lexer, "EJECT|SKIP1|SKIP2|SKIP3")) {
		return read_heading(reader);
	}
	lexer_advance(lexer);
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
	free(reader.constants);
	*reached = reader.lexer.token.at;
	return ok && (book->count > 0 || reader_expected(&reader, "an entry of level 01 to 49"));
}
