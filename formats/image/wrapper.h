/* Images that arrive compressed, or alone in a zip. */
#ifndef FORMATS_IMAGE_WRAPPER_H
#define FORMATS_IMAGE_WRAPPER_H

#include "formats/containers/source.h"

/* Told how much of a wrapped file has been unpacked, from 0 to 100. */
typedef void progress_function(const char *path, unsigned percent);

/*
 * If the source is wrapped, unpacks it to a nameless temporary file and reads from that
 * instead. Whatever precedes damage is kept. `progress` may be NULL.
 */
bool wrapper_undo(struct source *source, progress_function *progress, struct error *error);

#endif
