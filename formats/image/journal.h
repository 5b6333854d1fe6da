/*
 * The files that may stand beside an image while it is written.
 *
 * IMAGE.undo exists only while records that were acknowledged are being written again. It holds
 * the end of the image as it was:
 *
 *     "reelfs undo 1\n\0\0"   inode   offset   size   CRC before   CRC of the rest   bytes
 *              16               8       8       8         4              4           size
 *
 * Numbers are little-endian. "CRC before" covers the 4 KiB of the image that precede `offset`;
 * with the inode number it keeps a stray journal from being applied to another file.
 */
#ifndef FORMATS_IMAGE_JOURNAL_H
#define FORMATS_IMAGE_JOURNAL_H

#include "formats/containers/source.h"

bool journal_write(const struct source *source, uint64_t offset, const struct buffer *ending,
		   struct error *error);
void journal_remove(const struct source *source);

/* If a crash left a journal, makes the source read as the journal says. Changes no file. */
void journal_overlay(struct source *source);

/*
 * Writes that overlay into a source that has become writable, and removes the journal. What the
 * overlay displaces is kept as a tail.
 */
bool journal_apply(struct source *source, struct error *error);

/* Renames a journal that belongs to some other file, if there is one, to IMAGE.undo.N. */
bool journal_set_aside(const char *image_path, struct error *error);

/* Copies the source from `offset` on to a new file, IMAGE.tail or IMAGE.tail.N. */
bool journal_keep_tail(const struct source *source, uint64_t offset, struct error *error);

#endif
