/*
 * The densities at which a reel has been written since it was mounted. Images record none, so
 * this lives in memory, and a reel that is mounted again has only its `density` setting.
 */
#ifndef ENGINE_TAPE_DENSITIES_H
#define ENGINE_TAPE_DENSITIES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Each holds from its entry to the next change. */
struct density_change {
	size_t entry;
	uint32_t density;
};

struct densities {
	struct density_change *items; /* in the order of the tape */
	size_t count, capacity;
};

/* Makes room for one densities_note(), so that a block is never written and then not noted. */
bool densities_reserve(struct densities *densities);

/* The tape was written at an entry, and whatever lay beyond is gone. */
void densities_note(struct densities *densities, size_t entry, uint32_t density);

/* The density that an entry was written at, or `otherwise` if it was there before. */
uint32_t densities_at(const struct densities *densities, size_t entry, uint32_t otherwise);

#endif
