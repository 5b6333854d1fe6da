/*
 * Text whose characters are not one to a frame.
 *
 * A code of the frames' own width needs no packing, and ignores it. Any other lies in 36-bit
 * words: six characters of six bits, five of seven with a bit to spare, or four of nine.
 */
#ifndef FORMATS_CODES_PACKED_H
#define FORMATS_CODES_PACKED_H

#include "formats/base/words.h"
#include "formats/codes/code.h"

struct packed {
	unsigned code_bits;
	unsigned frame_bits;
	enum packing packing;
};

/* Settles PACKING_AUTO: a PDP-10 writes core-dump unless it is told otherwise. */
struct packed packed_for_writing(const struct code *code, unsigned frame_bits,
				 enum packing packing);

/* The shortest run that is both whole characters and whole frames. */
struct group_size {
	size_t chars, frames;
};

struct group_size packed_group(struct packed packed);

/* How many whole characters there is room for. */
size_t packed_capacity(struct packed packed, size_t frames);

/* Replaces the content of `out` with the characters in the first `bits` bits of some frames. */
void packed_decode(struct buffer *out, struct packed packed, const uint8_t *frames, size_t bits);

/* Appends the frames for some characters. Zeros fill the last frame or word. */
void packed_encode(struct buffer *out, struct packed packed, const uint8_t *chars, size_t count);

#endif
