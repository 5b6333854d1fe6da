/* The functions of a tape control unit: starting, moving, rewinding and stopping. */
#ifndef ENGINE_UNIVAC1105_TAPE_H
#define ENGINE_UNIVAC1105_TAPE_H

#include "engine/univac1105/state.h"

handler u1105_read_tape, u1105_write_tape, u1105_move, u1105_rewind, u1105_stop, u1105_set_gain,
	u1105_switch_mode;

/* An errno if the unit or its TCU cannot start, or 0. */
int u1105_check_unit(struct machine *machine, const struct unit *unit, bool writing);

size_t u1105_blocks_before(const struct image *image, size_t entry);

/* A move counts blocks, and runs through blank tape. */
struct place u1105_after_move(const struct image *image, size_t entry, enum direction direction,
			      size_t blocks);

#endif
