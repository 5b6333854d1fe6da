#include "fs/views/measure.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

#include "engine/host/drive.h"

enum { BOOKMARK_SPACING = 16 * 1024, FRAMES_IN_A_TURN = 4 * 1024 * 1024, BLOCK_EFFORT = 64 };

/* One thread's share of the work: blocks [from, to) of an extent. */
struct share {
	const struct extent *extent;
	size_t from, to;
	struct fetcher *fetcher;
	struct renderer renderer;
	struct bookmarks *bookmarks;
	int code;
};

/* Renders a block as a read would deliver it. */
static int foresee(struct share *share, size_t index)
{
	const struct extent *extent = share->extent;
	struct unit *unit = extent->unit;
	const struct image *image = unit->transport.reel->image;
	const enum form form = share->renderer.presentation->form;
	const size_t entry = extent->first + index;
	struct block block = { .count = entry_length(image, entry),
			       .index = extent->first_block + index,
			       .even = entry_flags(image, entry) & ENTRY_EVEN };
	struct error error;

	if (!extent->plain && !unit_reads_plainly(unit, &extent->manner, entry)) {
		struct drive drive;
		struct run run;

		drive_begin(&drive, unit, ERRAND_REHEARSE, &error);

		const enum verdict verdict =
			drive_read(&drive, entry, &extent->manner, &run, &error);

		if (verdict != READ_FAILED)
			render_block(&share->renderer,
				     &(struct block){ run.chars, run.count, block.index,
						      verdict == READ_BAD, block.even });
		drive_end(&drive);
		/* What cannot be read at all still takes its place, as the image has it. */
		if (verdict != READ_FAILED)
			return 0;
	}
	if (form != FORM_BIN && form != FORM_OCT) {
		block.chars = fetch_chars(share->fetcher, image, entry, &error);
		if (!block.chars)
			return error.code;
	}
	render_block(&share->renderer, &block);
	return 0;
}

static int add_bookmark(struct bookmarks *list, struct bookmark bookmark)
{
	if (list->count > 0 && list->items[list->count - 1].offset == bookmark.offset)
		return 0;

	struct bookmark *items =
		array_grow(list->items, &list->capacity, list->count, sizeof(bookmark));

	if (!items)
		return ENOMEM;
	list->items = items;
	items[list->count++] = bookmark;
	return 0;
}

/* A block costs something even if it is short. */
static uint64_t effort_before(const struct extent *extent, size_t index)
{
	return extent->unit->transport.reel->image->entries[extent->first + index].frames_before +
	       index * BLOCK_EFFORT;
}

static void *measure_share(void *argument)
{
	struct share *share = argument;
	uint64_t marked_at = effort_before(share->extent, share->from);

	for (size_t index = share->from; index < share->to && !share->code; index++) {
		const uint64_t effort = effort_before(share->extent, index + 1);

		share->code = foresee(share, index);
		share->renderer.bad_count = 0;
		if (!share->code && effort - marked_at >= BOOKMARK_SPACING) {
			marked_at = effort;
			share->code = add_bookmark(share->bookmarks, share->renderer.start);
		}
	}
	if (!share->code && render_failed(&share->renderer))
		share->code = ENOMEM;
	return NULL;
}

static void take_turn(struct share *share, const struct extent *extent, size_t from)
{
	share->extent = extent;
	share->from = share->to = from;
	while (share->to < extent->count &&
	       effort_before(extent, share->to) - effort_before(extent, from) < FRAMES_IN_A_TURN)
		share->to++;
}

static void measure_side_by_side(struct share *own, struct share *other)
{
	const struct presentation *presentation = own->renderer.presentation;
	pthread_t helper;

	take_turn(other, own->extent, own->to);
	other->bookmarks->count = 0;
	render_from(&other->renderer, presentation, &(struct bookmark){ 0 });

	const bool helped =
		other->from < other->to && pthread_create(&helper, NULL, measure_share, other) == 0;

	measure_share(own);
	if (!helped)
		return;
	pthread_join(helper, NULL);
	own->code = own->code ? own->code : other->code;
	for (size_t i = 0; i < other->bookmarks->count && !own->code; i++) {
		struct bookmark bookmark = other->bookmarks->items[i];

		bookmark.offset += own->renderer.offset;
		own->code = add_bookmark(own->bookmarks, bookmark);
	}
	other->renderer.start.offset += own->renderer.offset;
	render_from(&own->renderer, presentation, &other->renderer.start);
	own->to = other->to;
}

static void measure_extents(struct view *view, struct share *own, const struct pause *pause)
{
	struct fetcher fetcher = { 0 };
	struct bookmarks bookmarks = { 0 };
	struct share other = { .fetcher = &fetcher,
			       .renderer.measuring = true,
			       .bookmarks = &bookmarks };

	for (size_t i = 0; i < view->extent_count && !own->code; i++) {
		const struct extent *extent = &view->extents[i];

		for (size_t from = 0; from < extent->count && !own->code; from = own->to) {
			struct error error;

			if (!pause_take(pause, &error)) {
				own->code = error.code;
				break;
			}
			take_turn(own, extent, from);
			if (own->to < extent->count && view->plain &&
			    presentation_is_piecewise(&view->presentation))
				measure_side_by_side(own, &other);
			else
				measure_share(own);
		}
	}
	renderer_free(&other.renderer);
	fetcher_free(&fetcher);
	free(bookmarks.items);
}

int view_measure(struct view *view, struct fetcher *fetcher, const struct pause *pause)
{
	view->by_frame =
		view->plain && view->extent_count == 1 && view->presentation.form == FORM_BIN;
	if (view->by_frame) {
		const struct entry *entries =
			view->extents->unit->transport.reel->image->entries + view->extents->first;

		view->size = entries[view->block_count].frames_before - entries[0].frames_before;
		return 0;
	}

	struct share own = { .fetcher = fetcher,
			     .renderer.measuring = true,
			     .bookmarks = &view->bookmarks };

	render_from(&own.renderer, &view->presentation, &(struct bookmark){ 0 });
	measure_extents(view, &own, pause);
	render_end(&own.renderer);
	view->size = own.renderer.offset;
	renderer_free(&own.renderer);
	return own.code;
}
