/*
 * Any record under any layout, in each kind of code and packing. The input is a byte that chooses
 * those, the layout up to a zero byte, and the record. Every value must keep to its room, be
 * visible UTF-8, and if it is no text be what JSON takes.
 */
#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "formats/base/unicode.h"
#include "formats/layouts/row.h"
#include "formats/render/table.h"
#include "tests/fuzz/rig.h"

enum { MOST_ROOM = 1 << 20 };

static bool is_json(const char *value)
{
	static regex_t pattern;
	static bool compiled;

	if (!compiled)
		compiled = !regcomp(&pattern,
				    "^(true|false|-?(0|[1-9][0-9]*)(\\.[0-9]+)?(e[-+][0-9]+)?)$",
				    REG_EXTENDED | REG_NOSUB);
	return regexec(&pattern, value, 0, NULL, 0) == 0;
}

static void check_value(struct table_row *row, const struct field *field)
{
	struct buffer value = { 0 };
	const int size = row_put(row, field, buffer_reserve(&value, field_room(field)));

	value.size = size > 0 ? (size_t)size : 0;
	if (value.size > field_room(field) ||
	    (size >= 0 && !field->type->is_text && !is_json(buffer_text(&value))))
		abort();
	for (size_t at = 0, length = 0; at < value.size; at += length) {
		uint32_t point = 0;

		length = utf8_decode(value.data + at, value.size - at, &point);
		if (length == 0 || unicode_is_control(point))
			abort();
	}
	if (size == VALUE_BAD)
		row_show_bits(row, field, &value);
	buffer_free(&value);
}

static void read_record(const struct record_layout *layout, unsigned choice, struct bytes record)
{
	static const char *const codes[] = { "ebcdic", "ascii", "gbcd", "ascii7", "ascii9" };
	const struct code *code = code_named(codes[(choice & 7) % COUNT(codes)]);
	const struct packed packed = { code->bits, choice & 8 ? 6 : 8,
				       (enum packing)(choice >> 4 & 3) };
	struct buffer frames = { 0 };
	struct buffer out = { 0 };
	struct table_row row = { 0 };

	buffer_append(&frames, record.data, record.size);
	for (size_t i = 0; i < frames.size; i++)
		frames.data[i] &= (1U << packed.frame_bits) - 1;
	row_prepare(&row, layout, code, packed);
	row_load(&row, frames.data, frames.size * packed.frame_bits, choice >> 6);
	for (const struct field *field = row.first; field < row.end; field++)
		check_value(&row, field);
	table_put_cells(&out, &row, true);
	buffer_free(&out);
	table_put_members(&out, &row);
	buffer_free(&out);
	buffer_free(&frames);
	row_free(&row);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct bytes input = { data, size };
	const unsigned choice = take_byte(&input);
	const size_t length = input.size ? strnlen((const char *)input.data, input.size) : 0;
	struct line_reader reader = { 0 };
	struct error error;

	if (length < input.size && lines_feed(&reader, input.data, length, &error)) {
		struct record_layout *layout = layout_parse(&reader, &error);

		if (layout && layout->room <= MOST_ROOM)
			read_record(
				layout, choice,
				(struct bytes){ input.data + length + 1, input.size - length - 1 });
		layout_free(layout);
	}
	lines_free(&reader);
	return 0;
}
