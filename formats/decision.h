/* Working out how one tape file is to be read. The catalog asks, and keeps the answer. */
#ifndef FORMATS_DECISION_H
#define FORMATS_DECISION_H

#include "formats/catalog.h"

/* Of entries [first, end), with `prefix` characters taken off each length. */
struct file_summary summarise_blocks(const struct image *image, size_t first, size_t end,
				     size_t prefix);

struct decision decide_file(struct catalog *catalog, size_t file, const struct given *given);

#endif
