#include "engine/mts500/dispatch.h"

#include <errno.h>

#include "engine/mts500/faults.h"
#include "engine/mts500/special.h"
#include "engine/mts500/unit.h"

static const struct function *find(const struct machine *machine, const struct idcw *idcw)
{
	const bool special = (idcw->channel & 060) == CHANNEL_SPECIAL;
	const struct function *function =
		repertoire_find(machine->type->repertoire, idcw->operation);

	while (function && special != ((function->flags & SPECIAL) != 0))
		function = repertoire_find(function + 1, idcw->operation);
	return function;
}

static unsigned check_translator(const struct unit *unit, enum mode mode)
{
	const bool *lacks = mts_hardware(unit->machine)->lacks;

	if ((mode == MODE_ASCII && lacks[MTF504]) || (mode == MODE_EBCDIC && lacks[MTF505]) ||
	    (mode == MODE_ASCII_EBCDIC && lacks[MTF506]) ||
	    (mode == MODE_BCD && is_nine_track(unit)))
		return REJECT_OPERATION;
	return mode > MODE_BINARY && mode != MODE_BCD && !is_nine_track(unit) ? REJECT_NINE_TRACK
									      : READY;
}

/* Writing from BOT starts the tape afresh in the unit's mode. */
static bool mode_is_incompatible(const struct unit *unit, unsigned flags)
{
	const struct transport *transport = &unit->transport;
	const uint32_t recorded = transport->reel->settings.density;

	return recorded && flags & (FORWARD_READ | BACKSPACES | WRITES) &&
	       (recorded >= PE_DENSITY) != (transport->recording.density == PE_DENSITY) &&
	       !(flags & WRITES && transport_at_load_point(transport));
}

static unsigned check_unit(const struct unit *unit, unsigned flags)
{
	const struct mts_unit *state = mts_unit(unit);
	const unsigned condition = flags & ANY_STATE ? READY : mts_unit_condition(unit);
	unsigned status = check_translator(unit, flags & MODE_BITS);

	if (unit->absent)
		return ATTENTION_NO_SUCH_UNIT;
	if (state->reserved_by && state->reserved_by != unit->machine->port)
		status = mts_prevailing(status, BUSY_RESERVED);
	else if (unit->engaged)
		return mts_prevailing(status, BUSY_ALTERNATE_CHANNEL);
	if (condition != READY || flags & ANY_STATE)
		return mts_prevailing(status, condition);
	if (flags & BACKSPACES && transport_at_load_point(&unit->transport))
		status = mts_prevailing(status, REJECT_AT_BOT);
	if (flags & FORWARD_READ && state->wrote_last)
		status = mts_prevailing(status, REJECT_READ_AFTER_WRITE);
	if (flags & WRITES && mts_is_protected(unit))
		status = mts_prevailing(status, ATTENTION_PROTECTED);
	return mode_is_incompatible(unit, flags) ? mts_prevailing(status, MPC_INCOMPATIBLE_MODE)
						 : status;
}

static unsigned check_procedure(const struct machine *machine, const struct function *function,
				const struct order *order)
{
	const unsigned suspended_by = mts_state(machine)->suspended_by;
	const bool second_word =
		function->handler == mts_initiate_read || function->handler == mts_initiate_write;

	if (suspended_by && suspended_by != machine->port && !order->awaiting)
		return MPC_SUSPENDED;
	if (!order->idcw.valid || second_word != (order->awaiting != NULL) ||
	    (function->flags & NEEDS_SUSPEND && !suspended_by))
		return MPC_ILLEGAL_PROCEDURE;
	return function->flags & FIRST_OF_TWO && !order->idcw.continues ? MPC_NO_CONTINUE : READY;
}

/* Finds the unit, and returns the reason why the instruction cannot run, or READY. */
static unsigned admit(struct machine *machine, const struct function *function, struct order *order)
{
	const unsigned flags = function ? function->flags : TO_EITHER;
	unsigned device = order->idcw.device;
	unsigned status = function ? check_procedure(machine, function, order) : REJECT_OPERATION;

	/* Load From Device */
	if (device == 0 && mts_state(machine)->initialized && function &&
	    function->code == OP_READ_BINARY)
		device = mts_hardware(machine)->boot_unit + 1;
	if (device > machine->unit_count ||
	    (device ? flags & TO_CONTROL : !(flags & (TO_CONTROL | TO_EITHER))))
		return function ? REJECT_DEVICE : REJECT_OPERATION | REJECT_DEVICE;
	if (device) {
		order->unit = &machine->units[device - 1];
		status = mts_prevailing(status, check_unit(order->unit, flags));
	}
	return status;
}

uint64_t mts_second_status_word(const struct order *order)
{
	return (uint64_t)(order->words & 0777777) << 18 | (unsigned)order->input << 14;
}

static void send_status(struct machine *machine, const struct order *order)
{
	const uint64_t word = UINT64_C(1) << 35 | (uint64_t)order->status << STATUS_SHIFT |
			      (unsigned)(order->idcw.marker && order->idcw.continues) << 22 |
			      (unsigned)!order->acted << 19 | order->residue % 64;
	const int code = order->code ? order->code : mts_errno(order->status);

	mts_state(machine)->last = *order;
	machine_finish(machine, &order->ticket, word, code < 0 ? 0 : code);
}

static void terminate(struct machine *machine, unsigned timer)
{
	const struct order *order = &mts_state(machine)->orders[timer];

	order->unit->engaged = false;
	send_status(machine, order);
}

static void execute(struct machine *machine, const struct function *function, struct order *order)
{
	const struct function *awaiting = order->awaiting;

	order->status = admit(machine, function, order);

	const unsigned fault = mts_fault_for(machine, function, order);

	order->ticket =
		machine_name(machine, function ? function->mnemonic : "unknown", order->unit);
	mts_state(machine)->initialized = false;
	if (order->unit && major_status(order->status) == DEVICE_ATTENTION && !order->unit->absent)
		unit_is_ready(order->unit, order->status == ATTENTION_PROTECTED,
			      machine->complaint);
	if (function && order->status == READY && !mts_stops_instruction(fault))
		function->handler(machine, function);
	if (order->awaiting == awaiting)
		order->awaiting = NULL;
	if (fault != READY)
		mts_suffer_fault(machine, order, fault);
	if (order->unit && order->acted && function &&
	    function->flags & (FORWARD_READ | BACKSPACES | WRITES))
		mts_unit(order->unit)->last_status = (uint16_t)order->status;
	if (major_status(order->status) == READY && order->status != READY_ASCII_ALERT)
		order->status |= mts_ready(order->unit);
}

void mts_issue(struct machine *machine, uint64_t word)
{
	static const struct event termination = { .happen = terminate };
	const struct idcw idcw = mts_decode(word);
	const struct function *function = find(machine, &idcw);
	const unsigned timer = machine->port - 1;
	const struct ticket ticket =
		machine_name(machine, function ? function->mnemonic : "unknown", NULL);

	if (machine->port > (mts_hardware(machine)->mtc501 ? 1 : PORTS)) {
		send_status(machine,
			    &(struct order){ ticket, idcw, .status = MPC_ILLEGAL_CHANNEL });
		return;
	}
	if (clock_is_running(&machine->clock, timer)) {
		machine_finish_silently(machine, &ticket,
					machine_complain(machine, EBUSY,
							 "channel %u is busy with an instruction",
							 machine->port));
		return;
	}

	struct order *order = mts_order(machine);

	*order = (struct order){ ticket, idcw, .awaiting = order->awaiting,
				 .address = order->address, .byte_count = order->byte_count };
	execute(machine, function, order);
	if (order->abandoned) {
		machine_finish_silently(machine, &order->ticket, machine->complaint->code);
	} else if (order->elapsed_ns && order->unit) {
		order->unit->engaged = true;
		machine_pending(machine);
		clock_schedule(&machine->clock, timer, order->elapsed_ns, &termination);
	} else {
		send_status(machine, order);
	}
}
