/* Telling which code a sample of characters is in. */
#ifndef FORMATS_CODES_GUESS_H
#define FORMATS_CODES_GUESS_H

#include "formats/codes/packed.h"

/* Frames from a tape, and what else is known of them. */
struct specimen {
	const uint8_t *chars;
	size_t count;
	unsigned char_bits;
	enum packing packing;
	bool even;		      /* they were recorded with even parity */
	const struct code *favourite; /* wins when it is close; may be NULL */
};

struct code_guess {
	const struct code *code;
	uint64_t score; /* how much text it finds; comparable between codes on one specimen */
	bool phrases;	/* the score is evidence, and not chance */
	bool binary;	/* most of the specimen is not text in this code */
};

struct code_guess code_try(const struct code *code, const struct specimen *specimen);

/* The best of the built-in codes. */
struct code_guess code_best(const struct specimen *specimen);

/* Whether eight-bit text is ASCII but for accented letters as ISO 8859-1 has them. */
bool code_looks_latin1(const uint8_t *chars, size_t count);

#endif
