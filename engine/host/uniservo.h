/* What the controls of UNISERVO tape share: 36-bit words, and blank tape in place of marks. */
#ifndef ENGINE_HOST_UNISERVO_H
#define ENGINE_HOST_UNISERVO_H

#include "engine/machine/machine.h"

struct manner uniservo_manner(struct unit *unit, size_t file);

/*
 * Ends a file by running tape off blank, for which there is no function word. `refusal` is the
 * errno if the unit may not be written, or 0. The outcome becomes the machine's.
 */
bool uniservo_leave_blank(struct unit *unit, int refusal);

/* The interlock as a switch on the panel. */
bool uniservo_set_interlock(struct unit *unit, unsigned value, struct error *error);
unsigned uniservo_interlock(const struct unit *unit);

/* Replaces the content of `out` with a block's words, last first. A short word comes last. */
void uniservo_reverse_words(struct buffer *out, const uint8_t *chars, size_t count);

#endif
