/* Binary integers of any width up to 128 bits. */
#include "formats/base/words.h"
#include "formats/layouts/types/decimal.h"

enum { MOST_BITS = 128, PIECE_BITS = 48 };

struct integer_form {
	bool has_sign;	  /* in its top bit */
	bool complements; /* a negative number has its other bits inverted, */
	bool adds_one;	  /* and then 1 added */
	bool little_endian;
};

static int put_integer(uint8_t *to, const struct field *field, const uint8_t *from, size_t bits,
		       const struct code *code)
{
	const struct integer_form *form = field->type->detail;
	uint8_t turned[MOST_BITS / 8] = { 0 };
	struct decimal number;

	(void)code;
	if (form->little_endian) {
		for (size_t i = 0; i < bits / 8; i++)
			turned[i] = from[bits / 8 - 1 - i];
		from = turned;
	}
	decimal_start(&number, -field->scale);
	number.negative = form->has_sign && *from >> 7;
	for (size_t at = form->has_sign; at < bits; at += PIECE_BITS) {
		const unsigned width = bits - at < PIECE_BITS ? (unsigned)(bits - at) : PIECE_BITS;
		const uint64_t base = UINT64_C(1) << width;
		const uint64_t piece = bits_field(from, SIZE_MAX, 8, at, width);

		decimal_multiply(&number, base,
				 number.negative && form->complements ? base - 1 - piece : piece);
	}
	if (number.negative && form->adds_one)
		decimal_multiply(&number, 1, 1);
	return decimal_put(to, &number, &field->factor);
}

#define INTEGER(name, width_step, ...)                                                             \
	{                                                                                          \
		name, put_integer, .reads_bits = true, .step = (width_step), .most = MOST_BITS,    \
				   .detail = &(const struct integer_form){ __VA_ARGS__ },          \
	}

const struct field_type unsigned_type = INTEGER("unsigned", 1, .has_sign = false);
const struct field_type sign_magnitude_type = INTEGER("sign-magnitude", 1, .has_sign = true);
const struct field_type ones_type = INTEGER("ones", 1, .has_sign = true, .complements = true);
const struct field_type twos_type =
	INTEGER("twos", 1, .has_sign = true, .complements = true, .adds_one = true);
const struct field_type unsigned_le_type = INTEGER("unsigned-le", 8, .little_endian = true);
const struct field_type twos_le_type = INTEGER("twos-le", 8, .has_sign = true, .complements = true,
					       .adds_one = true, .little_endian = true);
