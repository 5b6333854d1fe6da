/*
 * A view: one numbered file, as the stretches of tape behind it and the way they are rendered.
 *
 * Making a view measures it, by looking at the image or rehearsing the reads, never by moving
 * tape. It keeps a bookmark every so often, from which reading can start.
 */
#ifndef FS_VIEWS_VIEW_H
#define FS_VIEWS_VIEW_H

#include "fs/nodes/node.h"

/* Records of one tape file. */
struct extent {
	struct unit *unit;
	uint64_t epoch, stamp; /* of the unit and the file, when the view was made */
	size_t file;
	size_t first, count; /* entries */
	size_t first_block;  /* its number in the view */
	struct manner manner;
	bool plain; /* every read is sure to succeed and give what the image holds */
};

struct bookmarks {
	struct bookmark *items;
	size_t count, capacity;
};

struct view {
	uint64_t inode;
	unsigned users;
	struct view *next; /* in its bucket */

	struct presentation presentation;
	struct extent *extents;
	size_t extent_count, extent_capacity;
	size_t block_count;
	bool plain;
	bool by_frame; /* an offset is simply a count of frames, so there are no bookmarks */

	uint64_t size;
	struct bookmarks bookmarks;
};

/* Finds or makes the view of a node, letting go of the lock now and then. Returns an errno. */
int view_get(const struct node *node, struct view **view);
void view_release(struct view *view);

bool view_is_current(const struct view *view);
const struct extent *view_extent_of(const struct view *view, size_t block);

/* The last bookmark at or before an offset. */
struct bookmark view_bookmark(const struct view *view, uint64_t offset);

/* How a tape file is rendered on its unit. */
struct presentation file_presentation(struct unit *unit, size_t file, const struct manner *manner,
				      enum form form);

/* Drops the views that the room keeps of what has changed, or `all` of them. */
void views_forget_stale(struct room *room, bool all);

#endif
