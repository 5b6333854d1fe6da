/* A field of a record, and the types that turn its characters or bits into a value. */
#ifndef FORMATS_LAYOUTS_FIELD_H
#define FORMATS_LAYOUTS_FIELD_H

#include "formats/codes/code.h"

enum { GROUP_OF_DIGITS = 3 }; /* after a comma, as in 1,234 */

enum {
	MAX_NUMERAL = 100, /* characters or digits in one number */
	MAX_SCALE = 99,
	MAX_TWOS = 72,
	NUMBER_ROOM = 320, /* no number within those limits prints longer */
};

/* What a number is multiplied by: digits × 10^tens × 2^twos. It is 1 if `digits` is 0. */
struct factor {
	uint64_t digits;
	int tens, twos;
};

struct field {
	const struct field_type *type;
	uint32_t offset, size; /* in the layout's unit, with every table at its longest */
	int scale;	       /* implied decimal places; below 0, implied zeros */
	bool is_unsigned;
	bool sign_leads, sign_separate;
	bool trim_left;	       /* text loses its leading blanks too */
	bool blank_is_zero;    /* BLANK WHEN ZERO */
	bool blanks_are_zeros; /* BZ */
	bool quiet;	       /* in a view that may not apply, where rubbish is no error */
	int power;	       /* kP */
	uint32_t spare;	       /* how much of its end a short record may lack */
	struct factor factor;

	/* Indexes into the layout's lists; 0 for none. See layout.h. */
	uint32_t within, after, view;
	uint32_t card; /* which record of a row holds it, from 0 */
	char *name;
};

/* Given in place of a value's size. */
enum { VALUE_NULL = -1, VALUE_BAD = -2 };

struct field_type {
	const char *name;

	/*
	 * Writes the value as UTF-8 and returns its size, VALUE_NULL or VALUE_BAD. It is given
	 * `size` characters, or with `reads_bits` that many bits from the top of the first byte.
	 * Both `from` and the field's room at `to` have BUFFER_SLACK bytes to spare.
	 */
	int (*put)(uint8_t *to, const struct field *field, const uint8_t *from, size_t size,
		   const struct code *code);
	bool reads_bits;
	bool is_text; /* the value is a string; otherwise it is written as in JSON */

	/* The size must be a multiple of `step` and no more than `most`, where they are not 0. */
	unsigned step, most;
	const void *detail; /* for a `put` that serves several types */
};

extern const struct field_type text_type, utf16_type, hex_type, octal_type, number_type, zoned_type,
	packed_type, unsigned_packed_type, unsigned_type, twos_type, ones_type, sign_magnitude_type,
	unsigned_le_type, twos_le_type, ieee_type, ieee_le_type, univac_type, univac_double_type,
	honeywell_type, honeywell_double_type, ibm_7090_type, ibm_7094_double_type, pdp10_type,
	pdp10_double_type, pdp10_ka_double_type, cdc_type, b5500_type, ibm_hex_type,
	ibm_hex_double_type, vax_f_type, vax_d_type, vax_g_type, fortran_integer_type,
	fortran_real_type, fortran_logical_type, fortran_octal_type, fortran_hex_type;

/* NULL past the last. */
const struct field_type *field_type_at(size_t index);

/* Whether the type can read that many characters or bits. If not, `error` says what it needs. */
bool field_type_takes(const struct field_type *type, size_t size, struct error *error);

/* The most bytes that the field's value can take, even with each one escaped as `""` or `\"`. */
static inline size_t field_room(const struct field *field)
{
	return field->type->is_text ? 4 * (size_t)field->size : NUMBER_ROOM;
}

#endif
