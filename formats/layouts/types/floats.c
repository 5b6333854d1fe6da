/*
 * Floating-point words. Each format is unpacked to a sign, an integer and a power of two.
 *
 * In the diagrams, s is the sign, e the exponent and m the mantissa, each with its bits.
 */
#include "formats/base/words.h"
#include "formats/layouts/types/shortest.h"

struct float_format {
	/* False if the word stands for no number. */
	bool (*unpack)(struct binary_float *value, const struct float_format *format,
		       const uint8_t *word);
	unsigned exponent_bits, mantissa_bits;
	unsigned radix_bits; /* the exponent counts powers of 2^this */
};

static uint64_t mask(unsigned width)
{
	return UINT64_MAX >> (64 - width);
}

/* Up to 64 bits, from bit `first`. */
static uint64_t take(const uint8_t *word, unsigned first, unsigned width)
{
	const unsigned low = width / 2;

	return bits_field(word, SIZE_MAX, 8, first, width - low) << low |
	       bits_field(word, SIZE_MAX, 8, first + width - low, low);
}

/* For a fraction, whose point is before its first bit, with an exponent biased by half. */
static void set_fraction(struct binary_float *value, const struct float_format *format,
			 uint64_t exponent, uint64_t mantissa)
{
	const int power = (int)exponent - (1 << (format->exponent_bits - 1));

	value->mantissa = mantissa;
	value->exponent = power * (int)format->radix_bits - (int)format->mantissa_bits;
}

/* | s | e | m |, and a negative number differs only in s. */
static bool unpack_ibm(struct binary_float *value, const struct float_format *format,
		       const uint8_t *word)
{
	value->negative = take(word, 0, 1);
	set_fraction(value, format, take(word, 1, format->exponent_bits),
		     take(word, 1 + format->exponent_bits, format->mantissa_bits));
	return true;
}

/* The 54-bit mantissa of two single words, of which the second's s and e say nothing new. */
static uint64_t joined_mantissa(const uint8_t *word)
{
	return take(word, 9, 27) << 27 | take(word, 45, 27);
}

static bool unpack_7094(struct binary_float *value, const struct float_format *format,
			const uint8_t *word)
{
	value->negative = take(word, 0, 1);
	set_fraction(value, format, take(word, 1, 8), joined_mantissa(word));
	return true;
}

/* Undoes the ones' complement of | s | e | m |, or with `plus` 1 the two's complement. */
static void set_complemented(struct binary_float *value, const struct float_format *format,
			     const uint8_t *word, uint64_t mantissa, unsigned plus)
{
	uint64_t exponent = take(word, 1, format->exponent_bits);

	value->negative = take(word, 0, 1);
	if (value->negative) {
		exponent ^= mask(format->exponent_bits);
		mantissa = (~mantissa + plus) & mask(format->mantissa_bits);
	}
	set_fraction(value, format, exponent, mantissa);
}

static bool unpack_univac(struct binary_float *value, const struct float_format *format,
			  const uint8_t *word)
{
	set_complemented(value, format, word,
			 take(word, 1 + format->exponent_bits, format->mantissa_bits), 0);
	return true;
}

/* As UNIVAC's, but m is an integer, and e too is in ones' complement. */
static bool unpack_cdc(struct binary_float *value, const struct float_format *format,
		       const uint8_t *word)
{
	enum { INDEFINITE = 01777 - 02000, INFINITE = 03777 - 02000 };

	unpack_univac(value, format, word);

	const int power = value->exponent + (int)format->mantissa_bits;

	value->exponent = power + (power < 0);
	return power != INDEFINITE && power != INFINITE;
}

static bool unpack_pdp10(struct binary_float *value, const struct float_format *format,
			 const uint8_t *word)
{
	set_complemented(value, format, word, take(word, 9, 27), 1);
	return true;
}

/* | s | e 8 | m 27 | unused | m 35 | */
static bool unpack_pdp10_double(struct binary_float *value, const struct float_format *format,
				const uint8_t *word)
{
	set_complemented(value, format, word, take(word, 9, 27) << 35 | take(word, 37, 35), 1);
	return true;
}

static bool unpack_pdp10_ka(struct binary_float *value, const struct float_format *format,
			    const uint8_t *word)
{
	set_complemented(value, format, word, joined_mantissa(word), 1);
	return true;
}

/* | e 8 | s | m |, where e is in two's complement, and so are s and m together. */
static bool unpack_honeywell(struct binary_float *value, const struct float_format *format,
			     const uint8_t *word)
{
	const uint64_t one = UINT64_C(1) << format->mantissa_bits;
	const uint64_t mantissa = take(word, 9, format->mantissa_bits);

	value->negative = take(word, 8, 1);
	set_fraction(value, format, take(word, 0, 8) ^ 0200,
		     value->negative ? one - mantissa : mantissa);
	if (value->mantissa == one) {
		value->mantissa /= 2;
		value->exponent++;
	}
	return true;
}

/* | flag | s | sign of e | e 6 | m 39 |, where m is an integer. */
static bool unpack_b5500(struct binary_float *value, const struct float_format *format,
			 const uint8_t *word)
{
	const int power = (int)(take(word, 3, format->exponent_bits) * format->radix_bits);

	value->negative = take(word, 1, 1);
	value->mantissa = take(word, 9, format->mantissa_bits);
	value->exponent = take(word, 2, 1) ? -power : power;
	return true;
}

/* Puts the bytes of a word in order: byte i is the one at i ^ `flip`. */
static void reorder(uint8_t *to, const uint8_t *word, size_t count, size_t flip)
{
	for (size_t i = 0; i < count; i++)
		to[i] = word[i ^ flip];
}

/* | s | e | m | in 16-bit words with their low bytes first. The top bit of m is not stored. */
static bool unpack_vax(struct binary_float *value, const struct float_format *format,
		       const uint8_t *swapped)
{
	const unsigned stored = format->mantissa_bits - 1;
	uint8_t word[8] = { 0 };

	reorder(word, swapped, (format->exponent_bits + format->mantissa_bits) / 8, 1);

	const uint64_t exponent = take(word, 1, format->exponent_bits);
	const uint64_t mantissa = take(word, 1 + format->exponent_bits, stored);

	value->negative = take(word, 0, 1);
	set_fraction(value, format, exponent, exponent ? UINT64_C(1) << stored | mantissa : 0);
	return exponent || !value->negative; /* otherwise it is the reserved operand */
}

static int put_value(uint8_t *to, const struct field *field, const struct binary_float *value)
{
	struct decimal number;

	shortest_decimal(&number, value);
	number.exponent -= field->scale;
	return decimal_put(to, &number, &field->factor);
}

static int put_float(uint8_t *to, const struct field *field, const uint8_t *from, size_t bits,
		     const struct code *code)
{
	const struct float_format *format = field->type->detail;
	const uint64_t least_normal = UINT64_C(1) << (format->mantissa_bits - format->radix_bits);
	struct binary_float value = { 0 };

	(void)bits;
	(void)code;
	if (!format->unpack(&value, format, from))
		return VALUE_NULL;
	/* An unnormalised word has distant neighbours, and would get too few digits. */
	while (value.mantissa && value.mantissa < least_normal) {
		value.mantissa <<= format->radix_bits;
		value.exponent -= (int)format->radix_bits;
	}
	value.nearer_below = value.mantissa == least_normal ? format->radix_bits : 0;
	return put_value(to, field, &value);
}

static int put_ieee(uint8_t *to, const struct field *field, const uint8_t *from, size_t bits,
		    const struct code *code)
{
	const unsigned exponent_bits = bits == 32 ? 8 : 11;
	const unsigned stored = (unsigned)bits - 1 - exponent_bits;
	uint8_t word[8] = { 0 };

	(void)code;
	reorder(word, from, bits / 8, field->type == &ieee_le_type ? bits / 8 - 1 : 0);

	const int exponent = (int)take(word, 1, exponent_bits);
	const uint64_t mantissa = take(word, 1 + exponent_bits, stored);
	const struct binary_float value = {
		.negative = take(word, 0, 1),
		.mantissa = (uint64_t)(exponent > 0) << stored | mantissa,
		.exponent = (exponent ? exponent : 1) - (int)(mask(exponent_bits - 1) + stored),
		.nearer_below = mantissa == 0 && exponent > 1,
		.wins_ties = mantissa % 2 == 0,
	};

	return exponent == (int)mask(exponent_bits) ? VALUE_NULL : put_value(to, field, &value);
}

const struct field_type ieee_type = {
	"ieee", put_ieee, .reads_bits = true, .step = 32, .most = 64,
};

const struct field_type ieee_le_type = {
	"ieee-le", put_ieee, .reads_bits = true, .step = 32, .most = 64,
};

/* clang-format off */
#define FLOAT(type, name, bits, ...)                                                               \
	const struct field_type type = {                                                           \
		name, put_float, .reads_bits = true, .step = (bits), .most = (bits),               \
		.detail = &(const struct float_format){ __VA_ARGS__ },                             \
	}

/*                                              bits                       e   m  radix bits */
FLOAT(univac_type,           "univac",           36, unpack_univac,        8, 27, 1);
FLOAT(univac_double_type,    "univac-double",    72, unpack_univac,       11, 60, 1);
FLOAT(honeywell_type,        "honeywell",        36, unpack_honeywell,     8, 27, 1);
FLOAT(honeywell_double_type, "honeywell-double", 72, unpack_honeywell,     8, 63, 1);
FLOAT(ibm_7090_type,         "ibm-7090",         36, unpack_ibm,           8, 27, 1);
FLOAT(ibm_7094_double_type,  "ibm-7094-double",  72, unpack_7094,          8, 54, 1);
FLOAT(pdp10_type,            "pdp10",            36, unpack_pdp10,         8, 27, 1);
FLOAT(pdp10_double_type,     "pdp10-double",     72, unpack_pdp10_double,  8, 62, 1);
FLOAT(pdp10_ka_double_type,  "pdp10-ka-double",  72, unpack_pdp10_ka,      8, 54, 1);
FLOAT(cdc_type,              "cdc",              60, unpack_cdc,          11, 48, 1);
FLOAT(b5500_type,            "b5500",            48, unpack_b5500,         6, 39, 3);
FLOAT(ibm_hex_type,          "ibm-hex",          32, unpack_ibm,           7, 24, 4);
FLOAT(ibm_hex_double_type,   "ibm-hex-double",   64, unpack_ibm,           7, 56, 4);
FLOAT(vax_f_type,            "vax-f",            32, unpack_vax,           8, 24, 1);
FLOAT(vax_d_type,            "vax-d",            64, unpack_vax,           8, 56, 1);
FLOAT(vax_g_type,            "vax-g",            64, unpack_vax,          11, 53, 1);
/* clang-format on */
