#include "formats/labels/reader.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const uint8_t *label_chars(struct label_reader *reader, size_t entry)
{
	struct error ignored; /* reading the file proper will report it */

	return fetch_chars(&reader->fetcher, reader->image, entry, &ignored);
}

void label_decode(char *to, const struct code *code, const uint8_t *chars, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		const uint32_t point = code->points[chars[i]];

		to[i] = (char)(point >= ' ' && point < 0x7F ? point : '?');
	}
}

void label_text(char *to, const char *field, size_t size)
{
	while (size > 0 && field[size - 1] == ' ')
		size--;
	for (; size > 0 && *field == ' '; size--)
		field++;
	memcpy(to, field, size);
	to[size] = '\0';
}

bool label_number(const char *field, size_t size, uint64_t *value)
{
	char digits[16];

	label_text(digits, field, size);
	if (!digits[0] || digits[strspn(digits, "0123456789")])
		return false;
	*value = strtoull(digits, NULL, 10);
	return true;
}

time_t label_date(const char *field)
{
	uint64_t day = 0;

	/* RSTS/E counts decades after 1999 with the characters that follow '9'. */
	if (field[1] < '0' || field[1] > '?' || !isdigit((uint8_t)field[2]) ||
	    !label_number(field + 3, 3, &day) || day < 1 || day > 366)
		return NO_DATE;

	const int century = isdigit((uint8_t)field[0]) ? field[0] - '0' + 1 : 0;
	struct tm date = {
		.tm_year = 100 * century + 10 * (field[1] - '0') + field[2] - '0',
		.tm_mday = (int)day,
		.tm_hour = 12, /* the same day in nearly every time zone */
	};

	/* Some systems never learnt the century. No labelled tape is older than 1950. */
	if (date.tm_year < 50)
		date.tm_year += 100;
	return timegm(&date);
}
