#include "formats/base/formula.h"

#include <string.h>

#include "formats/base/unicode.h"

static bool is_figures(const uint8_t *text, size_t size)
{
	for (size_t at = 0; at < size; at++)
		if ((text[at] < '0' || text[at] > '9') && text[at] != '.')
			return false;
	return true;
}

bool is_formula(const uint8_t *text, size_t size)
{
	for (; size > 0 && *text == ' '; size--)
		text++;
	if (size < 2)
		return false;
	if (*text == '+' || *text == '-')
		return !is_figures(text + 1, size - 1);
	return *text == '=' || *text == '@';
}

void buffer_put_cell(struct buffer *buffer, const char *text, bool guard)
{
	if (guard && is_formula((const uint8_t *)text, strlen(text)))
		buffer_puts(buffer, "'");
	buffer_put_visible(buffer, text);
}
