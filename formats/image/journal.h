/*
 * The files that may stand beside an image while it is written.
 *
 * IMAGE.undo exists while an append is not yet acknowledged. It holds the end of the image as it
 * was:
 *
 *     "reelfs undo 1\n\0\0"   inode   offset   size   CRC before   CRC of the rest   bytes
 *              16               8       8       8         4              4           size
 *
 * Numbers are little-endian. "CRC before" covers the 4 KiB of the image that precede `offset`,
 * and keeps a stray journal from being applied to another file. The inode number counts only
 * when the offset is 0, since it changes when an image is copied with its journal.
 * The CRC of no bytes is given as all ones: zeros left by a loss of power must not pass for the
 * journal of a blank reel.
 */
#ifndef FORMATS_IMAGE_JOURNAL_H
#define FORMATS_IMAGE_JOURNAL_H

#include "formats/image/image.h"

/* Puts the savepoint on the disk. After a failure, journal_settle() clears up. */
bool journal_write(struct image *image, struct error *error);

/*
 * Brings the disk up to date: writes back the ending that the image is being read through, if
 * there is one, and removes the journal. Until this succeeds nothing else may be written. It may
 * be tried any number of times.
 */
bool journal_settle(struct image *image, struct error *error);

/*
 * If a crash left a journal, makes the source read as the journal says. Changes no file. Returns
 * what the user should know of the journal, used or not, or NULL if there is none.
 */
const char *journal_overlay(struct source *source);

/*
 * Deals with whatever journal there is, for an image that has just got its ring. What a journal
 * displaces is kept as a tail.
 */
bool journal_apply(struct image *image, struct error *error);

/* Renames a journal that belongs to some other file, if there is one, to IMAGE.undo.N. */
bool journal_set_aside(const char *image_path, struct error *error);

/* Copies the source from `offset` on to a new file, IMAGE.tail or IMAGE.tail.N. */
bool journal_keep_tail(const struct source *source, uint64_t offset, struct error *error);

#endif
