#include "engine/univac1107/functions.h"

#include <errno.h>
#include <sys/param.h>

#include "engine/host/uniservo.h"

enum { FUNCTION_TIMER = 0 };

#define GAP_NIN	    MILS(1050)
#define LEADER_NS   MILLISECONDS(2500)
#define REVERSAL_NS MILLISECONDS(600)

void u1107_set_density(struct unit *unit, uint32_t density)
{
	unit->transport.recording = (struct recording){
		.density = density,
		.pitch_nin = pitch_for(density),
		.gap_nin = GAP_NIN,
		.mark_nin = BLANK_NIN - GAP_NIN,
		.speed_tenths = 1000,
		.rewind_tenths = 1000,
	};
}

static int errno_of(enum status_code status)
{
	switch (status) {
	case NORMAL_COMPLETION:
		return 0;
	case END_OF_FILE:
		return ENODATA;
	case END_OF_TAPE:
		return ENOSPC;
	case SEQUENCE_ERROR:
		return EBUSY;
	case ILLEGAL_FUNCTION:
	case SELECT_ERROR:
		return EINVAL;
	default:
		return EIO;
	}
}

static void stop(struct machine *machine)
{
	struct state_1107 *state = state_of(machine);

	clock_cancel(&machine->clock, FUNCTION_TIMER);
	if (state->function && state->unit)
		state->unit->engaged = false;
	state->function = NULL;
	state->awaits_identifier = false;
}

static void report(struct machine *machine, const struct ticket *ticket, enum status_code status,
		   int code)
{
	if (status == NORMAL_COMPLETION && !(ticket->word >> CODE_SHIFT & WITH_INTERRUPT))
		machine_finish_silently(machine, ticket, 0);
	else
		machine_finish(machine, ticket, (uint64_t)status << CODE_SHIFT,
			       code ? code : errno_of(status));
}

static void finish(struct machine *machine, const struct function *function)
{
	const struct state_1107 *state = state_of(machine);

	(void)function;
	stop(machine);
	report(machine, &state->ticket, state->status, state->code);
}

static void take_step(struct machine *machine, unsigned timer)
{
	(void)timer;
	state_of(machine)->next_step(machine, state_of(machine)->function);
}

static void then(struct machine *machine, uint64_t delay_ns, step *next)
{
	static const struct event stepping = { .happen = take_step };

	state_of(machine)->next_step = next;
	clock_schedule(&machine->clock, FUNCTION_TIMER, delay_ns, &stepping);
}

void u1107_clear(struct machine *machine)
{
	if (state_of(machine)->function)
		machine_finish_silently(machine, &state_of(machine)->ticket, 0);
	stop(machine);
}

/* The time before the first character: any rewind, reversing, the leader, and starting. */
static uint64_t start_ns(const struct unit *unit, enum direction direction)
{
	const struct transport *transport = &unit->transport;

	if (transport_at_load_point(transport) && !transport->held)
		return unit_rewind_left_ns(unit) + (direction == FORWARD ? LEADER_NS : 0) +
		       START_STOP_NS;
	return (transport->last_motion != direction ? REVERSAL_NS : 0) + START_STOP_NS;
}

static void start_rewinding(struct unit *unit)
{
	if (!unit_is_rewinding(unit))
		unit_rewind(unit,
			    LEADER_NS + (unit->transport.last_motion == FORWARD ? REVERSAL_NS : 0),
			    NULL);
}

static enum direction direction_of(const struct function *function)
{
	return function->flags & READS && function->code & READING_BACKWARD ? BACKWARD : FORWARD;
}

static enum status_code status_of(struct machine *machine, const struct passage *passage)
{
	struct state_1107 *state = state_of(machine);

	if (passage->bad_spot != NO_FRAME)
		state->bad_spot_word = passage->bad_spot / WORD_CHARS + 1;
	if (passage->met == MET_TROUBLE) {
		state->code = machine_trouble(machine);
		return INTERLOCK_ERROR;
	}
	if (passage->met != MET_BLOCK)
		return END_OF_FILE;
	if (passage->lateral_error)
		return PARITY_ERROR;
	return passage->count % WORD_CHARS ? CONTROL_COUNT_ERROR : NORMAL_COMPLETION;
}

static struct run words_as_met(struct machine *machine, const struct passage *passage,
			       enum direction direction)
{
	struct buffer *reversed = &((struct hardware_1107 *)machine->hardware)->reversed;

	if (direction == FORWARD)
		return (struct run){ .chars = passage->chars,
				     .count = passage->count,
				     .shape = SHAPE_SIX_BIT };
	uniservo_reverse_words(reversed, passage->chars, passage->count);
	return (struct run){ .chars = reversed->data,
			     .count = reversed->size,
			     .shape = SHAPE_SIX_BIT };
}

/* The synchronizer holds one word, so the computer has a word time to take or replace it. */
static bool computer_is_slow(const struct machine *machine)
{
	const struct transport *transport = &state_of(machine)->unit->transport;

	return machine->channel.word_ns >
	       transport_travel_ns(transport, WORD_CHARS * transport->recording.pitch_nin);
}

/* The word that the computer is late in taking still reaches it, but the next has no place. */
static void deliver(struct machine *machine, struct run run)
{
	struct state_1107 *state = state_of(machine);
	const size_t in_time = (state->prompt_words + 1) * WORD_CHARS;

	if (computer_is_slow(machine) && run.count > in_time) {
		run.count = in_time;
		if (state->status != PARITY_ERROR)
			state->status = SYNCHRONIZER_COUNT_ERROR;
	}
	channel_deliver(machine, state->unit, &run);
}

static void read_block(struct machine *machine, const struct function *function)
{
	static const enum gain gains[] = {
		[LOW_GAIN] = GAIN_LOW, [NORMAL_GAIN] = GAIN_NORMAL, [HIGH_GAIN] = GAIN_HIGH
	};
	struct state_1107 *state = state_of(machine);
	struct transport *transport = &state->unit->transport;
	const enum direction direction = direction_of(function);
	const struct sense sense = {
		.parity = PARITY_ODD,
		.gain = gains[function->code & GAIN_FIELD],
		.blank_nin = BLANK_NIN,
		.sees_bad_spots = true,
		.skim = machine->channel.discard,
	};
	struct passage passage;

	if (direction == FORWARD && transport_tape_left(transport) == 0) {
		state->status = END_OF_TAPE;
		if (!sense.skim)
			channel_deliver(machine, state->unit,
					&(struct run){ .shape = SHAPE_SIX_BIT });
		finish(machine, function);
		return;
	}
	transport_pass(transport, direction, &sense, &passage);
	state->status = status_of(machine, &passage);

	struct run run = words_as_met(machine, &passage, direction);

	if (function->flags & SEARCHES && passage.met == MET_BLOCK) {
		const bool key_word_in_doubt =
			passage.first_bad != NO_FRAME &&
			(direction == FORWARD ? passage.first_bad < WORD_CHARS
					      : passage.last_bad + WORD_CHARS >= run.count);

		if (key_word_in_doubt) {
			run.count = MIN(run.count, WORD_CHARS);
		} else if (words_get(run.shape, run.chars, run.count, 0) != state->identifier) {
			then(machine, passage.elapsed_ns, read_block);
			return;
		}
	}
	if (!sense.skim)
		deliver(machine, run);
	then(machine, passage.elapsed_ns, finish);
}

void u1107_read(struct machine *machine, const struct function *function)
{
	struct state_1107 *state = state_of(machine);

	state->awaits_identifier = function->flags & SEARCHES;
	if (!state->awaits_identifier)
		then(machine, start_ns(state->unit, direction_of(function)), read_block);
}

/* Writes the words that come in time, which the first always does, and sets the status. */
static uint64_t record(struct machine *machine, const struct function *function, struct run run)
{
	struct state_1107 *state = state_of(machine);
	struct transport *transport = &state->unit->transport;
	struct passage passage;

	u1107_set_density(state->unit,
			  function->code & WRITE_LOW_DENSITY ? LOW_DENSITY : HIGH_DENSITY);

	const size_t count = computer_is_slow(machine)
				     ? MIN(run.count, MAX(state->prompt_words, 1) * WORD_CHARS)
				     : run.count;

	transport_write(transport, run.chars, count,
			&(struct sense){ .parity = PARITY_ODD, .sees_bad_spots = true }, &passage);
	/* The unit does not read what it writes, so a flaw goes unnoticed. */
	if (status_of(machine, &passage) == INTERLOCK_ERROR)
		state->status = INTERLOCK_ERROR;
	else if (transport_tape_left(transport) == 0)
		state->status = END_OF_TAPE;
	else if (count == run.count && count % WORD_CHARS == 0)
		state->status = NORMAL_COMPLETION;
	return passage.elapsed_ns;
}

static void write_block(struct machine *machine, const struct function *function)
{
	struct state_1107 *state = state_of(machine);
	struct transport *transport = &state->unit->transport;
	struct run run = { .shape = SHAPE_SIX_BIT };
	uint64_t elapsed_ns = 0;
	struct error error;

	state->status = SYNCHRONIZER_COUNT_ERROR;
	if (transport_tape_left(transport) == 0) {
		state->status = END_OF_TAPE;
	} else if (!channel_output(machine, state->unit, &run, &error)) {
		state->code = machine_complain(machine, error.code, "%s", error.text);
	} else if (run.count == 0) {
		machine_complain(machine, EIO,
				 "no words were waiting in data.bin, data.oct or data.txt");
	} else {
		elapsed_ns = record(machine, function, run);
		channel_consume(machine, &run, run.count);
	}
	then(machine, elapsed_ns, finish);
}

void u1107_write(struct machine *machine, const struct function *function)
{
	(void)function;
	then(machine, start_ns(state_of(machine)->unit, FORWARD), write_block);
}

/* The control is free again at once, so any number of units can be rewinding. */
void u1107_rewind(struct machine *machine, const struct function *function)
{
	struct state_1107 *state = state_of(machine);

	start_rewinding(state->unit);
	state->unit->interlocked = (function->code & ~(unsigned)WITH_INTERRUPT) == REWIND_INTERLOCK;
	finish(machine, function);
}

void u1107_terminate(struct machine *machine, const struct function *function)
{
	finish(machine, function);
}

void u1107_bootstrap(struct machine *machine, const struct function *function)
{
	struct unit *unit = state_of(machine)->unit;

	(void)function;
	start_rewinding(unit);
	then(machine, start_ns(unit, FORWARD), read_block);
}

int u1107_check_unit(struct machine *machine, const struct unit *unit, bool writing)
{
	if (!unit_is_ready(unit, writing, machine->complaint))
		return machine->complaint->code;
	if (writing && unit->transport.reel->settings.density == UNITYPER_DENSITY)
		return machine_complain(machine, EROFS,
					"tape at 50 characters to the inch can only be read");
	return 0;
}

static void take_identifier(struct machine *machine, uint64_t word)
{
	struct state_1107 *state = state_of(machine);

	machine_name(machine, "identifier", state->unit);
	state->awaits_identifier = false;
	state->identifier = word;
	then(machine, start_ns(state->unit, direction_of(state->function)), read_block);
}

void u1107_issue(struct machine *machine, uint64_t word)
{
	struct state_1107 *state = state_of(machine);
	const struct function *function =
		repertoire_find(machine->type->repertoire, word >> CODE_SHIFT & 077);
	const unsigned select = word & UNIT_SELECT;
	struct unit *unit =
		__builtin_popcount(select) == 1 ? &machine->units[__builtin_ctz(select)] : NULL;

	if (state->awaits_identifier) {
		take_identifier(machine, word);
		return;
	}
	if (function && function->flags & NO_UNIT)
		unit = function->handler == u1107_bootstrap ? &machine->units[state->boot_unit]
							    : NULL;

	const struct ticket ticket =
		machine_name(machine, function ? function->mnemonic : "unknown", unit);

	if (!function || (!unit && !(function->flags & NO_UNIT))) {
		report(machine, &ticket, function ? SELECT_ERROR : ILLEGAL_FUNCTION, 0);
		return;
	}
	if (state->function && !(function->flags & ANY_TIME)) {
		report(machine, &ticket, SEQUENCE_ERROR, 0);
		return;
	}
	u1107_clear(machine);
	state->ticket = ticket;
	state->unit = unit;
	state->bad_spot_word = 0;
	state->code = unit ? u1107_check_unit(machine, unit, function->flags & WRITES) : 0;
	state->status = state->code ? INTERLOCK_ERROR : NORMAL_COMPLETION;
	if (state->code) {
		finish(machine, function);
		return;
	}
	state->function = function;
	if (unit)
		unit->engaged = true;
	machine_pending(machine);
	function->handler(machine, function);
}
