/* The first words of a tape file, found by looking at the image. No tape moves. */
#ifndef FS_VIEWS_PREVIEW_H
#define FS_VIEWS_PREVIEW_H

#include "engine/machine/machine.h"

/* Appends about `enough` bytes of them, with one blank for each run of blanks or line ends. */
void preview_file(struct buffer *out, struct unit *unit, size_t file, enum form form,
		  size_t enough);

#endif
