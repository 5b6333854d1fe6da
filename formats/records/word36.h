/* What the formats of the 36-bit Honeywell machines share. Their `at` counts words. */
#ifndef FORMATS_RECORDS_WORD36_H
#define FORMATS_RECORDS_WORD36_H

#include "formats/base/words.h"
#include "formats/records/format.h"

static inline size_t block_words(const struct deblocker *deblocker)
{
	return deblocker->size * deblocker->recipe->char_bits / WORD_BITS;
}

static inline uint64_t block_word(const struct deblocker *deblocker, size_t index)
{
	return bits_field(deblocker->chars, deblocker->size, deblocker->recipe->char_bits,
			  index * WORD_BITS, WORD_BITS);
}

/* Yields `bits` bits from word `first`, moved to start on a character of their own. */
static inline bool yield_bits(struct deblocker *deblocker, struct segment *segment, size_t first,
			      size_t bits, unsigned flags)
{
	const unsigned width = deblocker->recipe->char_bits;
	struct buffer *scratch = &deblocker->scratch;

	buffer_clear(scratch);
	bits_append(scratch, width, deblocker->chars, width, first * WORD_BITS, bits);
	*segment = (struct segment){ .chars = scratch->data,
				     .length = scratch->size,
				     .count = 1,
				     .flags = flags,
				     .bits = bits };
	return !scratch->failed;
}

/* Yields the rest of the block, from word `first`, with a fault. */
static inline bool give_up_words(struct deblocker *deblocker, struct segment *segment, size_t first,
				 const char *fault)
{
	const size_t bits = deblocker->size * deblocker->recipe->char_bits - first * WORD_BITS;
	const bool ok = yield_bits(deblocker, segment, first, bits, SEGMENT_WHOLE);

	deblocker->at = SIZE_MAX;
	segment->fault = fault;
	return ok;
}

#endif
