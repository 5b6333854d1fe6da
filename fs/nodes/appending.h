/* A file being created in files/ or datasets/. */
#ifndef FS_NODES_APPENDING_H
#define FS_NODES_APPENDING_H

#include "engine/host/append.h"
#include "fs/nodes/node.h"

/* Makes `handle` an open NODE_APPEND. Returns an errno. */
int appending_start(const struct node *directory, struct handle *handle,
		    const struct append_request *request);

#endif
