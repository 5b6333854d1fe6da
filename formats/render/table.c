/* Values and names never hold a control character, so few characters need any care. */
#include "formats/render/table.h"

#include <string.h>

#include "formats/base/formula.h"

/* Puts quotes round text where it lies, and `escape` before each quote or `escape` in it. */
static uint8_t *quote(uint8_t *text, size_t size, uint8_t escape)
{
	uint8_t *end = text + size + 2;

	for (size_t at = 0; at < size; at++)
		end += text[at] == '"' || text[at] == escape;

	uint8_t *to = end;

	for (*--to = '"'; size > 0; size--) {
		const uint8_t byte = text[size - 1];

		*--to = byte;
		if (byte == '"' || byte == escape)
			*--to = escape;
	}
	*text = '"';
	return end;
}

/* Makes text into a cell where it lies, and returns the cell's end. */
static inline uint8_t *finish_cell(uint8_t *text, size_t size, bool guard)
{
	bool special = false;

	if (guard && is_formula(text, size)) {
		memmove(text + 1, text, size++);
		*text = '\'';
	}
	for (size_t at = 0; at < size; at++)
		special |= text[at] == ',' || text[at] == '"';
	return special ? quote(text, size, '"') : text + size;
}

static size_t copy_name(uint8_t *to, const struct field *field)
{
	return (size_t)(stpcpy((char *)to, field->name) - (char *)to);
}

void table_put_header(struct buffer *out, const struct record_layout *layout, bool guard)
{
	uint8_t *to = buffer_reserve(out, layout->room);

	if (!to)
		return;
	for (size_t i = 0; i < layout->field_count; i++) {
		to = finish_cell(to, copy_name(to, &layout->fields[i]), guard);
		*to++ = ',';
	}
	to[-1] = '\n';
	out->size = (size_t)(to - out->data);
}

void table_put_cells(struct buffer *out, struct table_row *row, bool guard)
{
	const struct record_layout *layout = row->layout;
	const struct field *const end = row->end;
	uint8_t *to = buffer_reserve(out, layout->room);

	if (!to || row->first == end)
		return;
	for (const struct field *field = row->first; field < end; field++) {
		const int size = row_put(row, field, to);

		if (size > 0)
			to = field->type->is_text ? finish_cell(to, (size_t)size, guard)
						  : to + size;
		else if (layout->field_count == 1)
			to = quote(to, 0, '"'); /* readers pass over an empty line */
		*to++ = ',';
	}
	if (end == layout->fields + layout->field_count)
		to[-1] = '\n';
	out->size = (size_t)(to - out->data);
}

static uint8_t *put_word(uint8_t *to, const char *word)
{
	return (uint8_t *)stpcpy((char *)to, word);
}

static uint8_t *put_key(uint8_t *to, const struct field *field)
{
	return quote(to, copy_name(to, field), '\\');
}

/* Bad fields are rare, so they are read a second time. */
static void put_bad_names(struct buffer *out, struct table_row *row)
{
	uint8_t *to = buffer_reserve(out, row->layout->room);

	if (!to)
		return;
	to = put_word(to, ",\"bad\":[");
	for (const struct field *field = row->first; field < row->end; field++)
		if (row_put(row, field, to) == VALUE_BAD)
			to = put_word(put_key(to, field), ",");
	to[-1] = ']';
	out->size = (size_t)(to - out->data);
}

void table_put_members(struct buffer *out, struct table_row *row)
{
	uint8_t *to = buffer_reserve(out, row->layout->room);
	bool any_bad = false;

	if (!to)
		return;
	to = put_word(to, ",\"fields\":{");
	for (const struct field *field = row->first; field < row->end; field++) {
		to = put_key(field > row->first ? put_word(to, ",") : to, field);
		*to++ = ':';

		const int size = row_put(row, field, to);

		any_bad |= size == VALUE_BAD;
		if (size < 0)
			to = put_word(to, "null");
		else
			to = field->type->is_text ? quote(to, (size_t)size, '\\') : to + size;
	}
	*to++ = '}';
	out->size = (size_t)(to - out->data);
	if (any_bad)
		put_bad_names(out, row);
}

void table_describe(struct buffer *out, const struct record_layout *layout, bool guard)
{
	buffer_puts(out, "name\toffset\tlength\ttype\tscale\tunit\trecord\n");
	for (size_t i = 0; i < layout->field_count; i++) {
		const struct field *field = &layout->fields[i];

		buffer_put_cell(out, field->name, guard);
		buffer_printf(out, "\t%u\t%u\t%s\t%d\t%s\t%u\n", field->offset, field->size,
			      field->type->name, field->scale,
			      layout->in_bits ? "bit" : "character", field->card + 1);
	}
}
