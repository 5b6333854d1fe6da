/* Finding an image's container, and its blocks and marks. For this folder only. */
#ifndef FORMATS_IMAGE_WALK_H
#define FORMATS_IMAGE_WALK_H

#include "formats/image/image.h"

/* Chooses the container and its dialect. `chosen` may be NULL. */
bool index_recognise(struct image *image, const struct container *chosen, struct error *error);

/* Indexes the file from `offset` to its end. */
bool index_walk(struct image *image, uint64_t offset, struct error *error);

#endif
