/* The recording standards: how a TCU lays blocks on tape, and finds them again. */
#ifndef ENGINE_UNIVAC1105_RECORDING_H
#define ENGINE_UNIVAC1105_RECORDING_H

#include "engine/univac1105/state.h"

/* `blockette` is the function word's field: 0, 0.1 or 1.2 inches between blockettes. */
void u1105_set_recording(struct unit *unit, uint32_t density, bool wide_space, unsigned blockette);

/* The time that each kind of space takes, and that lines do. */
uint64_t u1105_blockette_space_ns(const struct unit *unit);
uint64_t u1105_space_ns(const struct unit *unit);
uint64_t u1105_lines_ns(const struct tcu *tcu, size_t lines);

/*
 * These read the next block into passing_block(), or write one. They leave any errno in the TCU,
 * and return the time from the block's first line to its last.
 */
uint64_t u1105_gather(struct machine *machine, struct side *side);
uint64_t u1105_record(struct machine *machine, struct side *side, const uint8_t *chars,
		      size_t count);

#endif
