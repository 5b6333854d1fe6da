/* Telling a file's record format from a sample of its blocks. */
#ifndef FORMATS_RECORDS_GUESS_H
#define FORMATS_RECORDS_GUESS_H

#include "formats/records/format.h"
#include "formats/records/sample.h"

/* Whether at least `percent` of the sampled blocks parse without a fault. */
bool format_fits(const struct recipe *recipe, const struct sample *sample, unsigned percent);

/* The format whose descriptors the blocks carry, or NULL. */
const struct record_format *guess_described_format(const struct sample *sample, unsigned char_bits);

/* Appends the data of the sampled records, at most `limit` characters of it. */
void sample_records(struct buffer *out, const struct recipe *recipe, const struct sample *sample,
		    size_t limit);

/* Whether ASCII text has carriage returns and no line feeds. */
bool guess_return_ends_line(const struct recipe *recipe, const struct sample *sample);

/* Whether text in the recipe's code has its own line ends. */
bool guess_stream(const struct recipe *recipe, const struct sample *sample);

/*
 * The length of the lines blocked in a file of text whose block lengths are all multiples of
 * `divisor`, or 0 if each block seems to be one line. Failing that, a few blocks may be no
 * multiple of it. `usual` is tried besides the card.
 */
uint32_t guess_line_length(const struct recipe *recipe, const struct sample *sample, size_t divisor,
			   uint32_t usual);

#endif
