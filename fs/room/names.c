#include "fs/room/names.h"

#include <ctype.h>
#include <string.h>

#include "formats/base/bounds.h"

const char *form_suffix(enum form form)
{
	static const char *const suffixes[] = {
		[FORM_BIN] = ".bin",	   [FORM_TXT] = ".txt",	 [FORM_OCT] = ".oct",
		[FORM_JSONL] = ".jsonl",   [FORM_DATA] = ".bin", [FORM_CSV] = ".csv",
		[FORM_LAYOUT] = ".layout",
	};

	return suffixes[form];
}

char *name_put_number(char *name, size_t number, size_t count, unsigned least_digits)
{
	unsigned digits = 0;

	for (; count > 0 || digits < least_digits; count /= 10)
		digits++;
	number++;
	for (unsigned i = digits; i-- > 0; number /= 10)
		name[i] = (char)('0' + number % 10);
	name[digits] = '\0';
	return name + digits;
}

const char *name_take_number(const char *name, size_t *number)
{
	size_t value = 0;

	for (; isdigit((uint8_t)*name) && value <= MAX_ENTRIES; name++)
		value = value * 10 + (size_t)(*name - '0');
	*number = value - 1;
	return value >= 1 && value <= MAX_ENTRIES ? name : NULL;
}

bool name_take_suffix(const char *suffix, const enum form *forms, size_t count, enum form *form)
{
	for (size_t i = 0; suffix && i < count; i++) {
		*form = forms[i];
		if (strcmp(suffix, form_suffix(forms[i])) == 0)
			return true;
	}
	return false;
}

/* The number makes it unique, and nothing is left that a shell or a path gives meaning to. */
void dataset_name(char name[NAME_MAX + 1], const struct volume *volume, size_t number)
{
	const char *given = volume->datasets[number].name;
	char *to = name_put_number(name, number, volume->dataset_count, FILE_DIGITS);

	*to++ = '-';
	for (const char *from = *given ? given : "unnamed"; *from; from++)
		*to++ = (char)(isalnum((uint8_t)*from) || strchr(".-_#@+", *from) ? *from : '_');
	*to = '\0';
}
