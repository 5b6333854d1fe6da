/* What `stat` says of a node, and for how long the kernel may believe it. */
#ifndef FS_NODES_STATUS_H
#define FS_NODES_STATUS_H

#include "fs/nodes/calls.h"

#define FOREVER_SECONDS 86400.0

/* It may be a long job. Returns an errno. */
int node_describe(const struct node *node, struct description *description);

/* Waits until the kernel has forgotten what was true before now. Hold no turn meanwhile. */
void outlast_leases(const struct room *room);

#endif
