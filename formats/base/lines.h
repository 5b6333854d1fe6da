/*
 * Text as people save it, cut into lines of UTF-8.
 *
 * The bytes may arrive in pieces split anywhere. UTF-16 of either order, byte-order marks, and
 * LF, CRLF or CR line ends all give the same lines. Zero-initialise a reader.
 */
#ifndef FORMATS_BASE_LINES_H
#define FORMATS_BASE_LINES_H

#include "formats/base/buffer.h"

enum text_encoding { TEXT_UNDECIDED, TEXT_UTF8, TEXT_UTF16LE, TEXT_UTF16BE };

struct line_reader {
	enum text_encoding encoding;
	uint8_t carry[4]; /* bytes of a character that is not yet whole */
	size_t carried;
	bool after_cr;
	struct buffer text;
	size_t start;	/* of the next line in `text` */
	size_t scanned; /* no line end lies between `start` and here */
	uint64_t number;
};

/* Valid until the next call on the reader. It may hold NULs and bytes that are not UTF-8. */
struct line {
	const char *text;
	size_t size;
	uint64_t number;
};

/* Fails when a line outgrows MAX_LINE. */
bool lines_feed(struct line_reader *reader, const void *bytes, size_t count, struct error *error);

/* Takes the next line that has its line end. */
bool lines_next(struct line_reader *reader, struct line *line);

/* Takes what is left after the last line end, if anything is. */
bool lines_last(struct line_reader *reader, struct line *line);

/* Shows the whole characters after the last line end, and leaves them. Call lines_next() first. */
bool lines_peek(const struct line_reader *reader, struct line *line);

/* Forgets a last character that is not yet whole, and says if there was one. Moves no byte. */
bool lines_drop_half_character(struct line_reader *reader);

/* Forgets the text that has not been taken. */
void lines_discard(struct line_reader *reader);

/* Makes `copy` an independent reader in the same state. */
void lines_copy(struct line_reader *copy, const struct line_reader *reader);
void lines_free(struct line_reader *reader);

/* Feeds the whole of a small regular file. */
bool lines_load(struct line_reader *reader, const char *path, struct error *error);

#endif
