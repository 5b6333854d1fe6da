/*
 * A code from the user's own table: a line for each character.
 *
 *     21  A          the code in octal (or 0x11), then the character
 *     20  SP         a blank
 *     57  U+0394     any character by number (or 0x0394)
 *
 * Blanks, tabs, commas or semicolons part the columns, and a cell may be in quotes. Further
 * columns, header rows and lines that begin with '#' are ignored. The code has six bits if no
 * entry is above 77, and eight otherwise.
 *
 * "Table 1" is a header and "n/a A" an entry that has lost its code, but nothing tells them apart.
 * Such a line is skipped, and remembered for a warning.
 */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

#include "formats/base/lines.h"
#include "formats/base/unicode.h"
#include "formats/codes/accents.h"
#include "formats/codes/code.h"

enum { CELL_SIZE = 32, LINE_SIZE = 256 };

static const char hex_digits[] = "0123456789abcdefABCDEF";

struct row {
	char code[CELL_SIZE];
	char character[CELL_SIZE]; /* empty if the code has none */
};

static bool only(const char *set, const char *text)
{
	return *text && !text[strspn(text, set)];
}

static bool parse_code(const char *text, unsigned long *value)
{
	const bool hex = strncasecmp(text, "0x", 2) == 0;

	*value = strtoul(text, NULL, hex ? 16 : 8);
	return hex ? only(hex_digits, text + 2) : only("01234567", text);
}

static bool parse_character(const char *text, uint32_t *point)
{
	if (strcasecmp(text, "SP") == 0) {
		*point = ' ';
		return true;
	}
	if (strncasecmp(text, "U+", 2) != 0 && strncasecmp(text, "0x", 2) != 0)
		return *text &&
		       accents_decode((const uint8_t *)text, strlen(text), point) == strlen(text);

	const unsigned long value = strtoul(text + 2, NULL, 16);

	*point = (uint32_t)value;
	return only(hex_digits, text + 2) && value <= 0x10FFFF &&
	       (value < 0xD800 || value > 0xDFFF);
}

/* Returns what follows the cell, or NULL if there is none in quotes: a quote may be the cell. */
static const char *take_quoted(char cell[CELL_SIZE], const char *text, const char *separators)
{
	const char quote = *text;
	size_t size = 0;

	if (quote != '"' && quote != '\'')
		return NULL;
	for (text++; *text && *text != '\t' && size + 1 < CELL_SIZE; text++) {
		if (*text == quote && *++text != quote) {
			cell[size] = '\0';
			return *text == ' ' || strchr(separators, *text) ? text : NULL;
		}
		cell[size++] = *text;
	}
	return NULL;
}

/* Takes the first word of a cell, and returns what follows it. */
static const char *take_cell(char cell[CELL_SIZE], const char *text, const char *separators)
{
	text += strspn(text, " ");

	const char *rest = take_quoted(cell, text, separators);
	const size_t length = MIN(strcspn(text, separators), strcspn(text, " "));

	if (rest)
		return rest;
	snprintf(cell, CELL_SIZE, "%.*s", (int)length, text);
	return text + length;
}

/* What comes straight after the code parts the columns, so that "73 ," is still the comma. */
static void take_character(struct row *row, const char *rest)
{
	const char separator[] = { (char)(*rest == ',' || *rest == ';' ? *rest : '\t'), '\0' };
	const bool parted = *rest == *separator;
	const bool blank = parted && rest[1] == ' ' && strchr(separator, rest[2]);
	uint32_t ignored = 0;

	/* Blanks and tabs may be mixed to line up a column, but two tabs leave a cell empty. */
	if (*separator == '\t' && strncmp(rest, "\t\t", 2) != 0)
		take_cell(row->character, rest + strspn(rest, " \t"), separator);
	else
		take_cell(row->character, rest + 1, separator);
	if (blank && !parse_character(row->character, &ignored))
		strcpy(row->character, " ");
	if (row->character[0] == '#' && row->character[1])
		row->character[0] = '\0';
}

static void split_row(struct row *row, const char *text)
{
	take_character(row, take_cell(row->code, text + strspn(text, " \t"), "\t,;"));
}

/* What people and spreadsheets write where a value is missing. */
static bool is_placeholder(const char *cell)
{
	static const char *const words[] = { "n/a",   "n.a.",	 "na",	   "nan",   "null",
					     "none",  "-",	 "--",	   "?",	    "#N/A",
					     "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#DIV/0!" };

	for (size_t i = 0; i < COUNT(words); i++)
		if (strcasecmp(cell, words[i]) == 0)
			return true;
	return false;
}

/* Whether a header or a comment could as well be an entry with a mistake for its code. */
static bool may_be_entry(const struct row *row, const char *text)
{
	const char *after_words = text + strcspn(text, "\t,;");
	struct row last;
	uint32_t point = 0;

	if (is_placeholder(row->code))
		return true;
	if (row->code[0] == '#')
		return false;
	/* The first cell may have several words, as in "not known,A". */
	take_character(&last, after_words);
	return parse_character(row->character, &point) || parse_character(last.character, &point);
}

/* Fails, unless the row can be a header. */
static bool refuse_code(const struct row *row, bool header, struct error *error)
{
	unsigned long value = 0;
	uint32_t point = 0;
	const bool has_character = parse_character(row->character, &point);

	if (only(hex_digits, row->code) && strlen(row->code) == 2 && (has_character || !header))
		return FAIL(error, EINVAL, "'%s' is not octal; write 0x%s", row->code, row->code);
	if (parse_character(row->code, &point) && parse_code(row->character, &value))
		return FAIL(error, EINVAL, "the code comes first, and then its character");
	/* With a character beside it, only a word is a heading. */
	return (header && (!has_character || isalpha((uint8_t)row->code[0]))) ||
	       FAIL(error, EINVAL,
		    "a line starts with a code from 0 to 377 octal, or 0x00 to 0xFF");
}

static bool parse_line(struct code *code, const struct line *line, size_t *entries,
		       struct error *error)
{
	static const char end_of_dos_file[] = "\x1A";
	char text[LINE_SIZE];
	struct row row;
	unsigned long value = 0;

	snprintf(text, sizeof(text), "%.*s", (int)MIN(line->size, sizeof(text) - 1), line->text);
	split_row(&row, text);
	if (only(end_of_dos_file, row.code) || (!row.code[0] && !row.character[0]))
		return true;
	if (!parse_code(row.code, &value) || value > 0377) {
		if (!code->doubtful_line && may_be_entry(&row, text))
			code->doubtful_line = line->number;
		return row.code[0] == '#' ||
		       refuse_code(&row, *entries == 0 && !isdigit((uint8_t)row.code[0]), error);
	}
	if (value > 077)
		code->bits = 8;
	++*entries;
	if (code->points[value] != NO_CHARACTER)
		return FAIL(error, EINVAL, "code %s is given twice", row.code);
	return !row.character[0] || parse_character(row.character, &code->points[value]) ||
	       FAIL(error, EINVAL, "after the code comes one character in UTF-8, SP or U+XXXX");
}

/* With a blank before each comma, the comma is taken for the character of every code. */
static bool check_characters(const struct code *code, const char *path, struct error *error)
{
	size_t characters = 0;
	size_t separators = 0;

	for (size_t i = 0; i < COUNT(code->points); i++) {
		characters += code->points[i] != NO_CHARACTER;
		separators += code->points[i] == ',' || code->points[i] == ';';
	}
	if (characters == 0)
		return FAIL(error, EINVAL,
			    "%s: the table defines no character; a line is a code and its "
			    "character, such as: 21 A",
			    path);
	return separators < characters || characters <= 2 ||
	       FAIL(error, EINVAL, "%s: take out the blank between each code and its separator",
		    path);
}

bool code_fill_from_file(struct code *code, const char *path, struct error *error)
{
	struct line_reader reader = { 0 };
	struct line line;
	size_t entries = 0;
	bool ok = lines_load(&reader, path, error);

	code->bits = 6;
	while (ok && lines_last(&reader, &line))
		ok = parse_line(code, &line, &entries, error) ||
		     FAIL_IN(error, "%s:%" PRIu64, path, line.number);
	lines_free(&reader);
	return ok && check_characters(code, path, error);
}

bool code_is_whole(const struct code *code, struct error *error)
{
	return !code->doubtful_line ||
	       FAIL(error, EINVAL,
		    "%s:%" PRIu64
		    ": the line has no code, and was skipped; give it one, or put '# ' before it",
		    code->name + strlen("@"), code->doubtful_line);
}
