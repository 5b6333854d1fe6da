/* Two sides, each a buffer with its tape control unit (TCU). They share IOB and IOA. */
#ifndef ENGINE_UNIVAC1105_STATE_H
#define ENGINE_UNIVAC1105_STATE_H

#include "engine/univac1105/words.h"

enum { WORD_CHARS = 6, BUFFER_WORDS = 120, BLOCK_LINES = BUFFER_WORDS * WORD_CHARS };
enum { SHORTEST_FIXED_BLOCK = 714, BLOCKETTE_LINES = 120 };
enum { HIGH_DENSITY = 200, LOW_DENSITY = 128 };

enum {
	IOA_FIXED_PARITY = 1 << 0,
	IOA_END_OF_BLOCK = 1 << 1,
	IOA_END_OF_RECORD = 1 << 2,
	IOA_SPROCKET = 1 << 3, /* or, with variable blocks, a mod 6 error */
	IOA_VARIABLE_PARITY = 1 << 4,
	IOA_ERRORS = IOA_FIXED_PARITY | IOA_SPROCKET | IOA_VARIABLE_PARITY,
};

#define FAULTS "none|select|io|iob-read|no-information|address|write|transfer"
enum fault {
	NO_FAULT,
	SELECT_FAULT,
	IO_FAULT,
	IOB_READ_FAULT,
	NO_INFORMATION_FAULT,
	ADDRESS_FAULT,
	WRITE_FAULT,
	TRANSFER_FAULT, /* alone: the computer was stopped while tape ran */
};

#define BLOCK_SPACE_NIN MILS(1200)
#define ACCELERATION_NS MILLISECONDS(5) /* with the block space, the start time of 17 ms */
#define STOP_NS		MICROSECONDS(8500)

enum buffer_state { LOAD, UNLOAD };

struct core_buffer {
	enum buffer_state state;
	unsigned count; /* the Buffer Word Counter */
	size_t held;	/* characters in the memory */
	size_t sent;	/* of those, to IOB */
	bool bypassed;
	bool read_error;
	bool end_of_record;
	uint8_t memory[BLOCK_LINES];
};

enum motion { IDLE, READING, WRITING, MOVING };

enum phase {
	STARTING, /* the first word of a block is on its way */
	IN_BLOCK,
	BETWEEN_BLOCKS, /* the Automatic Tape Controller is timing the program */
	HALTED,		/* and has stopped the tape */
};

struct tcu {
	enum motion motion;
	enum phase phase;
	struct ticket ticket;
	struct unit *unit;
	uint32_t load_count; /* the unit's, when it was started */
	enum direction direction;
	enum gain gain;
	bool variable, continuous, single, interrupts, bypassing;
	bool past_first_block;
	bool demanded;	 /* the computer is stalled on the next block */
	bool owes_block; /* Stop came before the program had asked for the next one */
	uint64_t block_began_ns;
	uint64_t block_ended_ns; /* when the last word passed the head */

	/* The block that is passing. */
	size_t lines;
	bool parity_error, blank;
	int code;
	size_t handed_over; /* characters, in bypass */
};

struct side {
	struct core_buffer buffer;
	struct tcu tcu;
	unsigned deferred;   /* a Read Buffer or Read Count that waits for the end of activity */
	bool transfer_fault; /* its indicator on the auxiliary console */
};

struct state_1105 {
	struct side sides[SIDES];
	struct {
		uint8_t chars[WORD_CHARS];
		size_t held; /* 0 while it is empty */
		struct side *fed_by, *feeds;
		const struct side *holds_word_of;
	} iob;
	struct unit *last_read; /* whose code data.txt is in */
	unsigned ioa;
	bool ioa_unread;
	enum fault fault;
	bool zone_b;
	bool driver_bypasses; /* the program or the operator left the buffer in bypass */
	uint64_t interrupts, interrupts_lost, interrupted_ns;
	unsigned interrupted_by; /* a side, from 1 */
};

struct spaces {
	uint64_t block_nin, blockette_nin;
};

struct hardware_1105 {
	struct buffer blocks[SIDES + 1]; /* passing the head, for each side and the driver */
	struct buffer words;
	struct spaces spaces[UNITS]; /* as each unit last wrote */
};

static inline struct state_1105 *state_of(const struct machine *machine)
{
	return machine->state;
}

static inline struct hardware_1105 *hardware_of(const struct machine *machine)
{
	return machine->hardware;
}

static inline unsigned side_number(const struct machine *machine, const struct side *side)
{
	return (unsigned)(side - state_of(machine)->sides);
}

static inline struct side *side_at(const struct machine *machine, unsigned number)
{
	return &state_of(machine)->sides[number];
}

/* The side whose TCU or buffer a function word selects. */
static inline struct side *side_selected(const struct machine *machine)
{
	return side_at(machine, machine->ticket.word & (TCU_1 | BUFFER_1) ? 0 : 1);
}

static inline struct side *side_of(const struct unit *unit)
{
	return &state_of(unit->machine)->sides[unit->index / UNITS_PER_SIDE];
}

static inline struct buffer *passing_block(const struct machine *machine, const struct side *side)
{
	return &hardware_of(machine)->blocks[machine->driving ? SIDES : side_number(machine, side)];
}

/* A handler works on `machine->ticket.word`, which selects one side. */
typedef void handler(struct machine *machine, const struct function *function);

#endif
