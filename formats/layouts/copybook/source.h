/* The source form of a copybook: its margins, comments and continuations. */
#ifndef FORMATS_LAYOUTS_COPYBOOK_SOURCE_H
#define FORMATS_LAYOUTS_COPYBOOK_SOURCE_H

#include <stdbool.h>
#include <string.h>
#include <strings.h>

/* Fills the gap between a line and its continuation. The text itself has no such character. */
#define JOINT '\1'

/* Which margins hold something other than the text. */
struct margins {
	bool left;  /* columns 1 to 7 */
	bool right; /* from column 73 */
};

/* Whether some entry seems to begin inside columns 1 to 7. */
bool source_starts_early(const char *text);

/* Whether some entry stands behind a mark in columns 1 to 6 that free form could not pass over. */
bool source_has_marks(const char *text);

/*
 * Overwrites with blanks whatever is not program text. `copy` begins as a copy of the text, and
 * every byte keeps its place, so a word's offset in it is its offset in the text.
 */
void source_clean(char *copy, struct margins margins);

/* The quote that is open after a character, given the one that was open before it; or 0. */
static inline char quote_after(char quote, char c)
{
	if (quote)
		return (char)(c == quote ? '\0' : quote);
	return (char)(c == '\'' || c == '"' ? c : '\0');
}

/* In either case. */
static inline bool starts_with(const char *text, const char *start)
{
	return strncasecmp(text, start, strlen(start)) == 0;
}

#endif
