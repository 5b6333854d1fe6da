/* The signs of decimal numbers. */
#ifndef FORMATS_LAYOUTS_TYPES_SIGNS_H
#define FORMATS_LAYOUTS_TYPES_SIGNS_H

#include "formats/layouts/field.h"

enum sign { NO_SIGN, PLUS, MINUS };

/* The last nibble of a packed number, or the zone of an EBCDIC digit. */
static inline enum sign nibble_sign(unsigned nibble)
{
	static const uint8_t signs[16] = {
		[0xA] = PLUS,  [0xB] = MINUS, [0xC] = PLUS,
		[0xD] = MINUS, [0xE] = PLUS,  [0xF] = PLUS,
	};

	return signs[nibble];
}

/* A card's 12 punch is + to FORTRAN and & to commerce, and six-bit codes show either. */
static inline enum sign character_sign(const struct code *code, uint8_t character)
{
	const uint32_t point = code->points[character];

	if (point == '+' || (point == '&' && code->bits == 6))
		return PLUS;
	return point == '-' ? MINUS : NO_SIGN;
}

/* Real files have plus signs in unsigned fields. A minus there means that something is wrong. */
static inline bool sign_suits(enum sign sign, const struct field *field)
{
	return sign == PLUS || (sign == MINUS && !field->is_unsigned);
}

#endif
