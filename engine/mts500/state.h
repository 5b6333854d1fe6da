/* What the control and its units remember. Every other file of the MTS500 builds on this. */
#ifndef ENGINE_MTS500_STATE_H
#define ENGINE_MTS500_STATE_H

#include "engine/machine/machine.h"
#include "engine/mts500/idcw.h"
#include "engine/mts500/status.h"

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

#endif
