/* Text for people, on a terminal of 80 columns. A character counts as one column. */
#ifndef FORMATS_BASE_PROSE_H
#define FORMATS_BASE_PROSE_H

#include "formats/base/buffer.h"

enum { PAGE_COLUMNS = 80 };

/* A count with commas, and its noun, which gets an s unless the count is 1: "1,200 blocks". */
void prose_put_count(struct buffer *out, uint64_t count, const char *noun);

/* A size as `ls -h` gives it, in at most five columns: "980", "1.2K", "34M". */
void prose_put_size(struct buffer *out, uint64_t bytes);

/*
 * UTF-8 in just so many columns: filled with blanks, or cut with an ellipsis. With `keep_end`
 * the cut is made in the middle.
 */
void prose_put_column(struct buffer *out, const char *text, size_t columns, bool keep_end);

/* UTF-8 folded into lines. `lead` starts the first, and as many blanks each of the others. */
void prose_put_paragraph(struct buffer *out, const char *lead, const char *text);

/* Cuts the blanks from the end of the line, and ends it. */
void prose_end_line(struct buffer *out);

size_t prose_columns(const char *text);

#endif
