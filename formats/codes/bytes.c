/* ASCII, and the single-byte character sets that iconv knows. */
#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <iconv.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "formats/codes/code.h"

bool code_fill_ascii7(struct code *code, const char *name, struct error *error)
{
	(void)name;
	(void)error;
	for (uint32_t point = 0; point < 128; point++)
		code->points[point] = point;
	return true;
}

bool code_fill_ascii(struct code *code, const char *name, struct error *error)
{
	code->passes_utf8 = true;
	return code_fill_ascii7(code, name, error);
}

/* Bit 7 is always set, as Prime wrote it, except in the zeros that pad a block. */
bool code_fill_ascii_mark(struct code *code, const char *name, struct error *error)
{
	(void)name;
	(void)error;
	for (uint32_t point = 0; point < 128; point++)
		code->points[128 + point] = point;
	code->points[0] = 0;
	return true;
}

bool code_fill_ebcdic(struct code *code, const char *name, struct error *error)
{
	(void)name;
	return code_fill_iconv(code, "IBM037", error);
}

/* iconv skips other characters, and takes a name with nothing left for the locale's set. */
static bool is_plain_name(const char *name)
{
	for (const char *c = name; *c; c++)
		if (!isalnum((uint8_t)*c) && !strchr("-_.:", *c))
			return false;
	return isalnum((uint8_t)name[0]);
}

bool code_fill_iconv(struct code *code, const char *name, struct error *error)
{
	char full_name[NAME_MAX];
	bool single_byte = true;

	snprintf(full_name, sizeof(full_name), "%s%s", isdigit((uint8_t)name[0]) ? "IBM" : "",
		 name);

	iconv_t converter = iconv_open("UTF-32LE", is_plain_name(name) ? full_name : "none");

	if ((intptr_t)converter == -1)
		return FAIL(error, ENOENT, "iconv does not know '%s'", name);
	for (size_t byte = 0; byte < 256 && single_byte; byte++) {
		char in = (char)byte;
		char *from = &in;
		uint32_t point = 0;
		char *to = (char *)&point;
		size_t left = 1;
		size_t room = sizeof(point);

		const bool taken = iconv(converter, &from, &left, &to, &room) != (size_t)-1;

		single_byte = taken || errno != EINVAL;
		/* Some sets hold a letter back in case an accent follows. */
		iconv(converter, NULL, NULL, &to, &room);
		if (room == 0)
			code->points[byte] = le32toh(point);
		else if (taken)
			single_byte = false; /* it shifts to characters of two bytes */
	}
	iconv_close(converter);
	return single_byte || FAIL(error, EINVAL, "'%s' is not a single-byte code; %s", name,
				   strcasecmp(name, "utf-8") == 0 || strcasecmp(name, "utf8") == 0
					   ? "use code=ascii, which passes UTF-8 through"
					   : "convert the .bin file with iconv");
}
