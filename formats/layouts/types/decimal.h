/* Numbers as decimal digits, so that nothing is ever rounded. */
#ifndef FORMATS_LAYOUTS_TYPES_DECIMAL_H
#define FORMATS_LAYOUTS_TYPES_DECIMAL_H

#include "formats/layouts/field.h"

/* Room for the longest numeral in hexadecimal, times the largest factor. */
enum { DECIMAL_DIGITS = 200 };

/* digits × 10^exponent. Begin with decimal_start(), which does not spend time on `digits`. */
struct decimal {
	bool negative;
	bool floating; /* far from 1, it is written with an exponent */
	int exponent;
	int count;			/* 0 for zero */
	uint8_t digits[DECIMAL_DIGITS]; /* '0' to '9', and the first is not '0' */
};

static inline void decimal_start(struct decimal *number, int exponent)
{
	number->negative = number->floating = false;
	number->exponent = exponent;
	number->count = 0;
}

/* Adds a digit at the right. */
static inline void decimal_push(struct decimal *number, unsigned digit)
{
	number->digits[number->count] = (uint8_t)('0' + digit);
	number->count += number->count > 0 || digit > 0;
}

/* Makes the digits into digits × `by` + `plus`, where `by` is from 1 to 10^18. */
void decimal_multiply(struct decimal *number, uint64_t by, uint64_t plus);

/* Multiplies by the factor, writes the result as a JSON number and returns its size. */
int decimal_put(uint8_t *to, struct decimal *number, const struct factor *factor);

/* The size of a written number without the zeros that end its fraction, or a point left bare. */
size_t decimal_trimmed(const uint8_t *text, size_t size);

#endif
