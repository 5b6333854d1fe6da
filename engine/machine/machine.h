/*
 * One tape subsystem: a control, its units, its channel and its clock.
 *
 * A unit and its reel serve one thread at a time, which is for the caller to arrange. Threads at
 * different units share the rest under `lock`, and do nothing slow while they hold it. A line of
 * `control`, a switch and the passing of time can reach any unit, so they need all of them.
 */
#ifndef ENGINE_MACHINE_MACHINE_H
#define ENGINE_MACHINE_MACHINE_H

#include "engine/machine/clock.h"
#include "engine/machine/controller.h"
#include "engine/machine/lock.h"
#include "engine/machine/trace.h"
#include "engine/tape/transport.h"

struct append;

struct unit {
	struct machine *machine;
	unsigned index;	  /* from 0 */
	bool absent;	  /* not installed */
	bool engaged;	  /* a function on it has not finished */
	bool interlocked; /* after a rewind with interlock, until the operator comes */
	struct transport transport;
	uint64_t epoch;	     /* a new serial when the reel, its settings or its defects change */
	uint32_t load_count; /* changes with the reel */
	uint64_t owed_ns; /* real time that a driver has used, and its caller has yet to wait out */
	struct append *append; /* the one that last wrote, while it is open */
};

/* Names a function that was issued, so that its end can be reported later. */
struct ticket {
	uint64_t row;
	uint64_t word;
	const char *mnemonic;
	uint8_t unit;
};

struct machine {
	const struct controller *type;
	char name[32];
	unsigned number; /* among the machines of its room */
	unsigned unit_count;
	struct unit units[MAX_UNITS];
	struct lock lock;
	struct clock clock;
	struct channel channel;
	unsigned port;	  /* the channel that the current line came by, from 1 */
	bool configuring; /* the machine room is still being set up */
	bool driving;	  /* a driver, not the program, is issuing the functions */
	struct head *head;
	struct trace *trace; /* NULL while a driver rehearses */
	void *state;
	void *state_set_aside;
	void *hardware;

	struct ticket ticket;	  /* of the function being issued */
	struct trace_row outcome; /* of the last function */
	int outcome_errno;
	uint64_t program_time_ns; /* when the last line of `control` ended */
	struct error *complaint;  /* why the last line failed, where no status says it */
};

struct machine *machine_create(const struct controller *type, const char *name);
void machine_free(struct machine *machine);

void machine_issue(struct machine *machine, uint64_t word);

/* Issues a word, lets it finish, and returns its errno. */
int machine_perform(struct machine *machine, uint64_t word);

/* The rest is for controllers. */

/* Names the function being issued, and its unit if `unit` is not NULL. */
struct ticket machine_name(struct machine *machine, const char *mnemonic, const struct unit *unit);

/* Records a step that is no function word, such as a test by the computer. */
struct ticket machine_note(struct machine *machine, const char *mnemonic, const struct unit *unit);

/* The function goes on; machine_finish() will report it. */
void machine_pending(struct machine *machine);
void machine_finish(struct machine *machine, const struct ticket *ticket, uint64_t status,
		    int code);
void machine_finish_silently(struct machine *machine, const struct ticket *ticket, int code);

/* Says why a function failed where its status cannot, and returns `code`. */
int machine_complain(struct machine *machine, int code, const char *format, ...) PRINTF_LIKE(3, 4);

/* The same for a failure that is already described. NULL withdraws the complaint. */
void machine_tell(struct machine *machine, const struct error *error);

/* Reports the head's trouble with the image, and returns its errno. */
int machine_trouble(struct machine *machine);

const struct function *repertoire_find(const struct function *repertoire, uint32_t code);

/* The `latency TIME` channel command, for controls that notice a slow computer. */
bool machine_set_latency(struct machine *machine, struct command *command, struct error *error);

/* Reads a mnemonic's unit=N. Never NULL; a missing or wrong number is the command's mistake. */
struct unit *machine_unit_argument(struct machine *machine, struct command *command);

static inline unsigned unit_timer(const struct unit *unit)
{
	return CONTROL_TIMERS + unit->index;
}

/* Fails with what the operator must do before the unit can be read, or written. */
bool unit_is_ready(const struct unit *unit, bool writing, struct error *error);

bool unit_is_rewinding(const struct unit *unit);
uint64_t unit_rewind_left_ns(const struct unit *unit);

/* Starts a rewind. `done`, which may be NULL, happens on the unit's timer when it ends. */
uint64_t unit_rewind(struct unit *unit, uint64_t overhead_ns, const struct event *done);

/* Appends `text` to a list of phrases that began at `start`. */
void explain_add(struct buffer *out, size_t start, const char *text);

#endif
