#include "tests/formats/layouts/trials.h"

#include "formats/codes/text.h"
#include "formats/layouts/row.h"

static struct record_layout *parse(const char *source, struct error *error)
{
	struct line_reader reader = { 0 };

	ck_assert(lines_feed(&reader, source, strlen(source), error));

	struct record_layout *layout = layout_parse(&reader, error);

	lines_free(&reader);
	return layout;
}

static struct record_layout *accepted(const char *source)
{
	struct error error;
	struct record_layout *layout = parse(source, &error);

	if (!layout)
		ck_abort_msg("%s in: %.900s", error.text, source);
	return layout;
}

static const char *kept(struct buffer *buffer)
{
	const char *copy = text("%s", buffer_text(buffer));

	buffer_free(buffer);
	return copy;
}

/* Returns the width of the frames. */
static unsigned make_record(struct buffer *frames, const struct code *code, const char *record)
{
	struct error error;

	buffer_reserve(frames, 0);
	if (*record == '\'') {
		ck_assert(text_encode(frames, code, record + 1, strlen(record + 1), true, &error));
		return code->bits;
	}
	for (const char *next = record + 1; *(next += strspn(next, " ")); next += 2)
		buffer_fill(frames,
			    (uint8_t)strtoul((char[]){ next[0], next[1], '\0' }, NULL,
					     *record == 'x' ? 16 : 8),
			    1);
	return *record == 'x' ? 8 : 6;
}

const char *values_in(const char *code_name, const char *source, const char *record)
{
	const size_t length = strcspn(code_name, "/");
	const struct code *code = code_named(text("%.*s", (int)length, code_name));
	struct record_layout *layout = accepted(source);
	struct buffer frames = { 0 };
	struct buffer out = { 0 };
	struct table_row row = { 0 };
	const struct packed packed = {
		code->bits,
		make_record(&frames, code, record),
		!code_name[length]	       ? PACKING_AUTO
		: code_name[length + 1] == 'c' ? PACKING_CORE_DUMP
					       : PACKING_ANSI_ASCII,
	};

	row_prepare(&row, layout, code, packed);
	row_load(&row, frames.data, frames.size * packed.frame_bits, 0);
	for (const struct field *field = row.first; field < row.end; field++) {
		const int size = row_put(&row, field, buffer_reserve(&out, field_room(field)));

		out.size += size > 0 ? (size_t)size : 0;
		buffer_puts(&out, size == VALUE_NULL ? "~|" : size == VALUE_BAD ? "BAD|" : "|");
	}
	out.size--;
	row_free(&row);
	layout_free(layout);
	buffer_free(&frames);
	return kept(&out);
}

const char *cobol(const char *clauses, const char *record)
{
	return values_in("ebcdic", text("01 F %s.", clauses), record);
}

const char *ascii_values(const char *source, const char *characters)
{
	return values_in("ascii", source, text("'%s", characters));
}

const char *column(const char *code_name, const char *cells, const char *record)
{
	return values_in(code_name, text("column,start,length,type,scale\nN,0,%s", cells), record);
}

const char *bit_column(const char *cells, const char *record)
{
	return values_in("ascii", text("column,bit,bits,type,scale\nN,%s", cells), record);
}

void try_pictures(const char *code_name, const struct picture_example *examples, size_t count)
{
	for (const struct picture_example *e = examples; e < examples + count; e++) {
		const char *got = values_in(code_name, text("01 F PIC %s.", e->clauses), e->record);

		ck_assert_msg(!strcmp(got, e->value), "%s of %s is %s, not %s", e->clauses,
			      e->record, got, e->value);
	}
}

const char *places(const char *source)
{
	struct record_layout *layout = accepted(source);
	struct buffer out = { 0 };

	for (size_t i = 0; i < layout->field_count; i++)
		buffer_printf(&out, "%s:%u+%u ", layout->fields[i].name, layout->fields[i].offset,
			      layout->fields[i].size);
	buffer_printf(&out, "/%u", layout->length);
	layout_free(layout);
	return kept(&out);
}

const char *refusal(const char *source)
{
	struct error error;

	ck_assert_msg(!parse(source, &error), "accepted: %.900s", source);
	EQUAL(error.code, EINVAL);
	return text("%s", error.text);
}

const char *times(const char *piece, size_t count)
{
	struct buffer out = { 0 };

	while (count-- > 0)
		buffer_puts(&out, piece);
	return kept(&out);
}

void load_table(const char *layout, const char *objects, const char *settings)
{
	save("layout", layout, strlen(layout));
	use("mts500", 1);
	load(objects, text("tracks=9 layout=layout %s", settings));
}
