#include "fs/views/shelf.h"

#include <search.h>
#include <stddef.h>

static int by_key(const void *one, const void *other)
{
	const uint64_t a = ((const struct kept *)one)->key;
	const uint64_t b = ((const struct kept *)other)->key;

	return (a > b) - (a < b);
}

struct kept *shelf_find(struct shelf *shelf, uint64_t key, uint64_t generation)
{
	struct kept **slot = tfind(&(struct kept){ .key = key }, &shelf->tree, by_key);

	if (!slot || (*slot)->generation != generation)
		return NULL;
	(*slot)->users++;
	return *slot;
}

bool shelf_put(struct shelf *shelf, struct kept *kept, uint64_t key, uint64_t generation)
{
	kept->key = key;
	kept->generation = generation;

	struct kept **slot = tsearch(kept, &shelf->tree, by_key);

	if (!slot)
		return false;
	if (*slot != kept)
		kept_release(*slot);
	*slot = kept;
	kept->users++;
	return true;
}

void shelf_remove(struct shelf *shelf, struct kept *kept)
{
	tdelete(kept, &shelf->tree, by_key);
	kept_release(kept);
}

static void take_down(void *kept)
{
	kept_release(kept);
}

void shelf_clear(struct shelf *shelf)
{
	tdestroy(shelf->tree, take_down);
	shelf->tree = NULL;
}

void kept_release(struct kept *kept)
{
	if (--kept->users == 0)
		kept->destroy(kept);
}
