/*
 * Between the tape and IOB with no buffer. The computer takes or gives each word as it passes
 * the head, so an External Read or Write here stalls until then, on any clock.
 */
#ifndef ENGINE_UNIVAC1105_BYPASS_H
#define ENGINE_UNIVAC1105_BYPASS_H

#include "engine/univac1105/state.h"

/* The side whose tape is in this motion past its buffer, or NULL. */
struct side *u1105_bypassing(const struct machine *machine, enum motion motion);

void u1105_bypass_start(struct machine *machine, struct side *side, uint64_t delay_ns);
void u1105_bypass_stop(struct machine *machine, struct side *side);

/* These return an errno. A read counts words, with 0 for the rest of the block; a write, lines. */
int u1105_bypass_read(struct machine *machine, struct side *side, size_t count);
int u1105_bypass_write(struct machine *machine, struct side *side, const uint8_t *chars,
		       size_t count);
int u1105_read_ioa(struct machine *machine);

#endif
