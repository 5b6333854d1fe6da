#include "engine/tape/densities.h"

#include "formats/base/buffer.h"

bool densities_reserve(struct densities *densities)
{
	struct density_change *items = array_grow(densities->items, &densities->capacity,
						  densities->count, sizeof(*items));

	if (items)
		densities->items = items;
	return items != NULL;
}

void densities_note(struct densities *densities, size_t entry, uint32_t density)
{
	while (densities->count > 0 && densities->items[densities->count - 1].entry >= entry)
		densities->count--;
	if (densities_at(densities, entry, 0) != density)
		densities->items[densities->count++] = (struct density_change){ entry, density };
}

uint32_t densities_at(const struct densities *densities, size_t entry, uint32_t otherwise)
{
	size_t low = 0;
	size_t high = densities->count;

	while (low < high) {
		const size_t middle = (low + high) / 2;

		if (densities->items[middle].entry <= entry)
			low = middle + 1;
		else
			high = middle;
	}
	return low ? densities->items[low - 1].density : otherwise;
}
