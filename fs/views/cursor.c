#include "fs/views/cursor.h"

#include <errno.h>
#include <sys/param.h>

#include "engine/host/drive.h"

#define LONG_READ_NS MILLISECONDS(100)

/* What one read asks for. */
struct wish {
	uint64_t offset, end;
	bool whole;
	bool cut_short; /* so that the real clock hands bytes over as they pass the head */
};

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

	for (size_t i = 0; i < renderer->bad_count && !cursor->view->carry_on && !cursor->salvaging;
	     i++)
		if (renderer->bad[i].to > offset)
			first = MIN(first, MAX(renderer->bad[i].from, offset));
	return first;
}

/* At the end of the file the remaining blocks are read too, though they may give no bytes. */
static bool wants_more(const struct cursor *cursor, const struct wish *wish)
{
	return !cursor->ended && !wish->cut_short &&
	       (cursor->renderer.offset < wish->end || wish->end == cursor->view->size) &&
	       bad_from(cursor, wish->offset) == UINT64_MAX;
}

int note_refusal(struct unit *unit, const struct error *error)
{
	if (error->code == EIO)
		reel_note(unit->transport.reel, NO_ENTRY, "read", error->text);
	return error->code;
}

static int read_extent(struct cursor *cursor, const struct extent *extent, struct wish *wish)
{
	struct drive drive;
	struct error error;
	int code = 0;

	if (!drive_begin(&drive, extent->unit, ERRAND_READ, &error))
		return note_refusal(extent->unit, &error);
	while (!code && cursor->next_block < extent->first_block + extent->count &&
	       wants_more(cursor, wish)) {
		const size_t entry = extent->first + cursor->next_block - extent->first_block;
		const bool even =
			entry_flags(extent->unit->transport.reel->image, entry) & ENTRY_EVEN;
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
						      verdict == READ_BAD, even });
		if (cursor->renderer.offset <= wish->offset)
			drop_before(&cursor->renderer, wish->offset);
		else
			wish->cut_short = !wish->whole && drive_elapsed_ns(&drive) > LONG_READ_NS;
	}
	drive_end(&drive);
	return code;
}

static int fulfil(struct cursor *cursor, struct wish *wish)
{
	const struct view *view = cursor->view;
	int code = 0;

	while (!code && wants_more(cursor, wish)) {
		if (cursor->next_block < view->block_count) {
			code = read_extent(cursor, view_extent_of(view, cursor->next_block), wish);
		} else {
			render_end(&cursor->renderer);
			cursor->ended = true;
		}
	}
	return !code && render_failed(&cursor->renderer) ? ENOMEM : code;
}

int cursor_read(struct cursor *cursor, uint64_t offset, size_t size, bool whole, struct bytes *out)
{
	const struct renderer *renderer = &cursor->renderer;
	struct wish wish = { offset, MIN(offset + size, cursor->view->size), .whole = whole };

	if (offset > wish.end || (offset == wish.end && cursor->view->plain))
		return 0;
	move_to(cursor, offset);

	int code = fulfil(cursor, &wish);
	const uint64_t bad = bad_from(cursor, offset);
	const uint64_t good_to = MIN(MIN(wish.end, bad), renderer->offset);

	if (!code && (good_to < wish.end || bad == offset))
		code = EIO;
	if (code && (good_to <= offset || whole || code == ENOMEM))
		return code;
	if (good_to > offset)
		*out = (struct bytes){ renderer->out.data + (offset - held_from(renderer)),
				       good_to - offset };
	return 0;
}

void cursor_free(struct cursor *cursor)
{
	renderer_free(&cursor->renderer);
}
