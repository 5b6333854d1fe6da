/*
 * A view: stretches of tape, and the way they are rendered.
 *
 * Add the stretches, choose the form, and measure it (measure.h); then a cursor can read it. It
 * holds only while those stretches and their reels' settings stay the same, which is for its
 * user to know.
 */
#ifndef FS_VIEWS_VIEW_H
#define FS_VIEWS_VIEW_H

#include "engine/machine/machine.h"
#include "fs/views/shelf.h"

/* Records of one tape file. */
struct extent {
	struct unit *unit;
	size_t file;
	size_t first, count;  /* entries */
	uint64_t first_block; /* its number in the view */
	struct manner manner;
	bool plain; /* every read is sure to succeed and give what the image holds */
};

struct bookmarks {
	struct bookmark *items;
	size_t count, capacity;
};

struct view {
	struct kept kept;

	struct presentation presentation;
	struct extent *extents;
	size_t extent_count, extent_capacity;
	size_t block_count;
	bool plain;
	bool carry_on; /* past bad blocks */

	/* Found by measuring. */
	uint64_t size;
	bool by_frame; /* an offset is simply a count of frames, so there are no bookmarks */
	struct bookmarks bookmarks;
};

/* An empty view, or NULL. Let go of it with kept_release(). */
struct view *view_create(void);

/* Adds a whole tape file, or unless `entry` is NO_ENTRY just that record. False without memory. */
bool view_add(struct view *view, struct unit *unit, size_t file, size_t entry);
void view_choose_form(struct view *view, enum form form);

const struct extent *view_extent_of(const struct view *view, size_t block);

/* The last bookmark at or before an offset. */
struct bookmark view_bookmark(const struct view *view, uint64_t offset);

/* How a tape file is rendered on its unit. */
struct presentation file_presentation(struct unit *unit, size_t file, const struct manner *manner,
				      enum form form);

#endif
