/*
 * Steele and White's free-format printing, in exact arithmetic. The libraries that do this know
 * only IEEE's widths and radix.
 *
 * The value is rest / unit, and `below` and `above` are half the gaps to its neighbours on the
 * same scale. Digits are taken off until what has been written lies inside those margins.
 */
#include "formats/layouts/types/shortest.h"

#include <math.h>

enum { LIMB_BITS = 32, LIMBS = 44 };

/* The least significant limb is first, and the last is not 0. */
struct big {
	size_t count;
	uint32_t limbs[LIMBS];
};

struct fraction {
	struct big rest, unit, below, above;
	bool wins_ties;
};

static void append_limbs(struct big *big, uint64_t value)
{
	for (; value > 0; value >>= LIMB_BITS)
		big->limbs[big->count++] = (uint32_t)value;
}

static void multiply(struct big *big, uint32_t by)
{
	uint64_t carry = 0;

	for (size_t i = 0; i < big->count; i++, carry >>= LIMB_BITS) {
		carry += (uint64_t)big->limbs[i] * by;
		big->limbs[i] = (uint32_t)carry;
	}
	append_limbs(big, carry);
}

/* Multiplies by base^power, if the power is above 0. */
static void scale(struct big *big, uint32_t base, int power)
{
	while (power > 0) {
		uint32_t by = 1;

		for (; power > 0 && by <= UINT32_MAX / 10; power--)
			by *= base;
		multiply(big, by);
	}
}

static void start(struct big *big, uint64_t value, int twos, int tens)
{
	big->count = 0;
	append_limbs(big, value);
	scale(big, 2, twos);
	scale(big, 10, tens);
}

static int compare(const struct big *one, const struct big *other)
{
	if (one->count != other->count)
		return one->count < other->count ? -1 : 1;
	for (size_t i = one->count; i-- > 0;)
		if (one->limbs[i] != other->limbs[i])
			return one->limbs[i] < other->limbs[i] ? -1 : 1;
	return 0;
}

/* `result` may be `from`, which must be no less than `less`. */
static void subtract(struct big *result, const struct big *from, const struct big *less)
{
	const size_t count = from->count;
	uint64_t borrow = 0;
	size_t used = 0;

	for (size_t i = 0; i < count; i++) {
		const uint64_t limb =
			from->limbs[i] - borrow - (i < less->count ? less->limbs[i] : 0);

		result->limbs[i] = (uint32_t)limb;
		borrow = limb >> 63;
		used = result->limbs[i] ? i + 1 : used;
	}
	result->count = used;
}

/* Sets up value / 10^point, which is below 1, and returns the point. */
static int begin(struct fraction *fraction, const struct binary_float *value)
{
	const int bits = 64 - __builtin_clzll(value->mantissa) + value->exponent;
	const int point = (int)ceil(bits * M_LN2 / M_LN10);
	const int half = (int)value->nearer_below + 1;
	const int up = value->exponent > 0 ? value->exponent : 0;

	start(&fraction->rest, value->mantissa, up + half, -point);
	start(&fraction->above, 1, up + half - 1, -point);
	start(&fraction->below, 1, up, -point);
	start(&fraction->unit, 1, up - value->exponent + half, point);
	fraction->wins_ties = value->wins_ties;
	return point;
}

/* Returns whether the digit is the last. */
static bool take_digit(struct fraction *fraction, unsigned *digit)
{
	struct big lack;

	multiply(&fraction->rest, 10);
	multiply(&fraction->below, 10);
	multiply(&fraction->above, 10);
	for (*digit = 0; compare(&fraction->rest, &fraction->unit) >= 0; ++*digit)
		subtract(&fraction->rest, &fraction->rest, &fraction->unit);
	subtract(&lack, &fraction->unit, &fraction->rest);

	const bool may_stop = compare(&fraction->rest, &fraction->below) < fraction->wins_ties;
	const bool may_round_up = compare(&lack, &fraction->above) < fraction->wins_ties;

	/* If both will do, the nearer is taken, and of two as near the even one. */
	if (may_round_up && (!may_stop || compare(&lack, &fraction->rest) < (int)(*digit % 2)))
		++*digit;
	return may_stop || may_round_up;
}

void shortest_decimal(struct decimal *number, const struct binary_float *value)
{
	struct fraction fraction;
	bool last = value->mantissa == 0;

	decimal_start(number, last ? 0 : begin(&fraction, value));
	number->negative = value->negative;
	number->floating = true;
	for (unsigned digit = 0; !last; number->exponent--) {
		last = take_digit(&fraction, &digit);
		decimal_push(number, digit);
	}
}
