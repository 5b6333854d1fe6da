/* The instructions that move tape without moving data, and the densities. */
#ifndef ENGINE_MTS500_MOTION_H
#define ENGINE_MTS500_MOTION_H

#include "engine/mts500/order.h"

handler mts_space_record, mts_space_file, mts_rewind, mts_unload, mts_tape_load, mts_set_density;

/* Loads the tape if it is unloaded, and otherwise rewinds it. `port` is told of the end. */
void mts_start_motion(struct unit *unit, enum readiness after, unsigned port);

#endif
