/*
 * Loading microcode, which is checked and stored but never executed.
 *
 * Honeywell's firmware is 16-bit words in nine-bit bytes, two to a word of the computer's. A
 * check word and a zero word end it. The check word is what makes 0x10000 when added to the sum of
 * the others, taken with end-around carry.
 */
#ifndef ENGINE_MTS500_MICROCODE_H
#define ENGINE_MTS500_MICROCODE_H

#include "engine/mts500/order.h"

/* In bytes: the power of two that holds the MTC500's firmware, which has 7,680 words. */
enum { CONTROL_STORE_SIZE = 2 * 8192 };

/* Either overlay. It takes firmware, or else packed words that end in their plain sum. */
handler mts_overlay;

/* `run` holds the words that the pair names, and then their check word. Returns the status. */
unsigned mts_write_control_store(struct machine *machine, const struct pair *pair,
				 const struct run *run);

#endif
