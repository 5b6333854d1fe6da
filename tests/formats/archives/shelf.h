/* Tapes built block by block, and the archives on them, opened without a mount. */
#ifndef TESTS_FORMATS_ARCHIVES_SHELF_H
#define TESTS_FORMATS_ARCHIVES_SHELF_H

#include "formats/archives/reader.h"
#include "tests/support.h"

/* What is to go into the next block, or blocks. */
extern struct buffer draft;

/* What the next shelve() is given. */
extern struct saveset_settings shelf_settings;

/* How many tape files it takes as one, as if they were a data set on several reels. */
extern size_t shelf_joined;

/* These append to the draft. A text is filled with blanks, or cut, to `width` unless that is 0. */
void draft_hex(const char *hex);
void draft_text(const char *code, const char *string, size_t width);
void draft_be(uint64_t value, size_t size);
void draft_le(uint64_t value, size_t size);
void draft_word(uint64_t word); /* in core-dump order */
void draft_pad(size_t size);	/* with zeros, to a multiple of it */

/* These put the draft on the tape, and empty it. */
void end_block(void);
void end_bad_block(void);
void end_blocks(size_t size); /* the last may be short */
void end_file(void);	      /* a mark, after a block if the draft holds anything */

/* Writes the tape as a SIMH image, and starts a new one. */
void save_tape(const char *path);

/*
 * Saves the tape and lists the archive at its start. Returns the name of the format, or "none".
 * If REELFS_SEEDS names a folder, the tape is also left there as input for tests/fuzz/archive.c.
 */
const char *shelve(unsigned tracks);
const char *shelve_image(const char *path, unsigned tracks); /* one that was saved before */
void shelve_as(const struct archive_format *format);	     /* one that is not in the registry */
const struct saveset *shelved(void);

/* Every name with a space before the next, as "DIR/ DIR/A LINK->DIR/A BAD!"; or the refusal. */
const char *names(void);

/*
 * A file in contents/, and in originals/ as hexadecimal. Where reading fails they end in "<EIO>".
 * Each is also read backward in small pieces, which must agree.
 */
const char *ready(const char *path);
const char *original(const char *path);
const char *leftover(void);

/* The same as bytes, in a buffer that the next call uses again. Damage is read through. */
const struct buffer *bytes_of(const char *path, enum guise guise);

const struct member *member_at(const char *path);
const char *tape_name(const char *path);
const char *date_text(const char *path); /* "1985-03-01 12:00:00", or "none" */

/* A line for each: the number of its block on the tape from 1, a colon, a space and its text. */
const char *notes(void);

#endif
