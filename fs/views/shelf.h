/*
 * Things that are costly to work out, kept while what they describe stays the same.
 *
 * Each begins with a struct kept, and is destroyed when its last user lets go. Zero-initialise a
 * shelf. It is not safe for concurrent use.
 */
#ifndef FS_VIEWS_SHELF_H
#define FS_VIEWS_SHELF_H

#include <stdbool.h>
#include <stdint.h>

struct kept {
	uint64_t key, generation;
	unsigned users; /* its maker is the first */
	void (*destroy)(struct kept *kept);
};

struct shelf {
	void *tree;
};

/* What is kept under `key`, if it is of this generation; otherwise NULL. The caller releases it. */
struct kept *shelf_find(struct shelf *shelf, uint64_t key, uint64_t generation);

/* Keeps it in place of whatever had that key. False, for want of memory, if it is not kept. */
bool shelf_put(struct shelf *shelf, struct kept *kept, uint64_t key, uint64_t generation);
void shelf_remove(struct shelf *shelf, struct kept *kept);
void shelf_clear(struct shelf *shelf);

void kept_release(struct kept *kept);

#endif
