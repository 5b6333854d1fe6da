/* Between the kernel's ids and nodes. */
#ifndef FS_FUSE_ENTRIES_H
#define FS_FUSE_ENTRIES_H

#include "fs/fuse/caller.h"
#include "fs/nodes/calls.h"

/* If the id names no node, the request is answered and this is false. */
bool node_of(fuse_req_t request, fuse_ino_t id, struct node *node);

/* Counts a lookup, which must be forgotten if the kernel does not get the entry. */
bool make_entry(fuse_req_t request, const struct description *found,
		struct fuse_entry_param *entry);

#endif
