/* Making one source of the dumps of a tape's files, for the container `files`. */
#ifndef FORMATS_IMAGE_GATHER_H
#define FORMATS_IMAGE_GATHER_H

#include "formats/containers/source.h"

/* Each makes a nameless temporary source, which the caller closes even after a failure. */

bool gather_directory(struct source *gathered, const char *path, const struct pause *pause,
		      struct error *error);

/* `archive` is an uncompressed zip or tar. */
bool gather_archive(struct source *gathered, const struct source *archive, struct error *error);

#endif
