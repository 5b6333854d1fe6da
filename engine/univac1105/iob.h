/* IOB, the computer's one register for input and output, and how a buffer unloads into it. */
#ifndef ENGINE_UNIVAC1105_IOB_H
#define ENGINE_UNIVAC1105_IOB_H

#include "engine/univac1105/state.h"

/* Loses the word that is there, and disconnects the buffer that sent it. */
void u1105_clear_iob(struct machine *machine);

/* Sets a buffer to the load state, with no words, no error and no bypass. */
void u1105_empty(struct machine *machine, struct side *side);

/* Carries out READ_BUFFER or READ_COUNT, or faults. True if the buffer has begun to unload. */
bool u1105_send_to_iob(struct machine *machine, struct side *side, unsigned request,
		       const struct ticket *ticket);

/* Replaces `out` with up to `count` words, or with 0 all that are to come. False without memory. */
bool u1105_take_from_iob(struct state_1105 *state, size_t count, struct buffer *out);

bool u1105_tape_is_loading(const struct side *side);

/* A Read Buffer or Read Count that waits for its tape locks IOB, and stalls the computer on it. */
void u1105_await_iob(struct machine *machine);

#endif
