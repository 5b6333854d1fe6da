#include "formats/layouts/copybook/source.h"

#include <ctype.h>
#include <stdint.h>

/* Two columns of a card, counted from 0, and the width of what follows the second. */
enum { INDICATOR = 6, RIGHT_MARGIN = 72, IDENTIFICATION = 8 };
enum { TAB_WIDTH = 8, LEVEL_DIGITS = 2 };

/* The byte that is at a column, counted from 0; or the line's end. */
static size_t column_at(const char *line, size_t wanted)
{
	size_t at = 0;

	for (size_t column = 0; line[at] != '\n'; at++) {
		if ((line[at] & 0xC0) == 0x80)
			continue;
		if (column >= wanted)
			break;
		column += line[at] == '\t' ? TAB_WIDTH - column % TAB_WIDTH : 1;
	}
	return at;
}

static size_t blanks(const char *text)
{
	return strspn(text, " \t");
}

static size_t digits(const char *text)
{
	return strspn(text, "0123456789");
}

/* Where the text from `from` to `end` stops, without its last blanks. */
static char *trimmed_end(const char *from, char *end)
{
	while (end > from && isblank((uint8_t)end[-1]))
		end--;
	return end;
}

/* A letter of any alphabet, or a tag such as :PFX: or (PFX). */
static bool begins_word(uint8_t byte)
{
	return isalpha(byte) || !isascii(byte) || byte == ':' || byte == '(';
}

/* A level number, and then a name or a clause. */
static bool begins_entry(const char *text)
{
	const char *level = text + blanks(text);
	const char *after = level + digits(level);

	return after > level && after <= level + LEVEL_DIGITS && blanks(after) &&
	       begins_word((uint8_t)after[blanks(after)]);
}

static bool starts_early(const char *line)
{
	return blanks(line) < column_at(line, INDICATOR + 1) && begins_entry(line);
}

/* Neither a comment's star nor a whole entry, as in `01 R.  05 A`, is a mark. */
static bool has_marked_entry(const char *line)
{
	const size_t margin = column_at(line, INDICATOR);

	return blanks(line) < margin && isalnum((uint8_t)line[blanks(line)]) &&
	       digits(line) < INDICATOR && !memchr(line, '.', margin) && blanks(line + margin) &&
	       begins_entry(line + margin);
}

static bool any_line(const char *text, bool (*is_wanted)(const char *line))
{
	for (; *text; text = strchr(text, '\n') + 1)
		if (is_wanted(text))
			return true;
	return false;
}

bool source_starts_early(const char *text)
{
	return any_line(text, starts_early);
}

bool source_has_marks(const char *text)
{
	return any_line(text, has_marked_entry);
}

/* A condition is left in, to be refused: without it, both of its branches would take storage. */
static bool is_directive(const char *text)
{
	return (starts_with(text, ">>") && !starts_with(text, ">>IF")) || starts_with(text, "$SET");
}

/* Where a comment begins that runs to the end of the line; or the line's end. */
static char *find_comment(char *text)
{
	char *first = text + blanks(text);
	char quote = '\0';

	if (*first == '*' || is_directive(first))
		return first;
	for (; *text != '\n' && (quote || strncmp(text, "*>", 2) != 0); text++)
		quote = quote_after(quote, *text);
	return text;
}

static void wipe(char *from, const char *to, char with)
{
	memset(from, with, (size_t)(to - from));
}

/* A change mark such as *RV01* or /NEW/ is one word within the margin, and not only stars. */
static bool has_mark(const char *first, const char *indicator)
{
	const char *end = first + strcspn(first, " \t\n");

	return first + strspn(first, "*/") < end && end + blanks(end) > indicator &&
	       end <= indicator;
}

/* A star in the left margin begins a comment, unless it is in a mark before some of an entry. */
static bool is_comment(const char *line, const char *indicator, bool has_margin, bool in_entry)
{
	const char *first = line + blanks(line);

	if (has_margin && strchr("*/Dd", *indicator))
		return true;
	if (has_margin && has_mark(first, indicator) &&
	    (in_entry || digits(indicator + blanks(indicator)) == LEVEL_DIGITS))
		return false;
	return strchr("*/", *first) && first <= indicator;
}

/* A hyphen before a quote continues a literal even if the line has slipped sideways. */
static char *find_hyphen(char *line, char *indicator, bool has_margin)
{
	char *first = line + blanks(line);

	if (has_margin && *indicator == '-')
		return indicator;
	return *first == '-' && strchr("'\"", first[1 + blanks(first + 1)]) ? first : NULL;
}

/*
 * What lies from column 73 on may identify the card, or be a remark after the end of an entry.
 * Anything else is taken for the rest of a long line, so that a mistake in it is not cut away.
 * Where the line has no left margin, only a full eight columns pass for an identification.
 */
static bool is_right_margin(const char *line, char *right, char *end, bool has_margin,
			    bool in_entry)
{
	const char *text_end = trimmed_end(line, right);
	const char *last = trimmed_end(right, end);
	const bool entry_is_open = text_end > line ? text_end[-1] != '.' : in_entry;

	if (last <= right + column_at(right, IDENTIFICATION) &&
	    (has_margin || last > right + column_at(right, IDENTIFICATION - 1)))
		return true;
	return !entry_is_open && !begins_entry(right);
}

/* Returns whether the line continues the one before. */
static bool clean_line(char *line, char *end, struct margins margins, bool in_entry)
{
	char *indicator = line + column_at(line, INDICATOR);
	char *right = line + column_at(line, RIGHT_MARGIN);
	const bool has_margin = margins.left || digits(line) >= INDICATOR;
	const char *hyphen = find_hyphen(line, indicator, has_margin);

	if (is_comment(line, indicator, has_margin, in_entry))
		wipe(line, end, ' ');
	else if (hyphen)
		wipe(line, hyphen + 1, ' ');
	else if (has_margin)
		wipe(line, indicator, ' ');
	wipe(find_comment(line), end, ' ');
	if (margins.right && is_right_margin(line, right, end, has_margin, in_entry))
		wipe(right, end, ' ');
	return hyphen;
}

void source_clean(char *copy, struct margins margins)
{
	char *last_word_end = NULL;

	for (char *line = copy, *end = NULL; (end = strchr(line, '\n')); line = end + 1) {
		const bool in_entry = last_word_end && last_word_end[-1] != '.';
		const bool continues = clean_line(line, end, margins, in_entry);
		const char *first = line + blanks(line);

		if (first == end)
			continue;
		if (continues && last_word_end)
			wipe(last_word_end, first, JOINT);
		last_word_end = trimmed_end(line, end);
	}
}
