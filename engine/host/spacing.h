/* Positioning for drivers, at a cost that does not grow with distance. */
#ifndef ENGINE_HOST_SPACING_H
#define ENGINE_HOST_SPACING_H

#include "engine/machine/machine.h"

/* A spacing function, to be issued many times over. */
struct stride {
	uint64_t word;
	uint64_t overhead_ns; /* what one takes besides the travel of the tape */
};

/*
 * Issues a function `count` times. The first and the last are really issued; those between are
 * applied at once, taking the tape to `before_last`. The trace shows one row, with the count.
 */
void space_run(struct unit *unit, struct stride stride, size_t count, struct place before_last);

/* A run of functions that each pass one block or mark, from where the tape is to `entry`. */
void space_entries(struct unit *unit, struct stride stride, size_t entry);

/* For a control that can space over files. Each pair is indexed by direction. */
struct spacing {
	uint64_t rewind;
	struct stride record[2];
	struct stride file[2];
};

void space_towards(struct unit *unit, const struct spacing *spacing, size_t entry);

/* Whether an entry is reached sooner by way of the load point. */
bool nearer_from_load_point(const struct unit *unit, size_t entry);

#endif
