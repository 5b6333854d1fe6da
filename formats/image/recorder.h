/* Writing to an image. As on tape, whatever lay at or beyond the place written is gone. */
#ifndef FORMATS_IMAGE_RECORDER_H
#define FORMATS_IMAGE_RECORDER_H

#include "formats/image/image.h"

/* A place between entries: just before `entry`, on one side of any erased tape there. */
struct place {
	size_t entry;
	bool past_gap;
};

/*
 * Writes a block of data characters, adding parity if the image stores it. `flags` may hold
 * ENTRY_EVEN and ENTRY_FLAGGED. A block that the container cannot hold leaves the image whole.
 */
bool record_block(struct image *image, struct place place, const uint8_t *chars, size_t count,
		  unsigned flags, struct error *error);

/* The same for frames that already are as this image stores them. */
bool record_frames(struct image *image, struct place place, const uint8_t *frames, size_t count,
		   unsigned flags, struct error *error);

bool record_mark(struct image *image, struct place place, struct error *error);

/* A container with no way to store a gap keeps it only while the image is open. */
bool record_gap(struct image *image, struct place place, uint64_t frames, struct error *error);

/*
 * Syncs what has been written, unless an append has begun and will see to it. If that fails, all
 * since the last sync is taken off the image: the disk may never get it, whatever later syncs say.
 */
bool record_sync(struct image *image, struct error *error);

/*
 * Remembers the image from `entry` on, so that it can be put back; a journal covers a crash too.
 * Bytes that are no block are first kept in a file. All three may wait for the disk.
 */
bool record_begin(struct image *image, size_t entry, struct error *error);

/* After a failure, roll back. */
bool record_commit(struct image *image, struct error *error);

/*
 * The image reads as it did at record_begin(), even if this fails. Each later write then first
 * tries again to make the file agree, and is refused if it cannot.
 */
bool record_roll_back(struct image *image, struct error *error);

#endif
