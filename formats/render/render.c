#include "formats/render/render.h"

#include <stdlib.h>
#include <sys/param.h>

#include "formats/base/bounds.h"
#include "formats/base/kernels.h"
#include "formats/codes/text.h"
#include "formats/render/json.h"

bool presentation_is_piecewise(const struct presentation *presentation)
{
	const struct record_format *format = presentation->recipe.format;

	return presentation->form == FORM_TXT && !format->describes_itself && !format->stream &&
	       presentation->carriage != CARRIAGE_ASA;
}

void render_from(struct renderer *renderer, const struct presentation *presentation,
		 const struct bookmark *bookmark)
{
	renderer->presentation = presentation;
	renderer->deblocker.recipe = &presentation->recipe;
	renderer->deblocker.memo = bookmark->memo;
	renderer->start = *bookmark;
	renderer->offset = bookmark->offset;
	renderer->records = bookmark->records;
	renderer->skip = bookmark->segment;
	renderer->paper = bookmark->paper;
	renderer->joining = false;
	renderer->bad_count = 0;
	buffer_clear(&renderer->out);
}

/* Even if it gave no output, a bad block must stop a reader, so it claims one byte. */
static void mark_bad(struct renderer *renderer, uint64_t from)
{
	struct byte_range *bad = array_grow(renderer->bad, &renderer->bad_capacity,
					    renderer->bad_count, sizeof(*bad));

	if (!bad) {
		renderer->out.failed = true;
		return;
	}
	renderer->bad = bad;
	bad[renderer->bad_count++] = (struct byte_range){ from, MAX(renderer->offset, from + 1) };
}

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

/* The fast way, for records that are all plain ASCII once translated. */
static bool put_narrow_lines(struct renderer *renderer, const struct segment *records)
{
	const struct presentation *presentation = renderer->presentation;
	const struct code *code = segment_code(renderer, records);
	const size_t size = records->length * records->count;
	const struct kernels *fast = kernels();
	uint8_t *to = NULL;

	if (code->bits != presentation->recipe.char_bits || records->flags & SEGMENT_STREAM ||
	    presentation->carriage || !buffer_resize(&renderer->text, size) ||
	    !fast->translate(renderer->text.data, records->chars, size, code->narrow,
			     (size_t)1 << code->bits))
		return false;
	if (!renderer->measuring && !(to = buffer_reserve(&renderer->out, size + records->count)))
		return false;

	const size_t made = fast->make_lines(to, renderer->text.data, records->length,
					     records->count, presentation->trim ? ' ' : NOT_NARROW);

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

static void put_object(struct renderer *renderer, const struct segment *record, size_t block,
		       bool ok)
{
	struct buffer *text = &renderer->text;

	decode(renderer, record);
	for (const char *end = "\n\r"; *end; end++)
		if (text->size > 0 && text->data[text->size - 1] == (uint8_t)*end)
			text->size--;

	const struct json_record object = {
		renderer->records, block + 1,  ok,	   record->chars,
		record->length,	   text->data, text->size,
	};

	renderer->offset += json_put_record(renderer->measuring ? NULL : &renderer->out, &object);
}

static void put_records(struct renderer *renderer, const struct segment *records, size_t block,
			bool ok)
{
	const enum form form = renderer->presentation->form;
	struct segment one = *records;

	if (form == FORM_DATA) {
		put_data(renderer, records);
		return;
	}
	if (form == FORM_TXT && put_narrow_lines(renderer, records))
		return;
	one.count = 1;
	for (size_t i = 0; i < records->count; i++, one.chars += one.length) {
		renderer->records++;
		if (form == FORM_JSONL)
			put_object(renderer, &one, block, ok);
		else if (records->count == 1 || !put_narrow_lines(renderer, &one))
			put_line(renderer, &one);
	}
}

static void finish_joined(struct renderer *renderer)
{
	const struct segment record = { renderer->joined.data, renderer->joined.size, 1,
					.flags = renderer->joined_flags };
	const uint64_t from = renderer->offset;

	if (!renderer->joined.failed)
		put_records(renderer, &record, renderer->start.block,
			    !renderer->joined_bad && !renderer->joined_faulty);
	if (renderer->joined_bad)
		mark_bad(renderer, from);
	renderer->joining = false;
}

static void abandon_joined(struct renderer *renderer)
{
	if (!(renderer->joined_flags & SEGMENT_STREAM)) {
		renderer->fault = "a spanned record lacks its last segment";
		renderer->joined_faulty = true;
	}
	finish_joined(renderer);
}

static void join(struct renderer *renderer, const struct segment *segment,
		 const struct block *block, const struct bookmark *place)
{
	if (!renderer->joining) {
		renderer->joining = true;
		renderer->joined_bad = false;
		renderer->joined_faulty = !(segment->flags & (SEGMENT_BEGINS | SEGMENT_STREAM));
		renderer->joined_flags = segment->flags & SEGMENT_STREAM;
		renderer->start = *place;
		renderer->start.offset = renderer->offset;
		renderer->start.records = renderer->records;
		renderer->start.paper = renderer->paper;
		buffer_clear(&renderer->joined);
		if (renderer->joined_faulty)
			renderer->fault = "a spanned record lacks its first segment";
	}
	buffer_append(&renderer->joined, segment->chars, segment->length);
	renderer->joined_bad |= block->bad;
	if (renderer->joined.size > MAX_SPANNED) {
		renderer->fault = "a spanned record is over the limit of 64 MiB";
		renderer->joined_bad = true;
	}
	if (segment->flags & SEGMENT_ENDS || renderer->joined.size > MAX_SPANNED)
		finish_joined(renderer);
}

static void render_records(struct renderer *renderer, const struct block *block)
{
	struct deblocker *deblocker = &renderer->deblocker;
	struct bookmark place = { .memo = deblocker->memo, .block = block->index };
	struct segment segment;

	deblocker_start(deblocker, block->chars, block->count);
	for (; deblocker->recipe->format->next(deblocker, &segment); place.segment++) {
		if (place.segment < renderer->skip)
			continue;
		if (deblocker->recipe->own_line_ends)
			segment.flags |= SEGMENT_STREAM;
		if (renderer->joining && segment.flags & SEGMENT_BEGINS)
			abandon_joined(renderer);
		if (segment.fault)
			renderer->fault = segment.fault;
		if (!renderer->joining && segment.flags & SEGMENT_ENDS &&
		    segment.flags & (SEGMENT_BEGINS | SEGMENT_STREAM))
			put_records(renderer, &segment, block->index,
				    !block->bad && !segment.fault);
		else
			join(renderer, &segment, block, &place);
	}
	renderer->skip = 0;
}

static void render_words(struct renderer *renderer, const struct block *block)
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

void render_block(struct renderer *renderer, const struct block *block)
{
	const struct presentation *presentation = renderer->presentation;
	const uint64_t from = renderer->offset;

	renderer->fault = NULL;
	if (presentation->form == FORM_BIN) {
		put_bytes(renderer, block->chars, block->count);
	} else if (presentation->form == FORM_OCT) {
		render_words(renderer, block);
	} else {
		render_records(renderer, block);
	}
	if (block->bad) {
		mark_bad(renderer, from);
		renderer->joined_bad = true;
	}
	if (!renderer->joining)
		renderer->start = (struct bookmark){ .offset = renderer->offset,
						     .records = renderer->records,
						     .memo = renderer->deblocker.memo,
						     .block = block->index + 1,
						     .paper = renderer->paper };
}

void render_end(struct renderer *renderer)
{
	renderer->fault = NULL;
	if (renderer->joining)
		abandon_joined(renderer);
	if (renderer->paper != PAPER_FRESH)
		put_bytes(renderer, (const uint8_t *)"\n", 1);
	renderer->paper = PAPER_FRESH;
}

bool render_failed(const struct renderer *renderer)
{
	return renderer->out.failed || renderer->joined.failed || renderer->text.failed ||
	       renderer->regrouped.failed || renderer->printed.failed ||
	       renderer->deblocker.scratch.failed;
}

void renderer_free(struct renderer *renderer)
{
	buffer_free(&renderer->out);
	buffer_free(&renderer->joined);
	buffer_free(&renderer->regrouped);
	buffer_free(&renderer->text);
	buffer_free(&renderer->printed);
	buffer_free(&renderer->deblocker.scratch);
	free(renderer->bad);
	*renderer = (struct renderer){ 0 };
}
