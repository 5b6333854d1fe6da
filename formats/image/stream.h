/* Images that come down a pipe. */
#ifndef FORMATS_IMAGE_STREAM_H
#define FORMATS_IMAGE_STREAM_H

#include "formats/containers/source.h"

#define STDIN_NAME "stdin"

/* Whether a path is "-", for the standard input, or a pipe. */
bool is_stream(const char *path);

/* Copies a stream to its end into a nameless temporary source, which the caller closes. */
bool source_from_stream(struct source *source, const char *path, const struct pause *pause,
			struct error *error);

#endif
