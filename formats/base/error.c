#include "formats/base/error.h"

#include <bsd/string.h>
#include <stdarg.h>
#include <stdio.h>

void error_set(struct error *error, int code, const char *format, ...)
{
	va_list arguments;

	error->code = code;
	va_start(arguments, format);
	vsnprintf(error->text, sizeof(error->text), format, arguments);
	va_end(arguments);
}

void error_prefix(struct error *error, const char *format, ...)
{
	const struct error cause = *error;
	va_list arguments;

	/* However long the prefix, half of the room stays for the cause. */
	va_start(arguments, format);
	vsnprintf(error->text, sizeof(error->text) / 2, format, arguments);
	va_end(arguments);
	strlcat(error->text, ": ", sizeof(error->text));
	strlcat(error->text, cause.text, sizeof(error->text));
}
