/* Telling which code a sample of characters is in. */
#ifndef FORMATS_CODES_GUESS_H
#define FORMATS_CODES_GUESS_H

#include "formats/codes/code.h"

struct code_guess {
	const struct code *code;
	uint64_t score; /* how much text it finds; comparable between codes on one sample */
	bool binary;	/* most of the sample is not text in this code */
};

/* `chars` are `char_bits` wide; they are regrouped for a code of another width. */
struct code_guess code_try(const struct code *code, const uint8_t *chars, size_t count,
			   unsigned char_bits);

/* The best of the built-in codes. `favourite`, which may be NULL, wins when it is close. */
struct code_guess code_guess(const uint8_t *chars, size_t count, unsigned char_bits,
			     const struct code *favourite);

#endif
