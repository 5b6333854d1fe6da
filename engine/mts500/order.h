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
	GIVES_DATA = 1 << 7,
	TAKES_DATA = 1 << 8,
	FORWARD_READ = 1 << 9,
	WRITES = 1 << 10,
	BACKSPACES = 1 << 11,
	REREAD = 1 << 12,
	FIRST_OF_TWO = 1 << 13,
	SECOND_OF_TWO = 1 << 14,
	NEEDS_SUSPEND = 1 << 15,
	PACKED = 1 << 16,    /* memory moves two words in nine bytes, not four bytes to a word */
	MICROCODE = 1 << 17, /* for the control store, and not for main memory */

	READS_RECORD = GIVES_DATA | FORWARD_READ,
	WRITES_RECORD = TAKES_DATA | WRITES,
};

static inline bool has_flags(unsigned flags, unsigned wanted)
{
	return (flags & wanted) == wanted;
}

/* A 16-bit word of the control's. */
static inline size_t halfword(const uint8_t *bytes)
{
	return (size_t)bytes[0] << 8 | bytes[1];
}

#define SHAPE_PACKED_BYTES   ((struct shape){ .char_bits = 8, .slot_bits = 8, .word_bits = 36 })
#define SHAPE_NINE_BIT_BYTES ((struct shape){ .char_bits = 8, .slot_bits = 9, .word_bits = 36 })

/* Carries out an instruction that has been admitted, and leaves the outcome in mts_order(). */
typedef void handler(struct machine *machine, const struct function *function);

/* Sends characters to the computer, as many as its channel is set to take. */
void mts_give(struct machine *machine, const struct run *run);

/* Fetches the computer's output in `run->shape`. If that fails, the order is abandoned. */
bool mts_take(struct machine *machine, struct run *run);

/* Adds a motion of the tape to the order. Returns the status for anything but a block. */
unsigned mts_status_of(struct machine *machine, const struct passage *passage);

/* On NRZI tape any lone frame has the form of a file mark. This is its status. */
static inline unsigned lone_frame_status(uint8_t frame)
{
	return END_OF_FILE | (frame & SUBSTATUS);
}

#endif
