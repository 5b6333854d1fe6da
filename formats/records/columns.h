/* Finding the length of a line from how characters fall into columns. For this folder only. */
#ifndef FORMATS_RECORDS_COLUMNS_H
#define FORMATS_RECORDS_COLUMNS_H

#include "formats/base/buffer.h"

enum {
	CARD = 80,
	LONGEST_PRINT_LINE = 136,
	CUSTOMARY = 4, /* lengths that are tried first; the first is the machine's, and may be 0 */
};

void columns_customary(uint32_t lengths[CUSTOMARY], uint32_t usual);

/*
 * Laid out in rows of the right length, blanks fall into columns. This is the share of their
 * variance that the column explains, less what chance would give so few rows.
 */
double columns_regularity(const struct buffer *chars, int blank, size_t length);

/* Whether a regularity is evidence for rows of that length. */
bool columns_beyond_chance(const struct buffer *chars, double regularity, size_t length);

/* A line that divides `divisor`, or 0. `longest` is the length of the longest block. */
uint32_t columns_line_length(const struct buffer *chars, int blank, size_t divisor, uint32_t usual,
			     size_t longest);

#endif
