/* Between a buffer and its tape, one block at a time, under the Automatic Tape Controller. */
#ifndef ENGINE_UNIVAC1105_BLOCK_H
#define ENGINE_UNIVAC1105_BLOCK_H

#include "engine/univac1105/state.h"

/* The first word of a block will reach the head after `delay_ns`. */
void u1105_expect_block(struct machine *machine, struct side *side, uint64_t delay_ns);

/* Read Buffer keeps a free-running read going, or starts it again; Write Buffer a write. */
void u1105_resume_tape(struct machine *machine, struct side *side, enum motion motion);

/* For an event that is nothing but a deadline. */
bool u1105_always_awaits(const struct machine *machine, unsigned timer);

#endif
