/*
 * Runs of a stream, joined into one sequence of bytes.
 *
 * A member's data is a splice. So is anything else that a format has to piece together before it
 * can read it: a spanned record, or cards without their sequence numbers. Runs that are evenly
 * spaced take the memory of one. Zero-initialise a splice. Running out of memory sets `failed`,
 * which the listing notices.
 */
#ifndef FORMATS_ARCHIVES_SPLICE_H
#define FORMATS_ARCHIVES_SPLICE_H

#include "formats/archives/stream.h"

/* In place of an address. */
#define RUN_HOLE UINT64_MAX
#define RUN_LOST (UINT64_MAX - 1)

/* Pieces of `piece` bytes, `stride` apart, up to the next run. With `piece` 0 it is all one. */
struct splice_run {
	uint64_t offset; /* in the splice */
	uint64_t at;
	uint32_t piece, stride;
};

struct splice {
	struct splice_run *runs;
	size_t count, capacity;
	uint64_t size;
	bool failed;
};

/* Each of these appends. What lies past the end of the stream is taken as lost. */
void splice_add(struct splice *splice, uint64_t at, uint64_t size);
void splice_copy(struct splice *splice, const struct splice *from, uint64_t offset, uint64_t size);

/* Zeros that the archive did not trouble to store. */
void splice_hole(struct splice *splice, uint64_t size);

/* Bytes that should be there and are not. If nobody knows how many, say 1, or one WORD. */
void splice_lose(struct splice *splice, uint64_t size);

/* Drops whatever follows the first `size` bytes. With 0, the splice is ready for use again. */
void splice_cut(struct splice *splice, uint64_t size);

/* As stream_peek(). Holes and lost bytes are zeros. */
const uint8_t *splice_peek(const struct splice *splice, struct stream *stream, uint64_t offset,
			   size_t size);

/* The address of a byte, or RUN_HOLE or RUN_LOST; and, unless NULL, how many follow it there. */
uint64_t splice_address(const struct splice *splice, uint64_t offset, uint64_t *contiguous);

/* The bytes from the start of run number `index` to that of the next. */
uint64_t splice_run_size(const struct splice *splice, size_t index);

/* Whether these bytes are all there, and none is in a bad block. */
bool splice_is_sound(const struct splice *splice, const struct stream *stream, uint64_t offset,
		     uint64_t size);

void splice_free(struct splice *splice);

#endif
