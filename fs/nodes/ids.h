/*
 * The numbers by which the kernel knows nodes.
 *
 * Most are computed, and cost nothing however many there are:
 *
 *     63  62        50 49      0
 *    | 0 | generation |  place  |
 *
 * The generation keeps the kernel from mixing the pages of one reel with those of the next. A node
 * that needs more than a place gets a digest with bit 63 set, and a row in a table for as long as
 * the kernel remembers it.
 */
#ifndef FS_NODES_IDS_H
#define FS_NODES_IDS_H

#include "fs/nodes/node.h"

struct id_table {
	pthread_mutex_t lock;
	struct shelf rows;
};

void ids_init(struct id_table *table);
void ids_free(struct id_table *table);

/* The id of a node that has its generation. It counts one lookup. 0 if memory has run out. */
uint64_t ids_remember(struct id_table *table, const struct node *node);
void ids_forget(struct id_table *table, uint64_t id, uint64_t lookups);

/* False if no such id was given out. Whether the node is still there is for a call to find. */
bool ids_decode(struct id_table *table, struct room *room, uint64_t id, struct node *node);

#endif
