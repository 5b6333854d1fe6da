/* What the control and its units remember. Every other file of the MTS500 builds on this. */
#ifndef ENGINE_MTS500_STATE_H
#define ENGINE_MTS500_STATE_H

#include "engine/machine/machine.h"
#include "engine/mts500/idcw.h"
#include "engine/mts500/status.h"

/* Channels 1 and 2 are the first ports of the two link adapters, and 3 and 4 their second. */
enum { UNITS = 16, ADAPTERS = 2, CHANNELS = 2 * ADAPTERS, PE_DENSITY = 1600 };

/* The driver's channel. It also hears of what the operator does. */
enum { FIRST_CHANNEL = 1 };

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
	MEMORY_SIZE = 2 * 4096,
	PSI_PARITY_COUNTERS = 2 * 0340,
	OPI_PSI_COUNTERS = PSI_PARITY_COUNTERS + CHANNELS,
	OPI_IAI_COUNTERS = OPI_PSI_COUNTERS + CHANNELS,
	ERROR_INTERRUPT_COUNTER = OPI_IAI_COUNTERS + ADAPTERS,
	LOCK_BYTES = 2 * 0360,
	LOCK_BYTE_COUNT = 16,
};

enum readiness { UNIT_READY, UNIT_STANDBY, UNIT_UNLOADED, UNIT_LOADING };
enum unit_model { MTH501, MTH502, MTH504, MTH505, NO_UNIT };
enum feature { MTF503, MTF504, MTF505, MTF506, FEATURES };

/* How the control is set up. Each is 0 as delivered. The numbers are those of Table 3-1. */
enum setup {
	BYPASS_LOGIC_TEST,	/* 0 */
	LOOP_ON_LOGIC_TEST,	/* 1 */
	BOOT_ADAPTER,		/* 2: an `enum boot_choice` */
	INHIBIT_TIMER,		/* 4 */
	BOOT_DENSITY,		/* 11: 556 or 800 */
	BOOT_TRACKS,		/* 12: 7 or 9 */
	HALF_MEMORY,		/* 13 */
	BYPASS_ERROR_INTERRUPT, /* 14 */
	SPARE_SWITCH,		/* 15 */
	SECOND_PORTS,		/* no switch: whether they are cabled */
	SETUPS
};

enum boot_choice { BOOT_AUTO, BOOT_FIRST_CHOICE, BOOT_SECOND_CHOICE };

struct mts_unit {
	enum readiness readiness;
	enum readiness after_motion; /* when the load or rewind under way ends */
	uint8_t announce_to;
	bool file_protected, wrote_last, low_threshold, write_check_failed, diagnostic;
	bool device_fault, multiple_bot;
	uint16_t last_status;	   /* that Request Status repeats, until it is reset */
	uint16_t correction_track; /* to be applied to the next read */
	uint32_t reel_density;	   /* the reel's setting, when it was last looked at */

	/* These outlast a change of reel. */
	uint8_t reserved_by;	  /* a channel, or 0 */
	uint8_t fault;		  /* raised at the panel and yet to strike, or 0 */
	uint16_t ordered_density; /* by the last density instruction, or 0 */
};

/* Bytes that a mnemonic gives in its arguments, in place of the head of the output. */
struct parameters {
	uint8_t bytes[4];
	uint8_t count;
};

/* One instruction. Its handler fills in the outcome. */
struct order {
	struct ticket ticket;
	struct idcw idcw;
	struct parameters parameters;
	struct unit *unit; /* NULL for the control */
	unsigned status;
	int code; /* the errno, where it is not the status's own */
	unsigned residue, tries;
	uint64_t elapsed_ns;
	size_t words;
	size_t words_dropped;  /* for want of room in the DCW */
	unsigned words_unused; /* of the DCW's tally */
	bool acted;	       /* tape moved or data passed */
	bool input;
	bool as_asked;	     /* the status is the answer that was wanted, and no error */
	bool untranslatable; /* even if a higher status hides the Code Alert */
	bool abandoned;	     /* the output could not be made, so the instruction was never sent */
};

/* What the first IDCW of a pair leaves for the second. */
struct pair {
	const struct function *first; /* NULL if there is none */
	size_t address, size;	      /* in bytes */
};

enum channel_phase { PHASE_IDLE, PHASE_WAITING /* for its link adapter */, PHASE_RUNNING };

struct mts_channel {
	enum channel_phase phase;
	struct order order;
	struct pair pair;
	unsigned dcw_words; /* the most that the next input may be, or 0 */
};

enum { SPECIAL_QUEUE = 64 };

struct special_word {
	uint32_t bits;
	bool test; /* it holds the configuration switches, and no events */
};

struct mts_state {
	struct mts_unit units[UNITS];
	struct mts_channel channels[CHANNELS];
	struct order last;
	unsigned suspended_by;
	struct parameters parameters; /* for the word being issued */
	bool initialized; /* nothing has been issued since, so Load From Device is legal */
	bool switched_off, off_line, halted, test_mode;
	struct special_word specials[SPECIAL_QUEUE];
	size_t special_count;
};

struct mts_hardware {
	bool mtc501;
	bool lacks[FEATURES];
	unsigned setup[SETUPS];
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

/* The channel that the current line came by. */
static inline struct mts_channel *mts_channel(const struct machine *machine)
{
	return &mts_state(machine)->channels[machine->port - 1];
}

static inline struct order *mts_order(const struct machine *machine)
{
	return &mts_channel(machine)->order;
}

/* That channel's link adapter, from 0, which is also its timer. */
static inline unsigned mts_adapter(const struct machine *machine)
{
	return (machine->port - 1) % ADAPTERS;
}

static inline size_t mts_memory_size(const struct machine *machine)
{
	return mts_hardware(machine)->setup[HALF_MEMORY] ? MEMORY_SIZE / 2 : MEMORY_SIZE;
}

static inline bool is_nine_track(const struct unit *unit)
{
	return unit->transport.tracks == 9;
}

static inline bool is_phase_encoded(const struct unit *unit)
{
	return unit->transport.recording.density == PE_DENSITY;
}

#endif
