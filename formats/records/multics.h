/*
 * The Multics standard tape record: eight words of header, the data, and eight of trailer.
 *
 *     header word 0   670314355245
 *                 3   record in file (18) | file (18)
 *                 4   data bits used (18) | data bits available (18)
 *                 5   flags: administrative, label, end of reel, ... rewritten (bit 15)
 *                 7   512556146073
 */
#ifndef FORMATS_RECORDS_MULTICS_H
#define FORMATS_RECORDS_MULTICS_H

#include "formats/records/format.h"

struct multics_header {
	size_t first_data_word;
	size_t data_bits;
	uint64_t number;
	bool administrative;
	bool label;
	bool end_of_reel;
	bool rewritten;
	bool continues; /* on the next reel */
};

/* False if the block is no standard record. */
bool multics_parse(const uint8_t *chars, size_t count, unsigned char_bits,
		   struct multics_header *header);

/* The same for a block of `count` words, given the first MULTICS_FIRST_WORDS. */
enum { MULTICS_FIRST_WORDS = 16 };
bool multics_decode(const uint64_t *words, size_t count, struct multics_header *header);

#endif
