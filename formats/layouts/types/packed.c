/* Packed decimal: a digit in every four bits, and as a rule the sign in the last four. */
#include <endian.h>
#include <string.h>

#include "formats/layouts/types/decimal.h"
#include "formats/layouts/types/signs.h"

enum { WORD_NIBBLES = 16 };

static unsigned nibble_at(const uint8_t *from, size_t index)
{
	return from[index / 2] >> (index % 2 ? 0 : 4) & 0xF;
}

static int put_digits(uint8_t *to, const struct field *field, const uint8_t *from, size_t count,
		      bool negative)
{
	struct decimal number;

	decimal_start(&number, -field->scale);
	number.negative = negative;
	for (size_t at = 0; at < count; at++) {
		if (nibble_at(from, at) > 9)
			return VALUE_BAD;
		decimal_push(&number, nibble_at(from, at));
	}
	return decimal_put(to, &number, &field->factor);
}

/* Writes eight digits at once, by moving each nibble into a byte of its own. */
static inline void spread(uint8_t *to, uint32_t nibbles)
{
	uint64_t bytes = nibbles;

	bytes = (bytes | bytes << 16) & 0x0000FFFF0000FFFF;
	bytes = (bytes | bytes << 8) & 0x00FF00FF00FF00FF;
	bytes = (bytes | bytes << 4) & 0x0F0F0F0F0F0F0F0F;
	bytes = htobe64(bytes | 0x3030303030303030);
	memcpy(to, &bytes, sizeof(bytes));
}

/* Writes the last `count` nibbles, from 1 to 16, and some rubbish after them. */
static inline uint8_t *put_nibbles(uint8_t *to, uint64_t nibbles, unsigned count)
{
	nibbles <<= 4 * (WORD_NIBBLES - count);
	spread(to, (uint32_t)(nibbles >> 32));
	if (count > 8)
		spread(to + 8, (uint32_t)nibbles);
	return to + count;
}

/* What put_digits() does, without a loop, for a number that fits in one word. */
static inline int put_word(uint8_t *to, uint64_t digits, unsigned places, bool negative)
{
	const uint64_t whole = digits >> 4 * places;
	uint8_t *end = to + (negative && digits);

	/* A nibble is over 9 if it has its 8 bit, and its 4 or its 2. */
	if (digits & (digits << 1 | digits << 2) & 0x8888888888888888)
		return VALUE_BAD;
	*to = '-';
	end = put_nibbles(end, whole, WORD_NIBBLES - (unsigned)__builtin_clzll(whole | 1) / 4);
	if (places) {
		*end = '.';
		end = put_nibbles(end + 1, digits, places);
	}
	return (int)(end - to);
}

static int put_packed(uint8_t *to, const struct field *field, const uint8_t *from, size_t bits,
		      const struct code *code)
{
	const size_t count = bits / 4 - 1;
	const enum sign sign = nibble_sign(nibble_at(from, count));
	uint64_t word;

	(void)code;
	if (!sign_suits(sign, field))
		return VALUE_BAD;
	if (count >= WORD_NIBBLES || (unsigned)field->scale >= WORD_NIBBLES || field->factor.digits)
		return put_digits(to, field, from, count, sign == MINUS);
	memcpy(&word, from, sizeof(word));
	return put_word(to, be64toh(word) >> (64 - bits) >> 4, (unsigned)field->scale,
			sign == MINUS);
}

static int put_unsigned_packed(uint8_t *to, const struct field *field, const uint8_t *from,
			       size_t bits, const struct code *code)
{
	(void)code;
	return put_digits(to, field, from, bits / 4, false);
}

const struct field_type packed_type = {
	"packed", put_packed, .reads_bits = true, .step = 4, .most = 4 * MAX_NUMERAL,
};

const struct field_type unsigned_packed_type = {
	"packed-unsigned", put_unsigned_packed,	    .reads_bits = true,
	.step = 4,	   .most = 4 * MAX_NUMERAL,
};
