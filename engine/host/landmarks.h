/* Where each spacing operation of st(4) leaves the tape. */
#ifndef ENGINE_HOST_LANDMARKS_H
#define ENGINE_HOST_LANDMARKS_H

#include "formats/image/image.h"

struct landing {
	size_t entry;
	const char *short_by; /* what stopped it before the count ran out, or NULL */
};

typedef struct landing spacing_rule(const struct image *image, size_t at, size_t count);

spacing_rule forward_past_marks, forward_up_to_mark, back_past_marks, back_up_to_mark,
	forward_over_records, back_over_records, to_load_point, to_block, to_end_of_data;

/* Where the next file belongs. Two marks end the data, so on such a tape that is between them. */
size_t end_of_data(const struct image *image);

#endif
