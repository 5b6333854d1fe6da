/*
 * External Function word
 *
 *    31 30   28 27    26      24      23 22    21     20   19   18     16 15  12 11           0
 *  |  TCU  | buffer | drum | interrupt | stop | space | blockette | operation | unit | blocks to |
 *  |  2  1 |  2  1  |      |           |      |       | or mode   |           | gain | move, or: |
 *
 *    11 bypass   10 clear buffer   9 end transfer   8 write buffer   7 read buffer   6 read count
 *
 * There are two sides, each a buffer with its tape control unit. They share IOB and IOA.
 */
#ifndef ENGINE_UNIVAC1105_INTERNAL_H
#define ENGINE_UNIVAC1105_INTERNAL_H

#include "engine/machine/machine.h"

enum {
	TCU_1 = 1 << 30,
	BUFFER_1 = 1 << 27,
	DRUM_ZONE = 1 << 26,
	INTERRUPT = 1 << 24,

	REWIND = 1 << 22,
	REWIND_INTERLOCK = 2 << 22,
	STOP = 3 << 22,
	WIDE_BLOCK_SPACE = 1 << 21,
	BLOCKETTE_SHIFT = 19,
	VARIABLE = 3 << BLOCKETTE_SHIFT,

	READ_FORWARD = 1 << 16,
	MOVE_FORWARD = 2 << 16,
	WRITE_HIGH = 3 << 16,
	SWITCH_MODE = 4 << 16,
	READ_BACKWARD = 5 << 16,
	MOVE_BACKWARD = 6 << 16,
	WRITE_LOW = 7 << 16,
	OPERATION = 7 << 16,

	ZONE_B = 1 << 15,
	UNIT_SHIFT = 12,
	NORMAL_GAIN = 13 << UNIT_SHIFT,
	HIGH_GAIN = 14 << UNIT_SHIFT,
	LOW_GAIN = 15 << UNIT_SHIFT,
	UNIT_FIELD = 15 << UNIT_SHIFT,
	MOST_BLOCKS = 07777,

	BYPASS = 1 << 11,
	CLEAR_BUFFER = 1 << 10,
	END_TRANSFER = 1 << 9,
	WRITE_BUFFER = 1 << 8,
	READ_BUFFER = 1 << 7,
	READ_COUNT = 1 << 6,
};

enum { SIDES = 2, UNITS_PER_SIDE = 10, UNITS = SIDES * UNITS_PER_SIDE };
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

#define FAULTS "none|select|io|iob-read|no-information|address|write"
enum fault {
	NO_FAULT,
	SELECT_FAULT,
	IO_FAULT,
	IOB_READ_FAULT,
	NO_INFORMATION_FAULT,
	ADDRESS_FAULT,
	WRITE_FAULT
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
	bool read_ahead; /* of the program, which has not yet looked at the buffer */
	struct place block_start;
	uint64_t block_began_ns;
	uint64_t block_ended_ns; /* when the last word passed the head */

	/* The block that is passing. */
	size_t lines;
	bool parity_error, blank;
	int code;
	size_t handed_over; /* characters, in bypass */
	bool demanded;	    /* the computer is stalled on the next block */
};

/* A block that was read ahead, and then put back by Stop. See u1105_stop(). */
struct withheld {
	bool present;
	struct place end;
	struct core_buffer buffer;
};

struct side {
	struct withheld withheld;
	struct core_buffer buffer;
	struct tcu tcu;
	unsigned deferred; /* a Read Buffer or Read Count that waits for the end of activity */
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
	uint64_t interrupts, interrupts_lost, interrupted_ns;
	unsigned interrupted_by; /* a side, from 1 */
};

struct hardware_1105 {
	struct buffer blocks[SIDES + 1]; /* on their way; the last is the driver's */
	struct buffer words;
	bool wide_space[UNITS];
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

static inline struct side *side_of(const struct unit *unit)
{
	return &state_of(unit->machine)->sides[unit->index / UNITS_PER_SIDE];
}

static inline struct buffer *passing_block(const struct machine *machine, const struct side *side)
{
	return &hardware_of(machine)->blocks[machine->driving ? SIDES : side_number(machine, side)];
}

static inline uint64_t tape_word(const struct unit *unit, unsigned bits)
{
	return (uint64_t)TCU_1 << unit->index / UNITS_PER_SIDE | bits |
	       (unit->index % UNITS_PER_SIDE + 1) << UNIT_SHIFT;
}

static inline uint64_t buffer_word(unsigned side, unsigned bits)
{
	return (uint64_t)BUFFER_1 << side | bits;
}

static inline uint64_t tcu_word(unsigned side, unsigned bits)
{
	return (uint64_t)TCU_1 << side | bits;
}

/* A handler works on `machine->ticket.word`, which selects one side. */
typedef void handler(struct machine *machine, const struct function *function);

/* status.c */
bool u1105_is_active(const struct side *side);
void u1105_report(struct machine *machine, const struct ticket *ticket, int code);
void u1105_report_read(struct machine *machine, const struct unit *unit, const char *name,
		       int code);
void u1105_note_external(struct machine *machine, const char *name, size_t words);
void u1105_fault(struct machine *machine, const struct ticket *ticket, enum fault fault);
void u1105_interrupt(struct machine *machine, const struct side *side);
void u1105_explain(uint64_t word, uint64_t status, struct buffer *out);
void u1105_show_status(const struct machine *machine, struct buffer *out);

/* buffer.c */
handler u1105_bypass, u1105_clear_buffer, u1105_end_transfer, u1105_write_buffer, u1105_read_buffer;
void u1105_empty(struct machine *machine, struct side *side);
void u1105_clear_iob(struct machine *machine);
void u1105_serve_deferred(struct machine *machine, struct side *side);

/* External Reads and Writes. A `count` of 0 means as many as there are. They return an errno. */
int u1105_external_read(struct machine *machine, size_t count);
int u1105_external_write(struct machine *machine, size_t count);

/* tape.c */
handler u1105_read_tape, u1105_write_tape, u1105_move, u1105_rewind, u1105_stop, u1105_set_gain,
	u1105_switch_mode;
void u1105_set_recording(struct unit *unit, uint32_t density, bool wide_space, unsigned blockette);
int u1105_check_unit(struct machine *machine, const struct unit *unit, bool writing);
void u1105_restore_withheld(struct side *side);
void u1105_halt(struct machine *machine, struct side *side);
uint64_t u1105_space_ns(const struct unit *unit);
size_t u1105_blocks_before(const struct image *image, size_t entry);
struct place u1105_after_move(const struct image *image, size_t entry, enum direction direction,
			      size_t blocks);

/* block.c */
bool u1105_always_awaits(const struct machine *machine, unsigned timer);
unsigned u1105_word_counter(const struct machine *machine, const struct side *side);
void u1105_expect_block(struct machine *machine, struct side *side, uint64_t delay_ns);
void u1105_resume_tape(struct machine *machine, struct side *side, enum motion motion);

/* These return the time that the block's data takes. */
uint64_t u1105_gather(struct machine *machine, struct side *side);
uint64_t u1105_record(struct machine *machine, struct side *side, const uint8_t *chars,
		      size_t count);

/* bypass.c */
void u1105_bypass_start(struct machine *machine, struct side *side, uint64_t delay_ns);
void u1105_bypass_stop(struct machine *machine, struct side *side);
struct side *u1105_bypassing(const struct machine *machine, enum motion motion);
int u1105_bypass_read(struct machine *machine, struct side *side, size_t count);
int u1105_bypass_write(struct machine *machine, struct side *side, const uint8_t *chars,
		       size_t count);
int u1105_read_ioa(struct machine *machine);

/* driver.c */
extern const struct driver u1105_driver;
bool u1105_sequence(struct machine *machine, struct command *command, struct error *error);

#endif
