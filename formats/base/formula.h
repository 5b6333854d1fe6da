/*
 * Keeps a spreadsheet from running text that came from a tape.
 *
 * A cell that begins with =, +, - or @ is a formula to a spreadsheet, and a formula can fetch
 * addresses or start programs. An apostrophe in front makes it text again.
 */
#ifndef FORMATS_BASE_FORMULA_H
#define FORMATS_BASE_FORMULA_H

#include "formats/base/buffer.h"

/* Leading blanks do not hide a formula. A lone symbol or a signed number, like -1.5, is none. */
bool is_formula(const uint8_t *text, size_t size);

/* As buffer_put_visible(), but with `guard` a formula gets its apostrophe. */
void buffer_put_cell(struct buffer *buffer, const char *text, bool guard);

#endif
