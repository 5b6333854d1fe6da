/* The program that reads and writes numbered files on the MTS500. */
#ifndef ENGINE_MTS500_DRIVER_H
#define ENGINE_MTS500_DRIVER_H

#include "engine/mts500/state.h"

extern const struct driver mts_driver;

/* The read that a reel's `mode` calls for, given the parity of the record. */
unsigned mts_read_operation(const struct unit *unit, enum parity parity);

#endif
