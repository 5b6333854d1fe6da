/* Zoned decimal: a character for each digit. The sign stands apart, or is punched over a digit. */
#include <string.h>

#include "formats/layouts/types/decimal.h"
#include "formats/layouts/types/signs.h"

enum { EBCDIC_ZERO = 0xF0 };

/* The characters that the punches 12-0 and 11-0 became, in each six-bit code. */
static const struct zeros {
	const char *code; /* NULL for all the others */
	uint32_t plus, minus;
} six_bit_zeros[] = {
	{ "gbcd", .plus = '+', .minus = '^' },	 { "bic", .plus = '+', .minus = U'×' },
	{ "bcl", .plus = '+', .minus = U'×' },	 { "cdc", .plus = '<', .minus = '!' },
	{ "sixbit", .plus = '[', .minus = ']' }, { NULL, .plus = '?', .minus = '!' },
};

static enum sign signed_zero(const struct code *code, uint32_t point)
{
	static const struct zeros braces = { .plus = '{', .minus = '}' };
	const struct zeros *zeros = code->bits == 6 ? six_bit_zeros : &braces;

	while (zeros->code && strcmp(zeros->code, code->name) != 0)
		zeros++;
	if (point == zeros->plus)
		return PLUS;
	return point == zeros->minus ? MINUS : NO_SIGN;
}

static enum sign overpunch(const struct code *code, uint8_t character, unsigned *digit)
{
	static const struct {
		uint32_t first, last;
		unsigned first_digit;
		enum sign sign;
	} runs[] = {
		{ '0', '9', .first_digit = 0, .sign = PLUS },
		{ 'A', 'I', .first_digit = 1, .sign = PLUS },
		{ 'J', 'R', .first_digit = 1, .sign = MINUS },
		{ 'p', 'y', .first_digit = 0, .sign = MINUS }, /* as ASCII compilers write it */
	};
	const uint32_t point = code->points[character];

	/* The code pages of EBCDIC disagree about the characters, but not about the bits. */
	if (code->from_ascii['0'] == EBCDIC_ZERO) {
		*digit = character & 0xF;
		return *digit <= 9 ? nibble_sign(character >> 4) : NO_SIGN;
	}
	for (size_t i = 0; i < COUNT(runs); i++) {
		*digit = point - runs[i].first + runs[i].first_digit;
		if (point >= runs[i].first && point <= runs[i].last)
			return runs[i].sign;
	}
	*digit = 0;
	return signed_zero(code, point);
}

static int put_zoned(uint8_t *to, const struct field *field, const uint8_t *from, size_t size,
		     const struct code *code)
{
	const size_t sign_at = field->sign_leads ? 0 : size - 1;
	enum sign sign = PLUS;
	struct decimal number;
	size_t at = 0;

	decimal_start(&number, -field->scale);
	while (at < size && from[at] == code->blank)
		at++;

	bool any_digit = at == size && field->blank_is_zero;

	for (; at < size; at++) {
		unsigned digit = code->narrow[from[at]] - (unsigned)'0';

		if (at == sign_at && field->sign_separate) {
			sign = from[at] == code->blank ? PLUS : character_sign(code, from[at]);
			continue;
		}
		if (at == sign_at)
			sign = overpunch(code, from[at], &digit);
		if (digit > 9 && (any_digit || from[at] != code->blank))
			return VALUE_BAD;
		if (digit <= 9)
			decimal_push(&number, digit);
		any_digit |= digit <= 9;
	}
	if (!any_digit || !sign_suits(sign, field))
		return VALUE_BAD;
	number.negative = sign == MINUS;
	return decimal_put(to, &number, &field->factor);
}

const struct field_type zoned_type = { "zoned", put_zoned, .most = MAX_NUMERAL };
