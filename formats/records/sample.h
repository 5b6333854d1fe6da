/* A few blocks from across a stretch of tape, on which guesses are made. */
#ifndef FORMATS_RECORDS_SAMPLE_H
#define FORMATS_RECORDS_SAMPLE_H

#include "formats/image/fetch.h"

enum { SAMPLE_BLOCKS = 256 };

struct sample {
	struct buffer chars;
	size_t count;
	size_t starts[SAMPLE_BLOCKS + 1]; /* of each block in `chars` */
};

/*
 * Takes about `budget` characters of whole blocks from entries [first, end), some from the start
 * and the rest evenly spread. Bad blocks are taken only if there are no others. The caller frees
 * `sample->chars`.
 */
void sample_take(struct sample *sample, struct fetcher *fetcher, const struct image *image,
		 size_t first, size_t end, size_t budget);

/* The same, of the seven-track blocks that have one parity. */
void sample_take_parity(struct sample *sample, struct fetcher *fetcher, const struct image *image,
			size_t first, size_t end, size_t budget, bool even);

/* Appends a block, if there is room for one. */
void sample_add(struct sample *sample, const uint8_t *chars, size_t count);

size_t sample_longest(const struct sample *sample);

/* The length that most blocks have, or 0 if no two are alike. */
size_t sample_commonest_length(const struct sample *sample);

/* Takes the first `prefix` characters off each block. A block with no more goes altogether. */
void sample_skip(struct sample *sample, size_t prefix);

static inline const uint8_t *sample_block(const struct sample *sample, size_t index)
{
	return sample->chars.data + sample->starts[index];
}

static inline size_t sample_length(const struct sample *sample, size_t index)
{
	return sample->starts[index + 1] - sample->starts[index];
}

#endif
