/* Getting a block's frames out of an image. */
#ifndef FORMATS_IMAGE_FETCH_H
#define FORMATS_IMAGE_FETCH_H

#include "formats/image/image.h"

/* A reader's buffers. One serves any number of images in turn. Zero-initialise it. */
struct fetcher {
	struct window window;
	struct unpacker unpacker;
	struct buffer unpacked;
	struct buffer mirrored;
	struct buffer chars;
};

/*
 * The entry_length() frames of a block, valid until the next call, or NULL. On seven tracks
 * they are as stored: bit 6 may be parity, and bit 7 of the first may be framing.
 */
const uint8_t *fetch_frames(struct fetcher *fetcher, const struct image *image, size_t entry,
			    struct error *error);

/* The same with only the data bits of each frame. */
const uint8_t *fetch_chars(struct fetcher *fetcher, const struct image *image, size_t entry,
			   struct error *error);

void fetcher_free(struct fetcher *fetcher);

#endif
