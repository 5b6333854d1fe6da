#include "formats/render/forms.h"

#include <sys/param.h>

#include "formats/base/kernels.h"
#include "formats/base/unicode.h"
#include "formats/codes/text.h"
#include "formats/render/json.h"
#include "formats/render/table.h"

static void put_bytes(struct renderer *renderer, const uint8_t *bytes, size_t count)
{
	if (!renderer->measuring)
		buffer_append(&renderer->out, bytes, count);
	renderer->offset += count;
}

static const struct code *segment_code(const struct renderer *renderer,
				       const struct segment *record)
{
	return record->code ? record->code : renderer->presentation->recipe.code;
}

/* Sets `renderer->text` to one record as UTF-8, without a line end unless it has its own. */
static void decode(struct renderer *renderer, const struct segment *record)
{
	const struct presentation *presentation = renderer->presentation;
	const unsigned char_bits = presentation->recipe.char_bits;
	const struct code *code = segment_code(renderer, record);
	const bool stream = record->flags & SEGMENT_STREAM;
	const uint8_t *chars = record->chars;
	size_t count = record->length;

	if (code->bits != char_bits) {
		const struct packed packed = { code->bits, char_bits,
					       presentation->recipe.packing };

		packed_decode(&renderer->regrouped, packed, chars,
			      record->bits ? record->bits : count * char_bits);
		chars = renderer->regrouped.data;
		count = renderer->regrouped.size;
		if (code->bits == ASCII7_BITS)
			count = text_drop_filler(renderer->regrouped.data, count);
	}
	while (stream && count > 0 && code->points[chars[count - 1]] == 0)
		count--;
	if (!stream && presentation->trim)
		count = text_trimmed(code, chars, count);
	buffer_clear(&renderer->text);
	text_decode(&renderer->text, code, chars, count, stream);
	if (presentation->recipe.return_ends_line && renderer->text.size > 0 &&
	    renderer->text.data[renderer->text.size - 1] == '\r')
		renderer->text.data[renderer->text.size - 1] = '\n';
}

/* Sets `renderer->text` to all the records at once, if each character is a byte of plain ASCII. */
static bool decode_narrow(struct renderer *renderer, const struct segment *records)
{
	const struct code *code = segment_code(renderer, records);
	const size_t size = records->length * records->count;

	return code->bits == renderer->presentation->recipe.char_bits &&
	       !(records->flags & SEGMENT_STREAM) && buffer_resize(&renderer->text, size) &&
	       kernels()->translate(renderer->text.data, records->chars, size, code->narrow,
				    (size_t)1 << code->bits);
}

/* What is cut from the end of narrow text. */
static uint8_t trimmed_blank(const struct presentation *presentation)
{
	return presentation->trim ? ' ' : NOT_NARROW;
}

static bool put_narrow_lines(struct renderer *renderer, const struct segment *records)
{
	uint8_t *to = NULL;

	if (renderer->presentation->carriage || !decode_narrow(renderer, records))
		return false;
	if (!renderer->measuring &&
	    !(to = buffer_reserve(&renderer->out, renderer->text.size + records->count)))
		return false;

	const size_t made =
		kernels()->make_lines(to, renderer->text.data, records->length, records->count,
				      trimmed_blank(renderer->presentation));

	renderer->out.size += to ? made : 0;
	renderer->offset += made;
	return true;
}

static void put_line(struct renderer *renderer, const struct segment *record)
{
	const enum carriage carriage = renderer->presentation->carriage;
	const bool stream = record->flags & SEGMENT_STREAM;
	const char *motion = carriage == CARRIAGE_MACHINE && !stream && record->length > 0 &&
					     segment_code(renderer, record)->bits == 8
				     ? carriage_machine_motion(record->chars[0])
				     : NULL;
	struct buffer *line = &renderer->text;
	struct segment printed = *record;

	if (motion) {
		printed.chars++;
		printed.length--;
	}
	decode(renderer, &printed);
	if (!stream)
		buffer_puts(line, motion ? motion : "\n");
	if (carriage == CARRIAGE_ASA) {
		buffer_clear(&renderer->printed);
		carriage_put_asa(&renderer->printed, &renderer->paper, line->data, line->size);
		line = &renderer->printed;
	}
	put_bytes(renderer, line->data, line->size);
}

static void put_data(struct renderer *renderer, const struct segment *records)
{
	const struct record_format *format = renderer->presentation->recipe.format;

	if (renderer->presentation->descriptors && format->record_overhead > 0) {
		buffer_clear(&renderer->text);
		variable_put_record(&renderer->text, records->chars, records->length);
		put_bytes(renderer, renderer->text.data, renderer->text.size);
	} else {
		put_bytes(renderer, records->chars, records->length * records->count);
	}
}

static void prepare_row(struct renderer *renderer, const struct segment *records)
{
	const struct recipe *recipe = &renderer->presentation->recipe;

	row_prepare(&renderer->row, recipe->layout, segment_code(renderer, records),
		    recipe_packed(recipe));
}

/* A line's end, and the padding after it, are no part of its fields. */
static size_t record_bits(const struct table_row *row, const struct segment *record)
{
	size_t count = record->length;

	while (record->flags & SEGMENT_STREAM && row->code->bits == row->packed.frame_bits &&
	       count > 0) {
		const uint32_t point = row->code->points[record->chars[count - 1]];

		if (point != 0 && point != '\n' && point != '\r' && point != NEXT_LINE)
			break;
		count--;
	}
	return record->bits ? record->bits : count * row->packed.frame_bits;
}

/* A table is measured by making it, in a buffer that is thrown away. */
static struct buffer *table_output(struct renderer *renderer)
{
	renderer->fields.size = 0;
	return renderer->measuring ? &renderer->fields : &renderer->out;
}

static void put_rows(struct renderer *renderer, const struct segment *records, size_t block)
{
	struct table_row *row = &renderer->row;

	prepare_row(renderer, records);

	const size_t bits = record_bits(row, records);

	for (size_t i = 0; i < records->count; i++) {
		struct buffer *out = table_output(renderer);
		const size_t before = out->size;

		row_load(row, records->chars + i * records->length, bits, renderer->records++);
		if (renderer->audit)
			audit_record(renderer->audit, row, renderer->records, block);
		else
			table_put_cells(out, row, renderer->presentation->guard);
		renderer->offset += out->size - before;
	}
}

/* The next record, with `renderer->text` for its text. */
static struct json_record next_object(const struct renderer *renderer, const struct segment *record,
				      size_t block, bool ok)
{
	return (struct json_record){
		.record = renderer->records + 1,
		.block = block + 1,
		.ok = ok,
		.chars = record->chars,
		.length = record->length,
		.text = renderer->text.data,
		.text_size = renderer->text.size,
	};
}

static bool put_narrow_objects(struct renderer *renderer, const struct segment *records,
			       size_t block, bool ok)
{
	if (renderer->presentation->recipe.layout || !decode_narrow(renderer, records))
		return false;

	const struct json_record first = next_object(renderer, records, block, ok);

	renderer->offset += json_put_records(renderer->measuring ? NULL : &renderer->out, &first,
					     records->count, trimmed_blank(renderer->presentation));
	return true;
}

static void put_object(struct renderer *renderer, const struct segment *record, size_t block,
		       bool ok)
{
	struct buffer *text = &renderer->text;

	decode(renderer, record);
	for (const char *end = "\n\r"; *end; end++)
		if (text->size > 0 && text->data[text->size - 1] == (uint8_t)*end)
			text->size--;

	renderer->fields.size = 0;
	if (renderer->presentation->recipe.layout) {
		prepare_row(renderer, record);
		row_load(&renderer->row, record->chars, record_bits(&renderer->row, record),
			 renderer->records);
		table_put_members(&renderer->fields, &renderer->row);
	}

	const struct json_record object = next_object(renderer, record, block, ok);

	renderer->offset += json_put_record(renderer->measuring ? NULL : &renderer->out, &object,
					    &renderer->fields);
}

/* The fast way, for records that are all plain ASCII once translated. */
static bool put_narrow(struct renderer *renderer, const struct segment *records, size_t block,
		       bool ok)
{
	return renderer->presentation->form == FORM_JSONL
		       ? put_narrow_objects(renderer, records, block, ok)
		       : put_narrow_lines(renderer, records);
}

void form_put_records(struct renderer *renderer, const struct segment *records, size_t block,
		      bool ok)
{
	const enum form form = renderer->presentation->form;
	struct segment one = *records;

	if (form == FORM_DATA) {
		put_data(renderer, records);
		return;
	}
	if (form == FORM_CSV) {
		put_rows(renderer, records, block);
		return;
	}
	if (put_narrow(renderer, records, block, ok)) {
		renderer->records += records->count;
		return;
	}
	one.count = 1;
	for (size_t i = 0; i < records->count; i++, one.chars += one.length, renderer->records++) {
		if (records->count > 1 && put_narrow(renderer, &one, block, ok))
			continue;
		if (form == FORM_JSONL)
			put_object(renderer, &one, block, ok);
		else
			put_line(renderer, &one);
	}
}

static void put_words(struct renderer *renderer, const struct block *block)
{
	const struct presentation *presentation = renderer->presentation;
	const enum packing packing = presentation->recipe.packing;
	struct shape shape = presentation->shape;
	const uint8_t *chars = block->chars;
	size_t count = block->count;

	if (shape.word_bits == WORD_BITS && packing_is_padded(packing, shape.slot_bits)) {
		if (!renderer->measuring)
			packed_to_sixes(&renderer->regrouped, packing, chars, count);
		shape = SHAPE_SIX_BIT;
		chars = renderer->regrouped.data;
		count = howmany(count, PACKED_FRAMES) * (WORD_BITS / 6);
	}
	if (!renderer->measuring && !renderer->regrouped.failed)
		words_print(&renderer->out, shape, chars, count);
	renderer->offset += words_print_size(shape, count);
}

void form_put_block(struct renderer *renderer, const struct block *block)
{
	if (renderer->presentation->form == FORM_OCT)
		put_words(renderer, block);
	else
		put_bytes(renderer, block->chars, block->count);
}

void form_begin(struct renderer *renderer)
{
	const struct presentation *presentation = renderer->presentation;

	if (!form_needs_layout(presentation->form) || renderer->offset > 0)
		return;
	renderer->fields.size = 0;
	if (presentation->form == FORM_CSV)
		table_put_header(&renderer->fields, presentation->recipe.layout,
				 presentation->guard);
	else
		table_describe(&renderer->fields, presentation->recipe.layout, presentation->guard);
	put_bytes(renderer, renderer->fields.data, renderer->fields.size);
}

/* A table with no records still has its header, and a row that lacks records has all its cells. */
void form_end(struct renderer *renderer)
{
	const struct presentation *presentation = renderer->presentation;

	form_begin(renderer);
	while (presentation->form == FORM_CSV &&
	       renderer->records % presentation->recipe.layout->cards != 0)
		put_rows(renderer, &(struct segment){ (const uint8_t *)"", .count = 1 }, 0);
	if (renderer->paper != PAPER_FRESH)
		put_bytes(renderer, (const uint8_t *)"\n", 1);
	renderer->paper = PAPER_FRESH;
}
