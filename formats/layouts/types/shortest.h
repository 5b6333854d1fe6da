/* The fewest decimal digits that tell a binary float from its neighbours. */
#ifndef FORMATS_LAYOUTS_TYPES_SHORTEST_H
#define FORMATS_LAYOUTS_TYPES_SHORTEST_H

#include "formats/layouts/types/decimal.h"

/* mantissa × 2^exponent, whose next larger neighbour has a mantissa greater by 1. */
struct binary_float {
	bool negative;
	uint64_t mantissa;
	int exponent;	       /* within ±1200 */
	unsigned nearer_below; /* the gap to the smaller neighbour is 2^this times narrower */
	bool wins_ties;	       /* a number halfway to a neighbour is read as this one */
};

void shortest_decimal(struct decimal *number, const struct binary_float *value);

#endif
