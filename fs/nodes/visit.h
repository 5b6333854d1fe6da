/* A call in progress: its node, and the turn that the node needs. For calls.c and handles.c. */
#ifndef FS_NODES_VISIT_H
#define FS_NODES_VISIT_H

#include "fs/nodes/node.h"

struct visit {
	struct node node;
	struct turn turn;
};

/* Takes the turn, whatever has become of the node. */
void visit_start(struct visit *visit, const struct node *node, const struct caller *caller);

/* The same, and readies the node. Returns an errno; the visit must be ended in any case. */
int visit_begin(struct visit *visit, const struct node *node, const struct caller *caller);

/* Goes on to another node, in the same turn if that will do. */
int visit_move(struct visit *visit, const struct node *node);

/* Returns `code`. */
int visit_end(struct visit *visit, int code);

/* 0 if the caller may write the node, or create files in it; otherwise the errno. */
int visit_may_write(const struct visit *visit);

/* The same, but the owner's refusal is explained in `status`. */
int visit_to_write(const struct visit *visit);

#endif
