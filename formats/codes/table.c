/*
 * A code from the user's own table: a line for each character.
 *
 *     21  A          the code in octal (or 0x11), then the character
 *     20  SP         a blank
 *     57  U+0394     any character by number
 *
 * Further columns, a header row and lines that begin with '#' are ignored. The code has six
 * bits if no entry is above 77, and eight otherwise.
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
#include "formats/codes/code.h"

static bool parse_character(const char *text, uint32_t *point)
{
	char *end = NULL;

	if (strcasecmp(text, "SP") == 0) {
		*point = ' ';
		return true;
	}
	if (strncasecmp(text, "U+", 2) != 0 || !isxdigit((uint8_t)text[2]))
		return utf8_decode((const uint8_t *)text, strlen(text), point) == strlen(text);

	const unsigned long value = strtoul(text + 2, &end, 16);

	*point = (uint32_t)value;
	return !*end && value <= 0x10FFFF && (value < 0xD800 || value > 0xDFFF);
}

static bool parse_line(struct code *code, const struct line *line, size_t *entries,
		       struct error *error)
{
	char text[128];
	char *end = NULL;
	char *rest = NULL;

	snprintf(text, sizeof(text), "%.*s", (int)MIN(line->size, sizeof(text) - 1), line->text);

	const char *number = text + strspn(text, " \t");

	if (!*number || *number == '#' || (*entries == 0 && isalpha((uint8_t)*number)))
		return true;

	const unsigned long value = strtoul(number, &end, strncasecmp(number, "0x", 2) ? 8 : 16);

	if (!isdigit((uint8_t)*number) || value > 0377 || (*end && !isblank((uint8_t)*end)))
		return FAIL(error, EINVAL, "a line starts with a code from 0 to 377 octal");
	if (value > 077)
		code->bits = 8;
	++*entries;

	/* In a table with tabs, an empty cell means that the code has no character. */
	const char *character =
		end[0] == '\t' && end[1] == '\t' ? NULL : strtok_r(end, " \t", &rest);

	if (code->points[value] != NO_CHARACTER)
		return FAIL(error, EINVAL, "code %lo is given twice", value);
	if (character && !parse_character(character, &code->points[value]))
		return FAIL(error, EINVAL,
			    "after the code comes one character in UTF-8, SP or U+XXXX");
	return true;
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
	return ok && (entries > 0 || FAIL(error, EINVAL, "%s: the table is empty", path));
}
