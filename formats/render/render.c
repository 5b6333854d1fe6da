/* From blocks to logical records, keeping track of bookmarks and of what is bad. */
#include "formats/render/render.h"

#include <stdlib.h>
#include <sys/param.h>

#include "formats/base/bounds.h"
#include "formats/render/forms.h"

bool presentation_is_piecewise(const struct presentation *presentation)
{
	const struct record_format *format = presentation->recipe.format;

	if (!format || format->describes_itself || format->stream)
		return false;
	if (presentation->form == FORM_CSV)
		return presentation->recipe.layout->cards == 1;
	return presentation->form == FORM_TXT && presentation->carriage != CARRIAGE_ASA;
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

static void finish_joined(struct renderer *renderer)
{
	const struct segment record = { renderer->joined.data, renderer->joined.size, 1,
					.flags = renderer->joined_flags };
	const uint64_t from = renderer->offset;

	if (!renderer->joined.failed)
		form_put_records(renderer, &record, renderer->start.block,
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
		if (block->even && !segment.code)
			segment.code = deblocker->recipe->even_code;
		if (deblocker->recipe->own_line_ends)
			segment.flags |= SEGMENT_STREAM;
		if (renderer->joining && segment.flags & SEGMENT_BEGINS)
			abandon_joined(renderer);
		if (segment.fault)
			renderer->fault = segment.fault;
		if (!renderer->joining && segment.flags & SEGMENT_ENDS &&
		    segment.flags & (SEGMENT_BEGINS | SEGMENT_STREAM))
			form_put_records(renderer, &segment, block->index,
					 !block->bad && !segment.fault);
		else
			join(renderer, &segment, block, &place);
	}
	renderer->skip = 0;
}

/* The block that names a file is no line or row of it, but .jsonl leaves nothing out. */
static void render_header(struct renderer *renderer, const struct block *block)
{
	const enum form form = renderer->presentation->form;
	const struct segment header = { block->chars, block->count, 1, .flags = SEGMENT_WHOLE };

	if (form == FORM_JSONL || form == FORM_DATA)
		form_put_records(renderer, &header, block->index, !block->bad);
}

void render_block(struct renderer *renderer, const struct block *block)
{
	const size_t header = renderer->presentation->recipe.header;
	const enum form form = renderer->presentation->form;

	if (block->index == 0)
		form_begin(renderer);

	const uint64_t from = renderer->offset;

	renderer->fault = NULL;
	if (form == FORM_BIN || form == FORM_OCT)
		form_put_block(renderer, block);
	else if (header > 0 && block->count == header)
		render_header(renderer, block);
	else
		render_records(renderer, block);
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
	form_end(renderer);
}

bool render_failed(const struct renderer *renderer)
{
	return renderer->out.failed || renderer->joined.failed || renderer->text.failed ||
	       renderer->regrouped.failed || renderer->printed.failed || renderer->fields.failed ||
	       row_failed(&renderer->row) || renderer->deblocker.scratch.failed;
}

void renderer_free(struct renderer *renderer)
{
	buffer_free(&renderer->out);
	buffer_free(&renderer->joined);
	buffer_free(&renderer->regrouped);
	buffer_free(&renderer->text);
	buffer_free(&renderer->printed);
	buffer_free(&renderer->fields);
	row_free(&renderer->row);
	buffer_free(&renderer->deblocker.scratch);
	free(renderer->bad);
	*renderer = (struct renderer){ 0 };
}
