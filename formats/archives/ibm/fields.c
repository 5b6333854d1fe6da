#include "formats/archives/ibm/fields.h"

enum { FIRST_YEAR = 60 };

bool ebcdic_begins(const uint8_t *bytes, const char *text)
{
	const struct code *ebcdic = code_named("ebcdic");

	if (!bytes || !ebcdic)
		return false;
	for (; *text; text++)
		if (ebcdic->points[*bytes++] != (uint8_t)*text)
			return false;
	return true;
}

unsigned decimal(const struct code *code, const uint8_t *chars, size_t count)
{
	unsigned value = 0;

	for (size_t i = 0; i < count; i++) {
		const unsigned digit = code->points[chars[i]] - '0';

		if (digit > 9)
			return NOT_A_NUMBER;
		value = value * 10 + digit;
	}
	return value;
}

unsigned packed_decimal(const uint8_t *bytes, size_t count)
{
	unsigned value = 0;

	for (size_t i = 0; i < count; i++) {
		const unsigned digit = i % 2 ? bytes[i / 2] & 0xFU : (unsigned)bytes[i / 2] >> 4;

		if (digit > 9)
			return NOT_A_NUMBER;
		value = value * 10 + digit;
	}
	return value;
}

unsigned full_year(unsigned year)
{
	return year + (year < FIRST_YEAR ? 2000 : 1900);
}
