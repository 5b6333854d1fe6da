/* What the archives of the PDP-10 share: characters, dates, and numbered records of one size. */
#ifndef FORMATS_ARCHIVES_DEC_PDP10_H
#define FORMATS_ARCHIVES_DEC_PDP10_H

#include "formats/archives/dec/names.h"
#include "formats/base/words.h"

#define WORD_MASK ((UINT64_C(1) << WORD_BITS) - 1)

enum { PAGE_WORDS = 512, CHARS_IN_A_WORD = 5, CHAR_BITS = 7, LONGEST_PDP10_RECORD = 544 };

/* Bit 0 is the top of the word. */
static inline bool word_bit(uint64_t word, unsigned bit)
{
	return word >> (WORD_BITS - 1 - bit) & 1;
}

static inline uint64_t rotate_left(uint64_t word)
{
	return (word << 1 & WORD_MASK) | word_bit(word, 0);
}

/* Appends seven-bit characters up to a NUL. */
void put_asciz(struct buffer *out, const uint64_t *words, size_t count);

/* Days in the left half and a fraction of a day in the right; or NO_DATE for 0. */
time_t pdp10_date(uint64_t word);

/* The words that `length` bytes of `byte_size` bits take, and how they are read. */
uint64_t pdp10_words(uint64_t length, unsigned byte_size);
struct member_form pdp10_form(uint64_t length, unsigned byte_size);

struct pdp10_record {
	uint64_t words[LONGEST_PDP10_RECORD];
	uint64_t at;
	uint64_t missing; /* how many records just before it are lost */
	bool sound;
};

/* Set the first four fields, and zero the rest. */
struct pdp10_walk {
	struct listing *listing;
	size_t record_words, sequence_word;
	bool (*checksum_holds)(const uint64_t *words); /* NULL if there is none to test */

	uint64_t at;
	uint64_t sequence, given_at; /* of the last record given */
	bool started;
	uint64_t passed_over;
};

/* Reads the record at an address. False if its block does not hold all of it. */
bool pdp10_read(struct stream *stream, uint64_t at, size_t count, uint64_t *words);

/*
 * Gives the next record. Of one that was written twice it gives the better copy. A bad one is
 * condemned, and given if its number is right; otherwise it is a leftover, and counts as missing.
 */
bool pdp10_next(struct pdp10_walk *walk, struct pdp10_record *record);

#endif
