/* Images that arrive compressed, or alone in a zip. */
#ifndef FORMATS_IMAGE_WRAPPER_H
#define FORMATS_IMAGE_WRAPPER_H

#include "formats/image/unpacking.h"

/* Whether the source begins as a compressed file does. So can a plain image, by chance. */
bool wrapper_suspected(const struct source *source);
bool wrapper_is_zip(const struct source *source);

/* Moves to the next member that could be an image, past folders and what macOS adds. */
bool archive_next_file(struct archive *archive);

/*
 * Unpacks a suspected source into a nameless temporary one, which the caller closes. Whatever
 * precedes damage is kept; if that is nothing, it fails with EINVAL. Of a zip, it takes the first
 * file. `progress` may be NULL.
 */
bool wrapper_undo(const struct source *packed, struct source *unpacked, progress_function *progress,
		  struct error *error);

#endif
