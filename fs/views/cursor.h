/* Reading a view: the one path from a read(2) through the driver to the tape. */
#ifndef FS_VIEWS_CURSOR_H
#define FS_VIEWS_CURSOR_H

#include "fs/views/view.h"

struct bytes {
	const uint8_t *data;
	size_t size;
};

/* Set the view, and zero the rest. */
struct cursor {
	const struct view *view;
	bool salvaging; /* past bad blocks, whatever the view says; it may be set at any time */

	struct renderer renderer;
	bool started, ended;
	size_t next_block;
};

/*
 * Sets `out` to bytes that are valid until the next call, and returns an errno. It gives fewer
 * than it could where trouble lies ahead, or the real clock would take long over them; with
 * `whole` it gives all or fails.
 */
int cursor_read(struct cursor *cursor, uint64_t offset, size_t size, bool whole, struct bytes *out);
void cursor_free(struct cursor *cursor);

/* Notes in `errors` why a unit cannot be read, unless its status says so. Returns the errno. */
int note_refusal(struct unit *unit, const struct error *error);

#endif
