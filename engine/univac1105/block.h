/* Between a buffer and its tape, one block at a time, under the Automatic Tape Controller. */
#ifndef ENGINE_UNIVAC1105_BLOCK_H
#define ENGINE_UNIVAC1105_BLOCK_H

#include "engine/univac1105/state.h"

/* The first word of a block will reach the head after `delay_ns`. */
void u1105_expect_block(struct machine *machine, struct side *side, uint64_t delay_ns);

/* Read Buffer keeps a free-running read going, or starts it again; Write Buffer a write. */
void u1105_resume_tape(struct machine *machine, struct side *side, enum motion motion);

/*
 * A free run may be stopped before or after its last block is unloaded. Where the program takes no
 * time, only what it does next tells the two apart. So once the buffer is empty, the next block
 * stays on the tape until the program requests it, by turning to this side for anything but Stop.
 */
bool u1105_block_awaits_request(const struct machine *machine, const struct side *side);
void u1105_request_block(struct machine *machine, struct side *side);

/* If Read Buffer or Read Count comes straight after such a Stop, reads that block after all. */
void u1105_read_owed_block(struct machine *machine, struct side *side);

/* For an event that is nothing but a deadline. */
bool u1105_always_awaits(const struct machine *machine, unsigned timer);

#endif
