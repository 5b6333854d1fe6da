/* The switches of the cabinets, and the operation that the control has in hand. */
#ifndef ENGINE_UNIVAC1240_STATE_H
#define ENGINE_UNIVAC1240_STATE_H

#include "engine/univac1240/words.h"

/* The flags of a repertoire row. */
enum {
	REVERSE = 1 << 0,
	WRITES = 1 << 1,
	REWINDS = 1 << 2,
	IGNORES_ERRORS = 1 << 3,
	SELECTIVE = 1 << 4,
	IDENTICAL = 1 << 5,   /* a Type II search */
	WITHIN_FILE = 1 << 6, /* a search that a tape mark ends */
	EXTENDED_GAP = 1 << 7,
	THEN_READS = 1 << 8,
	CLEARS_WRITE_ENABLE = 1 << 9,
};

enum { CHECK_FRAMES = 4 }; /* three blank, and the longitudinal parity */

#define GAP_NIN		   MILS(750)
#define START_NS	   MILLISECONDS(2)
#define INTERRUPT_DELAY_NS MICROSECONDS(222)

/* The record or mark at the head. The tape and the image are already as they will be after it. */
struct passing_record {
	struct place from;
	size_t frames;
	uint64_t ends_ns;
	bool delivered;
};

struct operation {
	struct ticket ticket;
	const struct function *function;
	struct format format;
	struct unit *unit;
	struct unit *twins[CABINETS]; /* further transports that write the same */
	unsigned status;
	int code; /* the errno, if it is not the one for a data error */
	uint64_t key;
	struct passing_record record;
	void (*next_step)(struct machine *machine, const struct function *function);
};

/* Switches hold 0 while they stand at their own number. */
struct state_1240 {
	uint8_t cabinet_switches[CABINETS];
	uint8_t transport_switches[UNITS];
	bool write_disabled[UNITS];
	bool manual[UNITS];
	unsigned computer_shortfall; /* characters by which the computer's word is short of six */
	const struct unit *printing;

	size_t prompt_words; /* that the computer handles before its latency sets in */
	unsigned address;
	bool acknowledge_by_hand;
	bool interrupt_pending;
	struct operation operation;
};

struct hardware_1240 {
	struct buffer assembled, frames;
	struct buffer passing; /* the characters of `operation.record`, while it can be cut short */
	struct buffer listing;
	const char *printer_stop;
};

static inline struct state_1240 *state_of(const struct machine *machine)
{
	return machine->state;
}

static inline struct operation *operation_of(const struct machine *machine)
{
	return &state_of(machine)->operation;
}

static inline struct hardware_1240 *hardware_of(const struct machine *machine)
{
	return machine->hardware;
}

typedef void step(struct machine *machine, const struct function *function);

#endif
