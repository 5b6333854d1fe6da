/* Turning characters into UTF-8 and back. */
#ifndef FORMATS_CODES_TEXT_H
#define FORMATS_CODES_TEXT_H

#include "formats/codes/code.h"

/*
 * Appends characters as UTF-8, control characters as their symbols. With `layout`, line ends,
 * tabs and form feeds act as themselves instead.
 */
void text_decode(struct buffer *out, const struct code *code, const uint8_t *chars, size_t count,
		 bool layout);

/* Takes the NULs out, and the return before each line feed. Returns how many are left. */
size_t text_drop_filler(uint8_t *chars, size_t count);

/* How many characters are left when trailing blanks are cut. */
size_t text_trimmed(const struct code *code, const uint8_t *chars, size_t count);

/*
 * Appends the characters for a line of UTF-8. Unless `keep_tabs`, tabs become blanks up to the
 * next multiple of eight columns. A character that the code lacks is an error that names it.
 */
bool text_encode(struct buffer *out, const struct code *code, const char *text, size_t size,
		 bool keep_tabs, struct error *error);

#endif
