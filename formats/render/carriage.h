/* Print files: the first character of each record moves the paper, and is not printed. */
#ifndef FORMATS_RENDER_CARRIAGE_H
#define FORMATS_RENDER_CARRIAGE_H

#include "formats/base/buffer.h"

/* ASA control acts before its line, so a line's end is not known until the next one comes. */
enum paper {
	PAPER_FRESH,
	PAPER_IN_LINE,	  /* more of the line may follow */
	PAPER_AFTER_LINE, /* which has not had its line end */
};

/*
 * Appends UTF-8 that has a line feed after each line, with the lines' ASA control obeyed. Unless
 * the paper is fresh at the end of the file, a last line feed is owed.
 */
void carriage_put_asa(struct buffer *out, enum paper *paper, const uint8_t *text, size_t size);

/* What follows a line with this IBM printer command, or NULL if it is none. */
const char *carriage_machine_motion(uint8_t command);

#endif
