/* What the index alone tells of a file's blocks. */
#ifndef FORMATS_SUMMARY_H
#define FORMATS_SUMMARY_H

#include "formats/image/image.h"

struct file_summary {
	size_t shortest, longest;
	size_t divisor; /* of the lengths of all sound blocks */
	size_t bad;	/* flagged, broken, or with frames that disagree about parity */
	size_t even;
};

/* Of entries [first, end), with `prefix` characters taken off each length. */
struct file_summary summarise_blocks(const struct image *image, size_t first, size_t end,
				     size_t prefix);

#endif
