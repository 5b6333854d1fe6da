/* Building and cutting back an image's index. For this folder only. */
#ifndef FORMATS_IMAGE_INDEX_H
#define FORMATS_IMAGE_INDEX_H

#include "formats/image/image.h"

bool index_start(struct image *image, struct error *error);

/* Adds a block, mark or gap that lies at `offset`. */
bool index_add(struct image *image, uint64_t offset, const struct object *object,
	       struct error *error);
bool index_add_flaw(struct image *image, struct flaw flaw, struct error *error);

/* Makes a block that is already indexed a bad one, and says why. */
bool index_condemn(struct image *image, size_t entry, const char *kind, const char *detail,
		   struct error *error);

/* Forgets `entry` and all that follows it, leaving the recording to end at `offset`. */
void index_cut(struct image *image, size_t entry, uint64_t offset);

/* Indexes the file from `offset` to its end. */
bool index_walk(struct image *image, uint64_t offset, struct error *error);

/* Chooses the container and its dialect. */
bool index_recognise(struct image *image, const struct container *chosen, struct error *error);

/* Puts right the lengths of the compressed blocks from entry `first` on. */
bool index_measure(struct image *image, size_t first, struct error *error);

/* Settles the number of tracks, unless the options do, and each block's parity. */
bool index_survey(struct image *image, const struct image_options *options, struct error *error);

static inline void entry_add_flags(struct image *image, size_t entry, unsigned flags)
{
	image->entries[entry].offset_and_flags |= flags;
}

#endif
