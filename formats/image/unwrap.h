/* Taking every layer of compression off an image, and none off one that only looks compressed. */
#ifndef FORMATS_IMAGE_UNWRAP_H
#define FORMATS_IMAGE_UNWRAP_H

#include "formats/containers/container.h"
#include "formats/image/unpacking.h"

/*
 * Puts the unpacked source in place of `source`, which stays open whatever happens. A zip of
 * several files is left as it is. `chosen` and `progress` may be NULL.
 */
bool source_unwrap(struct source *source, const struct container *chosen,
		   progress_function *progress, struct error *error);

#endif
