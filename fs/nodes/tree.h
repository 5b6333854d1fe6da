/* The fixed part of the tree: the root, reels/, the controllers and their units. */
#ifndef FS_NODES_TREE_H
#define FS_NODES_TREE_H

#include "fs/nodes/node.h"

struct node node_parent(const struct node *directory);

#endif
