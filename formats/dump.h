/*
 * Where the blocks of a flat dump end.
 *
 * A dump keeps a tape file's bytes and loses the gaps between its blocks. Descriptors in the data
 * show where they were. Otherwise blocks are invented that hold whole records, of the length that a
 * setting, a label or the data gives.
 */
#ifndef FORMATS_DUMP_H
#define FORMATS_DUMP_H

#include "formats/catalog.h"

/*
 * Cuts the catalog's image anew if it is a dump; see image_recut(). `block_size` is the user's, or
 * 0. `pause` may be NULL.
 */
bool dump_cut(struct image *image, struct catalog *catalog, uint32_t block_size,
	      const struct pause *pause, struct error *error);

#endif
