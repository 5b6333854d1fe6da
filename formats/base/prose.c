#include "formats/base/prose.h"

#include <bsd/stdlib.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

void prose_put_count(struct buffer *out, uint64_t count, const char *noun)
{
	char digits[24];
	const int length = snprintf(digits, sizeof(digits), "%" PRIu64, count);

	for (int i = 0; i < length; i++)
		buffer_printf(out, "%s%c", i > 0 && (length - i) % 3 == 0 ? "," : "", digits[i]);
	buffer_printf(out, " %s%s", noun, count == 1 ? "" : "s");
}

void prose_put_size(struct buffer *out, uint64_t bytes)
{
	char text[5] = "";

	humanize_number(text, sizeof(text), (int64_t)bytes, "", HN_AUTOSCALE,
			HN_DECIMAL | HN_NOSPACE);
	buffer_puts(out, text);
}

static bool starts_a_character(char byte)
{
	return (byte & 0xC0) != 0x80;
}

size_t prose_columns(const char *text)
{
	size_t columns = 0;

	for (; *text; text++)
		columns += starts_a_character(*text);
	return columns;
}

/* The bytes that the first so many characters take. */
static size_t span(const char *text, size_t columns)
{
	size_t size = 0;

	while (text[size] && (!starts_a_character(text[size]) || columns-- > 0))
		size++;
	return size;
}

void prose_put_column(struct buffer *out, const char *text, size_t columns, bool keep_end)
{
	const size_t length = prose_columns(text);
	const size_t end = keep_end ? columns / 2 : 0;

	if (length <= columns) {
		buffer_puts(out, text);
		buffer_fill(out, ' ', columns - length);
		return;
	}
	buffer_append(out, text, span(text, columns - 1 - end));
	buffer_printf(out, "…%s", text + span(text, length - end));
}

void prose_put_paragraph(struct buffer *out, const char *lead, const char *text)
{
	const size_t indent = strlen(lead);

	for (buffer_puts(out, lead); *text; buffer_fill(out, ' ', *text ? indent : 0)) {
		const size_t most = span(text, PAGE_COLUMNS - indent);
		const char *blank = text[most] ? memrchr(text, ' ', most + 1) : NULL;
		const size_t size = blank ? (size_t)(blank - text) : most;

		buffer_append(out, text, size);
		prose_end_line(out);
		text += size + strspn(text + size, " ");
	}
}

void prose_end_line(struct buffer *out)
{
	while (out->size > 0 && out->data[out->size - 1] == ' ')
		out->size--;
	buffer_puts(out, "\n");
}
