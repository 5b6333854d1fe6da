/* Directories that have an entry for each mounted reel, by its name. They need no turn. */
#ifndef FS_NODES_REELS_H
#define FS_NODES_REELS_H

#include "fs/nodes/node.h"

/* For `child_at` and `child_named`. The child is of `type`, and has its directory's form. */
bool reel_at(const struct node *directory, size_t index, const struct node_type *type,
	     struct node *child, char name[NAME_MAX + 1]);
bool reel_named(const struct node *directory, const char *name, const struct node_type *type,
		struct node *child);

/* For such a child's `exists` and `generation`. */
bool reel_is_mounted(const struct node *node);
uint64_t reel_load_serial(const struct node *node);

#endif
