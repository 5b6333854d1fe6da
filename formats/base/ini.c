#include "formats/base/ini.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

/* Word processors and web pages put in no-break spaces. */
static char *skip_spaces(char *text)
{
	for (;;) {
		if (isspace((uint8_t)*text))
			text++;
		else if (strncmp(text, "\xC2\xA0", 2) == 0)
			text += 2;
		else
			return text;
	}
}

static bool only_a_comment(char *text)
{
	return strchr("#;", *skip_spaces(text)) != NULL;
}

/* Ends the text before its comment and any spaces at its end. */
static void cut_comment(char *text)
{
	while (*text) {
		char *next = skip_spaces(text);

		if (next > text && only_a_comment(next))
			break;
		text = next > text ? next : text + 1;
	}
	*text = '\0';
}

static const char *take_value(char *text)
{
	char *value = skip_spaces(text);
	const char quote = *value;

	for (char *end = value;
	     (quote == '"' || quote == '\'') && (end = strchr(end + 1, quote));) {
		if (only_a_comment(end + 1)) {
			*end = '\0';
			return value + 1;
		}
	}
	cut_comment(text);
	return skip_spaces(text);
}

bool ini_split(struct ini_line *parts, const struct line *line, struct error *error)
{
	parts->section = NULL;
	parts->key = NULL;
	if (line->size >= sizeof(parts->text) || memchr(line->text, '\0', line->size))
		return FAIL(error, EINVAL, "the line is too long, or is not text");
	memcpy(parts->text, line->text, line->size);
	parts->text[line->size] = '\0';

	char *start = skip_spaces(parts->text);
	char *end = start + strcspn(start, *start == '[' ? "]" : "=:");

	if (only_a_comment(start))
		return true;
	if (!*end)
		return FAIL(error, EINVAL, "%s",
			    *start == '[' ? "the section's name lacks its ']'"
					  : "a line is [section], key = value, or a comment");
	*end = '\0';
	cut_comment(start);
	if (*start == '[') {
		parts->section = skip_spaces(start + 1);
	} else {
		parts->key = start;
		parts->value = take_value(end + 1);
	}
	return true;
}
