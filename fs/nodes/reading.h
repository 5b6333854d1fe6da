/* Reading a numbered file: the one path from a read(2) through the driver to the tape. */
#ifndef FS_NODES_READING_H
#define FS_NODES_READING_H

#include "fs/nodes/node.h"

/* For the node types of files, records and data sets. */
int reading_measure(const struct node *node, uint64_t *size, time_t *modified);
int reading_open(struct handle *handle, int flags);
int reading_read(struct handle *handle, const struct caller *caller, uint64_t offset, size_t size,
		 struct bytes *out);
void reading_release(struct handle *handle);

#define READ_THROUGH_THE_DRIVER                                                                    \
	.mode = S_IFREG | 0444, .of_the_reel = true, .open = reading_open, .read = reading_read,   \
	.release = reading_release

#endif
