#include "fs/nodes/reading.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>

#include "engine/host/drive.h"
#include "fs/views/view.h"

struct cursor {
	struct view *view;
	struct renderer renderer;
	bool started, ended;
	size_t next_block;
	bool carry_on; /* past bad blocks */
};

int reading_measure(const struct node *node, uint64_t *size, time_t *modified)
{
	struct view *view = NULL;

	*modified = node_reel(node)->image->source.modified;

	const int code = view_get(node, &view);

	if (!code) {
		*size = view->size;
		view_release(view);
	}
	return code;
}

static int refuse(struct unit *unit, const struct error *error)
{
	if (error->code == EIO)
		reel_note(unit->transport.reel, NO_ENTRY, "read", error->text);
	return error->code;
}

int reading_open(struct handle *handle, int flags)
{
	struct unit *unit = handle->node.unit;
	struct error error;

	(void)flags;
	if (!drive_available(unit, ERRAND_READ, &error))
		return refuse(unit, &error);

	struct cursor *cursor = calloc(1, sizeof(*cursor));
	const int code = cursor ? view_get(&handle->node, &cursor->view) : ENOMEM;

	if (code) {
		free(cursor);
		return code;
	}
	handle->state = cursor;
	cursor->carry_on = unit->transport.reel->settings.carry_on;
	/* The page cache can neither stop at the byte before an error nor be interrupted. */
	handle->uncached = (!cursor->view->plain && !cursor->carry_on) ||
			   unit->machine->clock.mode == CLOCK_REAL ||
			   (cursor->view->size >= LARGE_FILE && handle->node.room->direct_mmap);
	return 0;
}

void reading_release(struct handle *handle)
{
	struct cursor *cursor = handle->state;

	renderer_free(&cursor->renderer);
	view_release(cursor->view);
	free(cursor);
}

static uint64_t held_from(const struct renderer *renderer)
{
	return renderer->offset - renderer->out.size;
}

/* Lets go of what lies before `offset`, when that is cheaper than keeping it. */
static void drop_before(struct renderer *renderer, uint64_t offset)
{
	const size_t passed = MIN(offset, renderer->offset) - held_from(renderer);
	size_t kept = 0;

	if (passed < renderer->out.size - passed)
		return;
	buffer_consume(&renderer->out, passed);
	for (size_t i = 0; i < renderer->bad_count; i++)
		if (renderer->bad[i].to > held_from(renderer))
			renderer->bad[kept++] = renderer->bad[i];
	renderer->bad_count = kept;
}

static void move_to(struct cursor *cursor, uint64_t offset)
{
	struct renderer *renderer = &cursor->renderer;
	const bool onward =
		cursor->started && offset >= held_from(renderer) && !render_failed(renderer);

	if (!onward || offset > renderer->offset) {
		const struct bookmark bookmark = view_bookmark(cursor->view, offset);

		if (!onward || bookmark.offset > renderer->offset) {
			render_from(renderer, &cursor->view->presentation, &bookmark);
			cursor->next_block = bookmark.block;
			cursor->started = true;
			cursor->ended = false;
		}
	}
	drop_before(renderer, offset);
}

/* Where the first bad data at or after `offset` begins, as far as is known. */
static uint64_t bad_from(const struct cursor *cursor, uint64_t offset)
{
	const struct renderer *renderer = &cursor->renderer;
	uint64_t first = UINT64_MAX;

	for (size_t i = 0; i < renderer->bad_count && !cursor->carry_on; i++)
		if (renderer->bad[i].to > offset)
			first = MIN(first, MAX(renderer->bad[i].from, offset));
	return first;
}

/* At the end of the file the remaining blocks are read too, though they may give no bytes. */
static bool wants_more(const struct cursor *cursor, uint64_t offset, uint64_t end)
{
	return !cursor->ended && (cursor->renderer.offset < end || end == cursor->view->size) &&
	       bad_from(cursor, offset) == UINT64_MAX;
}

static void note_bad_read(struct unit *unit, size_t entry, const struct error *error)
{
	struct reel *reel = unit->transport.reel;

	/* What the image itself shows is in `errors` already. */
	if (!(entry_flags(reel->image, entry) & ENTRY_BAD) && !unit_rejects_parity(unit, entry))
		reel_note(reel, entry, "read", error->text);
}

static int read_extent(struct cursor *cursor, const struct extent *extent, uint64_t offset,
		       uint64_t end)
{
	struct drive drive;
	struct error error;
	int code = 0;

	if (!drive_begin(&drive, extent->unit, ERRAND_READ, &error))
		return refuse(extent->unit, &error);
	while (!code && cursor->next_block < extent->first_block + extent->count &&
	       wants_more(cursor, offset, end)) {
		const size_t entry = extent->first + cursor->next_block - extent->first_block;
		struct run run;
		const enum verdict verdict =
			drive_read(&drive, entry, &extent->manner, &run, &error);

		if (verdict != READ_GOOD)
			note_bad_read(extent->unit, entry, &error);
		if (verdict == READ_FAILED)
			code = error.code;
		else
			render_block(&cursor->renderer,
				     &(struct block){ run.chars, run.count, cursor->next_block++,
						      verdict == READ_BAD });
		if (cursor->renderer.offset <= offset)
			drop_before(&cursor->renderer, offset);
	}
	drive_end(&drive);
	return code;
}

static int read_up_to(struct cursor *cursor, uint64_t offset, uint64_t end)
{
	const struct view *view = cursor->view;
	int code = 0;

	while (!code && wants_more(cursor, offset, end)) {
		if (cursor->next_block < view->block_count) {
			code = read_extent(cursor, view_extent_of(view, cursor->next_block), offset,
					   end);
		} else {
			render_end(&cursor->renderer);
			cursor->ended = true;
		}
	}
	return !code && render_failed(&cursor->renderer) ? ENOMEM : code;
}

static int keep_pace(const struct handle *handle, const struct caller *caller)
{
	struct clock *clock = &handle->node.unit->machine->clock;
	const uint64_t lead_ns = clock_lead_ns(clock);

	if (!lead_ns || room_sleep(handle->node.room, caller, lead_ns))
		return 0;
	clock_set_mode(clock, clock->mode); /* the time that was not waited out is forgiven */
	return EINTR;
}

int reading_read(struct handle *handle, const struct caller *caller, uint64_t offset, size_t size,
		 struct bytes *out)
{
	struct cursor *cursor = handle->state;
	const struct renderer *renderer = &cursor->renderer;
	const uint64_t end = MIN(offset + size, cursor->view->size);

	if (!view_is_current(cursor->view))
		return ESTALE;
	if (offset > end || (offset == end && cursor->view->plain))
		return 0;
	move_to(cursor, offset);

	int code = read_up_to(cursor, offset, end);
	const uint64_t bad = bad_from(cursor, offset);
	const uint64_t good_to = MIN(MIN(end, bad), renderer->offset);

	if (!code && (good_to < end || bad == offset))
		code = EIO;
	/* Give every byte before the trouble. */
	if (code && (good_to <= offset || caller->is_page_cache || code == ENOMEM))
		return code;
	if (good_to > offset)
		*out = (struct bytes){ renderer->out.data + (offset - held_from(renderer)),
				       good_to - offset };
	return keep_pace(handle, caller);
}
