/*
 * Instruction data control word (IDCW)
 *
 *    0        5 6    11 12  17 18 20 21    22       23    24     29 30  35
 *  | operation | device |  -   | 111 | - | continue | marker | channel | tally |
 *
 * Device 0 is the control. Channel instructions 20 to 37 steer a read: 10 turns automatic retry
 * on, 01 lowers the threshold. Those from 40 to 57 make the operation a special control one.
 */
#ifndef ENGINE_MTS500_INTERNAL_H
#define ENGINE_MTS500_INTERNAL_H

#include "engine/machine/machine.h"
#include "engine/mts500/status.h"

struct idcw {
	unsigned operation, device, channel, tally;
	bool valid, continues, marker;
};

enum { CHANNEL_RECORD = 000, CHANNEL_NO_DATA = 002, CHANNEL_READ = 020, CHANNEL_SPECIAL = 040 };
enum { READ_RETRY = 010, READ_LOW_THRESHOLD = 001 };

enum operation {
	OP_READ_BINARY = 005,
	OP_SPACE_RECORD = 044,
	OP_SPACE_FILE = 045,
	OP_BACKSPACE = 046,
	OP_BACKSPACE_FILE = 047,
	OP_ERASE = 054,
	OP_WRITE_MARK = 055,
	OP_REWIND = 070,
	OP_WRITE_FORM = 010, /* added to a read's code */
};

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

enum { UNITS = 16, PORTS = 2, MOST_TRIES = 64, PE_DENSITY = 1600 };

enum counter {
	RECORDS_READ,
	RECORDS_WRITTEN,
	WRITE_ERRORS,
	READ_ERRORS,
	READ_TIMING_ERRORS,
	WRITE_TIMING_ERRORS,
	CORRECTIONS,
	COUNTERS
};

/* Main memory, in bytes. The manual gives no addresses; these are this emulation's. */
enum {
	MEMORY_SIZE = 8192,
	PSI_PARITY_COUNTERS = 2 * 0340,
	OPI_PSI_COUNTERS = PSI_PARITY_COUNTERS + 4,
	OPI_IAI_COUNTERS = OPI_PSI_COUNTERS + 4,
	ERROR_INTERRUPT_COUNTER = OPI_IAI_COUNTERS + 2,
	LOCK_BYTES = 2 * 0360,
	LOCK_BYTE_COUNT = 16,
};

/* The low bits of a special status word. */
enum special {
	SPECIAL_MALFUNCTION = 0001,
	SPECIAL_UNIT_RELEASED = 0002,
	SPECIAL_LOADED = 0004,
	SPECIAL_STANDBY = 0010,
	SPECIAL_READY = 0020,
	SPECIAL_UNLOADED = 0040,
	SPECIAL_REWOUND = 0100,
	SPECIAL_SUSPENDED = 01000,
	SPECIAL_RELEASED = 02000,
	SPECIAL_OVERLAID = 04000,
};

enum readiness { UNIT_READY, UNIT_STANDBY, UNIT_UNLOADED, UNIT_LOADING };
enum unit_model { MTH501, MTH502, MTH504, MTH505, NO_UNIT };
enum feature { MTF503, MTF504, MTF505, MTF506, FEATURES };

struct mts_unit {
	enum readiness readiness;
	enum readiness after_motion; /* when the load or rewind under way ends */
	uint8_t reserved_by;	     /* a port, or 0 */
	uint8_t announce_to;
	bool file_protected, wrote_last, low_threshold, write_check_failed, diagnostic;
	bool device_fault, multiple_bot;
	uint16_t last_status;	   /* that Request Status repeats, until it is reset */
	uint16_t correction_track; /* to be applied to the next read */
};

/* The instruction on one channel. Its handler fills in the outcome. */
struct order {
	struct ticket ticket;
	struct idcw idcw;
	struct unit *unit; /* NULL for the control */
	unsigned status;
	int code; /* the errno, where it is not the status's own; -1 for success */
	unsigned residue, tries;
	uint64_t elapsed_ns;
	size_t words;
	bool acted; /* tape moved or data passed */
	bool input;
	bool untranslatable; /* even if a higher status hides the Code Alert */
	bool abandoned;	     /* the output could not be made, so the instruction was never sent */

	/* Left by the first IDCW of a pair. */
	const struct function *awaiting;
	size_t address, byte_count;
};

enum { SPECIAL_QUEUE = 64 };

struct mts_state {
	struct mts_unit units[UNITS];
	struct order orders[PORTS];
	struct order last;
	unsigned suspended_by;
	unsigned forced_fault;
	const struct unit *faulty_unit;
	uint8_t parameters[4]; /* from a mnemonic, in place of the output */
	size_t parameter_count;
	bool initialized; /* nothing has been issued since, so Load From Device is legal */
	uint32_t specials[SPECIAL_QUEUE];
	size_t special_count;
};

struct mts_hardware {
	bool mtc501;
	bool lacks[FEATURES];
	enum unit_model models[UNITS];
	bool model_chosen[UNITS];
	unsigned boot_unit;
	uint16_t counters[UNITS][COUNTERS];
	uint8_t memory[MEMORY_SIZE];
	struct buffer control_store, diagnostic, scratch;
};

static inline struct mts_state *mts_state(const struct machine *machine)
{
	return machine->state;
}

static inline struct mts_hardware *mts_hardware(const struct machine *machine)
{
	return machine->hardware;
}

static inline struct mts_unit *mts_unit(const struct unit *unit)
{
	return &mts_state(unit->machine)->units[unit->index];
}

static inline struct order *mts_order(const struct machine *machine)
{
	return &mts_state(machine)->orders[machine->port - 1];
}

static inline bool is_nine_track(const struct unit *unit)
{
	return unit->transport.tracks == 9;
}

#define SHAPE_PACKED_BYTES   ((struct shape){ 8, 8, 36 })
#define SHAPE_NINE_BIT_BYTES ((struct shape){ 8, 9, 36 })

typedef void handler(struct machine *machine, const struct function *function);

/* dispatch.c */
uint64_t mts_word(struct idcw idcw);
void mts_issue(struct machine *machine, uint64_t word);
unsigned mts_ready(const struct unit *unit);
unsigned mts_unit_condition(const struct unit *unit);
bool mts_is_protected(const struct unit *unit);
void mts_give(struct machine *machine, const struct run *run);
bool mts_take(struct machine *machine, struct run *run);
uint64_t mts_second_status_word(const struct order *order);

/* motion.c */
handler mts_space_record, mts_space_file, mts_rewind, mts_unload, mts_tape_load, mts_set_density;
void mts_select_density(struct unit *unit, uint32_t density);
void mts_start_motion(struct unit *unit, enum readiness after, unsigned port);
struct sense mts_sense(const struct unit *unit, enum parity parity, bool low_threshold);

/* The status for anything but a block. */
unsigned mts_status_of(struct machine *machine, const struct passage *passage);

/* transfer.c */
handler mts_read, mts_write, mts_write_mark, mts_erase;
void mts_count(const struct unit *unit, enum counter counter);

/* recording.c */
unsigned mts_check_read(struct unit *unit, const struct sense *sense, struct passage *passage);
unsigned mts_check_write(const struct unit *unit, const struct passage *passage);

/* translate.c: each returns false if a character had no counterpart. */
bool mts_from_tape(enum mode mode, uint8_t *to, const uint8_t *frames, size_t count);
bool mts_to_tape(enum mode mode, uint8_t *to, const uint8_t *chars, size_t count);
void mts_restore_bcd(uint8_t *to, const uint8_t *chars, size_t count);
struct run mts_run_for(enum mode mode, const struct unit *unit);

/* device.c */
handler mts_request_status, mts_reset_status, mts_request_device_status, mts_reset_device_status,
	mts_survey, mts_read_counters, mts_write_counters, mts_protect, mts_permit, mts_reserve,
	mts_release, mts_diagnostic;

/* special.c */
handler mts_suspend, mts_release_control, mts_address_memory, mts_address_lock, mts_initiate_read,
	mts_initiate_write, mts_write_lock, mts_overlay;

/* operator.c */
extern const struct panel_switch mts_switches[];
void mts_fit_unit(struct unit *unit, enum unit_model model);
unsigned mts_forced_status(const struct machine *machine);

/* reports.c */
extern const struct report mts_reports[];
void mts_announce(struct machine *machine, unsigned port, const struct unit *unit, unsigned event);

/* driver.c */
extern const struct driver mts_driver;
unsigned mts_read_operation(const struct unit *unit, enum parity parity);

#endif
