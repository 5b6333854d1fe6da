/* Building and cutting back an image's index. For this folder only. */
#ifndef FORMATS_IMAGE_INDEX_H
#define FORMATS_IMAGE_INDEX_H

#include "formats/image/image.h"

bool index_start(struct image *image, struct error *error);

/* Whether the limits allow an object in place of `entry` and all that follows it. */
bool index_has_room(const struct image *image, size_t entry, const struct object *object,
		    struct error *error);

/* Adds a block, mark or gap that lies at `offset`. */
bool index_add(struct image *image, uint64_t offset, const struct object *object,
	       struct error *error);
bool index_add_flaw(struct image *image, struct flaw flaw, struct error *error);

/* Makes a block that is already indexed a bad one, and says why. */
bool index_condemn(struct image *image, size_t entry, const char *kind, const char *detail,
		   struct error *error);

/* Forgets `entry` and all that follows it, leaving the recording to end at `offset`. */
void index_cut(struct image *image, size_t entry, uint64_t offset);

static inline void entry_add_flags(struct image *image, size_t entry, unsigned flags)
{
	image->entries[entry].offset_and_flags |= flags;
}

#endif
