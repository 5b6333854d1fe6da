#include "fs/nodes/reading.h"

#include <errno.h>
#include <stdlib.h>

#include "engine/host/drive.h"
#include "fs/views/measure.h"

enum { WORTH_KEEPING = 4096 };

struct reader {
	struct view *view;
	struct cursor cursor;
};

static int make_view(const struct node *node, stretch_function *add_stretches, struct view *view)
{
	struct fetcher fetcher = { 0 };
	struct watch watch;

	if (!add_stretches(node, view))
		return ENOMEM;
	view_choose_form(view, node->form);

	const int code = view_measure(view, &fetcher, watch_start(&watch, node));

	fetcher_free(&fetcher);
	return code;
}

/* The caller releases the view. */
static int get_view(const struct node *node, stretch_function *add_stretches, struct view **view)
{
	struct shelf *shelf = &node_berth(node)->shelf;
	const uint64_t generation = node_generation(node);
	struct view *made = (struct view *)shelf_find(shelf, node_place(node), generation);

	if (made) {
		*view = made;
		return 0;
	}
	made = view_create();
	if (!made)
		return ENOMEM;

	const int code = make_view(node, add_stretches, made);

	if (code) {
		kept_release(&made->kept);
		return code;
	}
	/* A single block is quickly measured again, and there may be millions of them. */
	if (!made->by_frame && made->block_count > 1 &&
	    (made->bookmarks.count || made->size >= WORTH_KEEPING))
		shelf_put(shelf, &made->kept, node_place(node), generation);
	*view = made;
	return 0;
}

int reading_measure(const struct node *node, stretch_function *add_stretches, struct facts *facts)
{
	struct view *view = NULL;
	const int code = get_view(node, add_stretches, &view);

	if (!code) {
		facts->size = view->size;
		kept_release(&view->kept);
	}
	return code;
}

/* The page cache can neither stop at the byte before an error nor be interrupted. */
bool must_bypass_cache(const struct node *node, uint64_t size, bool may_fail)
{
	struct machine *machine = node->unit->machine;

	lock_take(&machine->lock);

	const bool paced = machine->clock.mode == CLOCK_REAL;

	lock_release(&machine->lock);
	return may_fail || paced || (size >= LARGE_FILE && node->room->direct_mmap);
}

int reading_open(struct handle *handle, stretch_function *add_stretches)
{
	const struct node *node = &handle->node;
	struct error error;

	if (!drive_available(node->unit, ERRAND_READ, &error))
		return note_refusal(node->unit, &error);

	struct reader *reader = calloc(1, sizeof(*reader));
	const int code = reader ? get_view(node, add_stretches, &reader->view) : ENOMEM;

	if (code) {
		free(reader);
		return code;
	}
	reader->cursor.view = reader->view;
	handle->state = reader;
	handle->uncached = must_bypass_cache(node, reader->view->size,
					     !reader->view->plain && !reader->view->carry_on);
	return 0;
}

int reading_read(struct handle *handle, uint64_t offset, size_t size, struct bytes *out)
{
	const struct caller *caller = handle->node.turn->caller;
	struct reader *reader = handle->state;

	reader->cursor.salvaging = handle->salvaging;
	return cursor_read(&reader->cursor, offset, size, caller->is_page_cache, out);
}

void reading_release(struct handle *handle)
{
	struct reader *reader = handle->state;

	cursor_free(&reader->cursor);
	kept_release(&reader->view->kept);
	free(reader);
}
