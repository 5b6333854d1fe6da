/* Cutting a flat dump into blocks anew, as a layer that knows its records says. */
#ifndef FORMATS_IMAGE_RECUT_H
#define FORMATS_IMAGE_RECUT_H

#include "formats/image/image.h"

struct cutter {
	/*
	 * The length, at most `left`, of the block at `offset` in the source. `left` bytes of tape
	 * file `file` remain. It is 0 on failure. The image stays as it was until the last call.
	 */
	size_t (*block_length)(void *context, size_t file, uint64_t offset, uint64_t left,
			       struct error *error);
	void *context;
};

/*
 * For an image whose container is `unframed`. If the blocks come out otherwise than they were, the
 * image has a new revision, and entry numbers from before mean nothing. Tape files keep theirs.
 */
bool image_recut(struct image *image, const struct cutter *cutter, struct error *error);

#endif
