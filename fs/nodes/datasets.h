/* A data set as its parts, which may be on several mounted reels. */
#ifndef FS_NODES_DATASETS_H
#define FS_NODES_DATASETS_H

#include "fs/nodes/node.h"

struct part {
	struct unit *unit;
	const struct dataset *dataset; /* NULL if there is no such part */
};

struct part first_part(const struct node *node);
struct part next_part(const struct room *room, struct part part);

/* The name of a data set in datasets/, without a suffix. */
void dataset_name(char name[NAME_MAX + 1], const struct volume *volume, size_t number);

#endif
