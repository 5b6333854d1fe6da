/* What the handler of an instruction has to work with: its row's flags, and the channel. */
#ifndef ENGINE_MTS500_ORDER_H
#define ENGINE_MTS500_ORDER_H

#include "engine/mts500/state.h"

/* The flags of a repertoire row. Its low bits are the `enum mode` of a read or a write. */
enum {
	MODE_BITS = 07,
	TO_CONTROL = 1 << 3, /* addressed to device 0 */
	TO_EITHER = 1 << 4,  /* or to a unit */
	SPECIAL = 1 << 5,    /* Table 2-5 */
	ANY_STATE = 1 << 6,  /* the unit need not be ready */
	MOVES_DATA = 1 << 7,
	FORWARD_READ = 1 << 8,
	WRITES = 1 << 9,
	BACKSPACES = 1 << 10,
	REREAD = 1 << 11,
	FIRST_OF_TWO = 1 << 12,
	NEEDS_SUSPEND = 1 << 13,
	PACKED = 1 << 14, /* memory moves two words in nine bytes, not four bytes to a word */
};

#define SHAPE_PACKED_BYTES   ((struct shape){ 8, 8, 36 })
#define SHAPE_NINE_BIT_BYTES ((struct shape){ 8, 9, 36 })

/* Carries out an instruction that has been admitted, and leaves the outcome in mts_order(). */
typedef void handler(struct machine *machine, const struct function *function);

/* Sends characters to the computer. */
void mts_give(struct machine *machine, const struct run *run);

/* Fetches the computer's output in `run->shape`. If that fails, the order is abandoned. */
bool mts_take(struct machine *machine, struct run *run);

/* Adds a motion of the tape to the order. Returns the status for anything but a block. */
unsigned mts_status_of(struct machine *machine, const struct passage *passage);

#endif
