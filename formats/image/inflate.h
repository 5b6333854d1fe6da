/* Compressed blocks. For this folder only. */
#ifndef FORMATS_IMAGE_INFLATE_H
#define FORMATS_IMAGE_INFLATE_H

#include "formats/image/image.h"

/* Puts right the lengths of the compressed blocks from entry `first` on. */
bool index_measure(struct image *image, size_t first, struct error *error);

#endif
