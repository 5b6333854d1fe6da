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

/*
 * Looks for lines in blocks that have a few characters to spare: zeros after the lines, or a
 * prefix that is not text. If they read better than the recipe's `lrecl`, which may be 0, it sets
 * `lrecl` and `zero_padding` or `prefix`.
 */
bool guess_spare_characters(struct recipe *recipe, const struct sample *sample, uint32_t usual);

/* The length of the cards in a file that is not text, such as an object deck, or 0. */
uint32_t guess_binary_cards(const struct recipe *recipe, const struct sample *sample,
			    size_t divisor);

/* Whether nearly all the blocks could be words in a packing that takes five frames. */
bool packing_fits(enum packing packing, const struct sample *sample);

/* The packing that eight-bit blocks show by the spare bits of their words, or PACKING_AUTO. */
enum packing guess_packing(const struct sample *sample);

#endif
