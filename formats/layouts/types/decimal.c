#include "formats/layouts/types/decimal.h"

#include <stdlib.h>
#include <string.h>

/* A float is written in full from 0.000001 up to 10^21, as JavaScript does. */
enum { FLOAT_LEAST_POINT = -5, FLOAT_MOST_POINT = 21 };

void decimal_multiply(struct decimal *number, uint64_t by, uint64_t plus)
{
	uint8_t head[20];
	size_t at = sizeof(head);
	uint64_t carry = plus;

	for (int i = number->count - 1; i >= 0; i--, carry /= 10) {
		carry += (uint64_t)(number->digits[i] - '0') * by;
		number->digits[i] = (uint8_t)('0' + carry % 10);
	}
	for (; carry > 0; carry /= 10)
		head[--at] = (uint8_t)('0' + carry % 10);
	memmove(number->digits + sizeof(head) - at, number->digits, (size_t)number->count);
	memcpy(number->digits, head + at, sizeof(head) - at);
	number->count += (int)(sizeof(head) - at);
}

/* A half is five tenths, so a binary fraction has an exact decimal form. */
static void apply(struct decimal *number, const struct factor *factor)
{
	decimal_multiply(number, factor->digits, 0);
	number->exponent += factor->tens;
	for (int i = 0; i < factor->twos; i++)
		decimal_multiply(number, 2, 0);
	for (int i = 0; i > factor->twos && number->count > 0; i--) {
		decimal_multiply(number, 5, 0);
		if (number->digits[number->count - 1] == '0')
			number->count--;
		else
			number->exponent--;
	}
}

static uint8_t *put_digits(uint8_t *to, const uint8_t *digits, int count)
{
	for (int i = 0; i < count; i++)
		*to++ = digits[i];
	return to;
}

static uint8_t *put_zeros(uint8_t *to, int count)
{
	for (int i = 0; i < count; i++)
		*to++ = '0';
	return to;
}

/* `point` is the number of digits before the decimal point. */
static uint8_t *put_in_full(uint8_t *to, const struct decimal *number, int point)
{
	if (number->exponent >= 0)
		return put_zeros(put_digits(to, number->digits, number->count),
				 number->count ? number->exponent : 1);

	const int whole = point > 0 ? point : 0;

	to = whole ? put_digits(to, number->digits, whole) : put_zeros(to, 1);
	*to++ = '.';
	return put_digits(put_zeros(to, -point), number->digits + whole, number->count - whole);
}

static uint8_t *put_with_exponent(uint8_t *to, const struct decimal *number, int point)
{
	struct decimal exponent;

	*to++ = number->digits[0];
	if (number->count > 1)
		*to++ = '.';
	to = put_digits(to, number->digits + 1, number->count - 1);
	*to++ = 'e';
	*to++ = point > 0 ? '+' : '-';
	decimal_start(&exponent, 0);
	decimal_multiply(&exponent, 1, (uint64_t)abs(point - 1));
	return put_digits(to, exponent.digits, exponent.count);
}

int decimal_put(uint8_t *to, struct decimal *number, const struct factor *factor)
{
	uint8_t *end = to;

	if (factor->digits)
		apply(number, factor);

	const int point = number->count + number->exponent;
	const bool far = number->floating ? point < FLOAT_LEAST_POINT || point > FLOAT_MOST_POINT
					  : abs(point) > MAX_NUMERAL;

	if (number->negative && number->count > 0)
		*end++ = '-';
	if (number->count == 0 && (far || number->floating))
		end = put_zeros(end, 1);
	else
		end = far ? put_with_exponent(end, number, point) : put_in_full(end, number, point);
	return (int)(end - to);
}

size_t decimal_trimmed(const uint8_t *text, size_t size)
{
	if (!memchr(text, '.', size) || memchr(text, 'e', size))
		return size;
	while (text[size - 1] == '0')
		size--;
	return size - (text[size - 1] == '.');
}
