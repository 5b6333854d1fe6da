/* Images that arrive compressed, or alone in a zip. */
#ifndef FORMATS_IMAGE_WRAPPER_H
#define FORMATS_IMAGE_WRAPPER_H

#include "formats/image/unpacking.h"

/* Whether the source begins as a compressed file does. So can a plain image, by chance. */
bool wrapper_suspected(const struct source *source);

/*
 * Unpacks a suspected source into a nameless temporary one, which the caller closes. Whatever
 * precedes damage is kept; if that is nothing, it fails with EINVAL. `progress` may be NULL.
 */
bool wrapper_undo(const struct source *packed, struct source *unpacked, progress_function *progress,
		  struct error *error);

#endif
