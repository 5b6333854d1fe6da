/* Archives that were compressed on their way to the tape. */
#ifndef FORMATS_ARCHIVES_UNIX_UNPACK_H
#define FORMATS_ARCHIVES_UNIX_UNPACK_H

#include "formats/archives/format.h"

bool is_compressed(struct stream *stream);

/* Appends the start of what a compressed stream holds: `size` bytes or more, if it can. */
void unpack_head(struct stream *stream, struct buffer *head, size_t size);

/* Unpacks all that it can, to the addresses from UNPACKED_BASE on. */
void unpack_all(struct listing *listing);

#endif
