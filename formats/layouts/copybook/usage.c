#include "formats/layouts/copybook/usage.h"

#include <errno.h>
#include <math.h>

#include "formats/layouts/copybook/lexer.h"

static bool describe_display(struct field *field, const struct usage *usage,
			     const struct picture *picture, struct error *error)
{
	static const struct field_type *const types[] = {
		[NUMERIC] = &zoned_type,  [EDITED] = &number_type,   [ALPHANUMERIC] = &text_type,
		[NATIONAL] = &utf16_type, [DOUBLE_BYTE] = &hex_type,
	};

	(void)usage;
	(void)error;
	field->type = types[picture->category];
	field->size = picture->characters * (field->type->reads_bits ? 2 : 1);
	if (picture->category == NUMERIC)
		field->size += field->sign_separate;
	if (picture->category == EDITED) {
		field->blank_is_zero |= picture->nines == 0;
		field->spare = picture->trailing_sign;
	}
	return true;
}

/* With this usage even N is a double-byte character, and not UTF-16. */
static bool describe_double_byte(struct field *field, const struct usage *usage,
				 const struct picture *picture, struct error *error)
{
	describe_display(field, usage, picture, error);
	if (picture->category == NATIONAL)
		field->type = &hex_type;
	return true;
}

/* Even a number is given as the text that it is. */
static bool describe_national(struct field *field, const struct usage *usage,
			      const struct picture *picture, struct error *error)
{
	(void)usage;
	(void)error;
	field->type = &utf16_type;
	field->size = 2 * (picture->characters + field->sign_separate);
	return true;
}

static bool is_numeric(const struct picture *picture, struct error *error)
{
	return picture->category == NUMERIC ||
	       FAIL(error, EINVAL, "its USAGE needs a picture of 9, S, V and P only");
}

static bool describe_packed(struct field *field, const struct usage *usage,
			    const struct picture *picture, struct error *error)
{
	field->type = picture->is_signed ? &packed_type : usage->type;
	field->size = (picture->nines + 1 + (field->type == &packed_type)) / 2;
	return is_numeric(picture, error);
}

/* The fewest bytes that hold the digits; or with a picture of Xs, a byte for each. */
static bool describe_compact(struct field *field, const struct usage *usage,
			     const struct picture *picture, struct error *error)
{
	const bool counts_bytes = picture->category == ALPHANUMERIC;

	(void)usage;
	field->type = picture->is_signed ? &twos_type : &unsigned_type;
	field->size =
		counts_bytes ? picture->characters
			     : (uint32_t)ceil((picture->nines * log2(10) + picture->is_signed) / 8);
	return counts_bytes || is_numeric(picture, error);
}

static bool describe_binary(struct field *field, const struct usage *usage,
			    const struct picture *picture, struct error *error)
{
	enum { IN_HALFWORD = 4, IN_WORD = 9, IN_DOUBLEWORD = 18 };
	const uint32_t nines = picture->nines;

	describe_compact(field, usage, picture, error);
	if (nines <= IN_DOUBLEWORD)
		field->size = nines <= IN_HALFWORD ? 2 : nines <= IN_WORD ? 4 : 8;
	return is_numeric(picture, error);
}

static bool describe_native(struct field *field, const struct usage *usage,
			    const struct picture *picture, struct error *error)
{
	return picture->category == ALPHANUMERIC ? describe_compact(field, usage, picture, error)
						 : describe_binary(field, usage, picture, error);
}

/* Some copybooks give these a picture, which changes nothing. */
static bool describe_fixed(struct field *field, const struct usage *usage,
			   const struct picture *picture, struct error *error)
{
	(void)picture;
	(void)error;
	field->type = usage->type;
	field->size = usage->size;
	field->scale = 0;
	return true;
}

static const struct usage usages[] = {
	{ "DISPLAY", describe_display, .boundary = 1 },
	{ "DISPLAY-1", describe_double_byte, .boundary = 1 },
	{ "NATIONAL", describe_national, .boundary = 1 },
	{ "COMP-3|COMPUTATIONAL-3|PACKED-DECIMAL", describe_packed, &packed_type, .boundary = 1 },
	{ "COMP-6|COMPUTATIONAL-6", describe_packed, &unsigned_packed_type, .boundary = 1 },
	{ "COMP|COMPUTATIONAL|COMP-0|COMPUTATIONAL-0|COMP-4|COMPUTATIONAL-4|BINARY",
	  describe_binary, .boundary = 4 },
	{ "COMP-5|COMPUTATIONAL-5", describe_native, .boundary = 4 },
	{ "COMP-X|COMPUTATIONAL-X|COMP-N|COMPUTATIONAL-N", describe_compact, .boundary = 1 },
	{ "COMP-1|COMPUTATIONAL-1", describe_fixed, &ibm_hex_type, .size = 4, .boundary = 4 },
	{ "COMP-2|COMPUTATIONAL-2", describe_fixed, &ibm_hex_double_type, .size = 8,
	  .boundary = 8 },
	{ "INDEX", describe_fixed, &twos_type, .size = 4, .boundary = 4 },
	{ "POINTER|POINTER-32|FUNCTION-POINTER", describe_fixed, &unsigned_type, .size = 4,
	  .boundary = 4 },
	{ "PROCEDURE-POINTER", describe_fixed, &unsigned_type, .size = 8, .boundary = 4 },

	/* IBM's mainframes lack these, so they are as a PC's compiler writes them. */
	{ "BINARY-CHAR", describe_fixed, &twos_le_type, .size = 1, .boundary = 1 },
	{ "BINARY-SHORT|SIGNED-SHORT", describe_fixed, &twos_le_type, .size = 2, .boundary = 2 },
	{ "BINARY-LONG|SIGNED-INT", describe_fixed, &twos_le_type, .size = 4, .boundary = 4 },
	{ "BINARY-DOUBLE", describe_fixed, &twos_le_type, .size = 8, .boundary = 8 },
	{ "BINARY-CHAR UNSIGNED", describe_fixed, &unsigned_le_type, .size = 1, .boundary = 1 },
	{ "BINARY-SHORT UNSIGNED|UNSIGNED-SHORT", describe_fixed, &unsigned_le_type, .size = 2,
	  .boundary = 2 },
	{ "BINARY-LONG UNSIGNED|UNSIGNED-INT", describe_fixed, &unsigned_le_type, .size = 4,
	  .boundary = 4 },
	{ "BINARY-DOUBLE UNSIGNED", describe_fixed, &unsigned_le_type, .size = 8, .boundary = 8 },
	{ "FLOAT-SHORT", describe_fixed, &ieee_le_type, .size = 4, .boundary = 4 },
	{ "FLOAT-LONG", describe_fixed, &ieee_le_type, .size = 8, .boundary = 8 },
};

const struct usage *usage_named(const char *word)
{
	for (size_t i = 0; i < COUNT(usages); i++)
		if (!word || word_among(word, usages[i].words))
			return &usages[i];
	return NULL;
}

const struct usage *usage_unsigned(const struct usage *usage)
{
	for (size_t i = 0; usage->type == &twos_le_type && i < COUNT(usages); i++)
		if (usages[i].type == &unsigned_le_type && usages[i].size == usage->size)
			return &usages[i];
	return NULL;
}
