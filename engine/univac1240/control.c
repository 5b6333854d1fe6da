#include "engine/univac1240/control.h"

#include <errno.h>

#include "engine/univac1240/record.h"

enum { OPERATION_TIMER = 0, STATUS_BITS = 15 };

#define LOW_TAPE_NIN FEET(100)

/* Tables 1 and 2: the top bit of each field matters only to tell transport 4 from none. */
static unsigned number_of(unsigned field)
{
	return field & 3 ? field & 3 : 4;
}

struct unit *u1240_selected(struct machine *machine, unsigned address, struct unit *twins[CABINETS])
{
	const struct state_1240 *state = state_of(machine);
	struct unit *first = NULL;
	size_t twin_count = 0;

	for (unsigned cabinet = 0; cabinet < CABINETS && address & TRANSPORT_FIELD; cabinet++) {
		const unsigned set_to = state->cabinet_switches[cabinet];

		if ((set_to ? set_to : cabinet + 1) != number_of(address >> CABINET_SHIFT))
			continue;
		/* Of transports set alike, the lowest answers. */
		for (unsigned i = cabinet * TRANSPORTS; i < (cabinet + 1) * TRANSPORTS; i++) {
			const unsigned number = state->transport_switches[i];

			if ((number ? number : i % TRANSPORTS + 1) != number_of(address))
				continue;
			if (!first)
				first = &machine->units[i];
			else if (twins)
				twins[twin_count++] = &machine->units[i];
			break;
		}
	}
	return first;
}

static void engage(const struct operation *operation, bool engaged)
{
	if (operation->unit)
		operation->unit->engaged = engaged;
	for (size_t i = 0; operation->twins[i]; i++)
		operation->twins[i]->engaged = engaged;
}

static void interrupt(struct machine *machine, const struct function *function)
{
	struct state_1240 *state = state_of(machine);
	const struct operation *operation = &state->operation;
	const struct transport *transport = operation->unit ? &operation->unit->transport : NULL;
	uint64_t status = operation->status;
	int code = operation->code;

	(void)function;
	if (transport && transport->reel) {
		const uint64_t length = FEET(transport->reel->settings.length_feet);
		const uint64_t here = transport_position(transport, machine->clock.now_ns);

		status |= (transport->last_motion == BACKWARD ? MOVED_BACKWARD : 0U) |
			  (length && here + LOW_TAPE_NIN >= length ? LOW_TAPE : 0U) |
			  (transport_tape_left(transport) == 0 ? END_OF_TAPE : 0U);
	}
	if (status & DATA_ERRORS && (!code || code == ENODATA))
		code = EIO;
	engage(operation, false);
	state->interrupt_pending = state->acknowledge_by_hand;
	machine_finish(machine, &operation->ticket, status << STATUS_BITS | status, code);
}

static void take_step(struct machine *machine, unsigned timer)
{
	const struct operation *operation = &state_of(machine)->operation;

	(void)timer;
	operation->next_step(machine, operation->function);
}

void u1240_continue(struct machine *machine, uint64_t delay_ns, step *next)
{
	static const struct event stepping = { .happen = take_step };

	state_of(machine)->operation.next_step = next;
	clock_schedule(&machine->clock, OPERATION_TIMER, delay_ns, &stepping);
}

void u1240_complete(struct machine *machine, uint64_t delay_ns)
{
	u1240_continue(machine, delay_ns + INTERRUPT_DELAY_NS, interrupt);
}

void u1240_clear(struct machine *machine)
{
	struct state_1240 *state = state_of(machine);

	if (clock_is_running(&machine->clock, OPERATION_TIMER))
		machine_finish_silently(machine, &state->operation.ticket,
					u1240_cut_short(machine));
	clock_cancel(&machine->clock, OPERATION_TIMER);
	engage(&state->operation, false);
	state->interrupt_pending = false;
}

/* Section 5.3.1. Returns an errno, or 0 if the transport can do it. */
static int check_transport(struct machine *machine, struct operation *operation,
			   const struct unit *unit)
{
	const struct state_1240 *state = state_of(machine);
	const struct transport *transport = &unit->transport;
	const unsigned flags = operation->function->flags;
	const unsigned number = unit->index + 1;

	if (!unit_is_ready(unit, false, machine->complaint))
		return machine->complaint->code;
	if (state->manual[unit->index])
		return machine_complain(machine, ENOMEDIUM, "unit %u is not in automatic", number);
	if (flags & REWINDS)
		return 0;
	if (unit_is_rewinding(unit))
		return machine_complain(machine, EBUSY, "unit %u is rewinding", number);
	if (flags & WRITES && (!unit_is_ready(unit, true, machine->complaint) ||
			       state->write_disabled[unit->index])) {
		operation->status |= NO_WRITE_ENABLE;
		return EROFS;
	}
	if (flags & REVERSE && transport_at_load_point(transport)) {
		operation->status |= LOAD_POINT;
		return EINVAL;
	}
	return !(flags & REVERSE) && transport_tape_left(transport) == 0 ? ENOSPC : 0;
}

static int check_operation(struct machine *machine, struct operation *operation)
{
	const unsigned twin_write = WRITES | IGNORES_ERRORS;

	if (!operation->function)
		return machine_complain(machine, EINVAL, "Table 5 has no such operation code");
	if (state_of(machine)->printing)
		return machine_complain(machine, EBUSY, "the unit is in printer mode");
	if (!operation->unit)
		return machine_complain(machine, ENOMEDIUM,
					"no transport is selected; give unit=N or an address word");
	if (operation->twins[0] && (operation->function->flags & twin_write) != twin_write)
		return machine_complain(
			machine, EINVAL,
			"two cabinets have this number, which only write-ignore allows");

	int code = check_transport(machine, operation, operation->unit);

	for (size_t i = 0; !code && operation->twins[i]; i++)
		code = check_transport(machine, operation, operation->twins[i]);
	return code;
}

static void start_instruction(struct machine *machine, uint64_t word)
{
	struct state_1240 *state = state_of(machine);
	struct operation *operation = &state->operation;
	const struct function *function = repertoire_find(
		machine->type->repertoire, word >> OPERATION_SHIFT & OPERATION_FIELD);
	const char *name = function ? function->mnemonic : "unknown";

	if (clock_is_running(&machine->clock, OPERATION_TIMER) || state->interrupt_pending) {
		const struct ticket ticket = machine_name(machine, name, NULL);

		machine_finish_silently(machine, &ticket,
					machine_complain(machine, EBUSY, "not recognised: %s",
							 state->interrupt_pending
								 ? "the last interrupt awaits 'ack'"
								 : "the control is busy"));
		return;
	}
	*operation = (struct operation){ .function = function, .format = u1240_format_in(word) };
	operation->unit = u1240_selected(machine, state->address, operation->twins);
	operation->ticket = machine_name(machine, name, operation->unit);
	operation->code = check_operation(machine, operation);
	if (operation->code || !function) {
		operation->status |= IMPROPER_CONDITION;
		interrupt(machine, function);
		return;
	}
	engage(operation, true);
	machine_pending(machine);
	if (function->flags & REWINDS)
		function->handler(machine, function);
	else
		u1240_continue(machine, START_NS, function->handler);
}

void u1240_issue(struct machine *machine, uint64_t word)
{
	struct ticket ticket;

	if (word & MASTER_CLEAR) {
		ticket = machine_name(machine, "master-clear", NULL);
		u1240_clear(machine);
	} else if (word & ADDRESS_WORD) {
		state_of(machine)->address = word & ADDRESS_FIELD;
		ticket = machine_name(machine, "select",
				      u1240_selected(machine, state_of(machine)->address, NULL));
	} else {
		start_instruction(machine, word);
		return;
	}
	machine_finish(machine, &ticket, 0, 0);
}

void u1240_explain(uint64_t word, uint64_t status, struct buffer *out)
{
	static const char *const names[STATUS_BITS] = {
		"load point",
		"low tape",
		"end of tape",
		"no write enable",
		"tape mark",
		"last motion backward",
		"longitudinal parity error",
		"lateral parity error",
		"incorrect frame count",
		"input timing error",
		"output timing error",
		[14] = "improper condition",
	};
	const size_t start = out->size;

	if (word & (ADDRESS_WORD | MASTER_CLEAR))
		explain_add(out, start, "no interrupt");
	else if (!(status & (DATA_ERRORS | IMPROPER_CONDITION)))
		explain_add(out, start, "completed");
	for (size_t bit = STATUS_BITS; bit-- > 0;)
		if (status >> bit & 1)
			explain_add(out, start, names[bit]);
}
