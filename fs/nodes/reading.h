/* Nodes whose content is a view: files, records and data sets. */
#ifndef FS_NODES_READING_H
#define FS_NODES_READING_H

#include "fs/nodes/node.h"

/* Adds the stretches of tape behind a node to an empty view. False if memory has run out. */
typedef bool stretch_function(const struct node *node, struct view *view);

int reading_measure(const struct node *node, stretch_function *add_stretches, struct facts *facts);
int reading_open(struct handle *handle, stretch_function *add_stretches);
int reading_read(struct handle *handle, uint64_t offset, size_t size, struct bytes *out);
void reading_release(struct handle *handle);

/* Whether an open file of this size must bypass the page cache. */
bool must_bypass_cache(const struct node *node, uint64_t size, bool may_fail);

#define READ_THROUGH_THE_DRIVER                                                                    \
	.mode = S_IFREG | 0444, .of_the_reel = true, .read = reading_read,                         \
	.release = reading_release

#endif
