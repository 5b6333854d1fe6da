/*
 * The Channel Synchronizer and the Control Unit at work.
 *
 *                  35           30 29          12 11                          0
 *  function word  | function code |   not used   | a master bit for each unit  |
 *  status word    | status code   |                 not used                   |
 *
 * Adding 10 to a function code asks for an interrupt when it ends. Errors interrupt regardless.
 */
#ifndef ENGINE_UNIVAC1107_FUNCTIONS_H
#define ENGINE_UNIVAC1107_FUNCTIONS_H

#include "engine/machine/machine.h"

enum status_code {
	SEQUENCE_ERROR = 020,
	SYNCHRONIZER_COUNT_ERROR = 030,
	END_OF_FILE = 034,
	NORMAL_COMPLETION = 040,
	END_OF_TAPE = 044,
	ILLEGAL_FUNCTION = 050,
	SELECT_ERROR = 054,
	PARITY_ERROR = 060,
	CONTROL_COUNT_ERROR = 070,
	INTERLOCK_ERROR = 074,
};

enum function_code {
	WRITE_LOW_DENSITY = 001,
	WRITE_HIGH_DENSITY = 002,
	REWIND = 020,
	REWIND_INTERLOCK = 021,
	TERMINATE = 023,
	BOOTSTRAP = 040,
	READ = 040,   /* add a gain */
	SEARCH = 044, /* likewise */
	WITH_INTERRUPT = 010,
	READING_BACKWARD = 020,
	LOW_GAIN = 1,
	NORMAL_GAIN = 2,
	HIGH_GAIN = 3,
	GAIN_FIELD = 3,
};

enum { CODE_SHIFT = 30, UNIT_SELECT = 07777 };

/* The flags of a repertoire row. */
enum { ANY_TIME = 1, NO_UNIT = 2, WRITES = 4, SEARCHES = 8, READS = 16 };

enum { UNITS = 12, WORD_CHARS = 6, UNITYPER_DENSITY = 50, LOW_DENSITY = 125, HIGH_DENSITY = 250 };

#define START_STOP_NS MILLISECONDS(5)
#define BLANK_NIN     MILS(3500)

struct state_1107 {
	unsigned boot_unit;
	size_t prompt_words; /* that the computer handles before its latency sets in */

	/* The function in progress. */
	struct ticket ticket;
	const struct function *function;
	struct unit *unit;
	bool awaits_identifier;
	uint64_t identifier;
	enum status_code status;
	int code;	      /* the errno, if it is not the status's own */
	size_t bad_spot_word; /* from 1; 0 if none was passed */
	void (*next_step)(struct machine *machine, const struct function *function);
};

struct hardware_1107 {
	struct buffer reversed;
};

static inline struct state_1107 *state_of(const struct machine *machine)
{
	return machine->state;
}

static inline uint64_t function_word(unsigned code, const struct unit *unit)
{
	return (uint64_t)code << CODE_SHIFT | (unit ? 1U << unit->index : 0);
}

typedef void step(struct machine *machine, const struct function *function);

step u1107_write, u1107_rewind, u1107_terminate, u1107_bootstrap, u1107_read;
void u1107_issue(struct machine *machine, uint64_t word);
void u1107_clear(struct machine *machine);
void u1107_set_density(struct unit *unit, uint32_t density);

/* An errno if the unit cannot be used, or 0. */
int u1107_check_unit(struct machine *machine, const struct unit *unit, bool writing);

#endif
