#include "engine/mts500/dispatch.h"

#include <errno.h>

#include "engine/mts500/admission.h"
#include "engine/mts500/console.h"
#include "engine/mts500/faults.h"
#include "engine/mts500/unit.h"

static const struct function *find(const struct machine *machine, const struct idcw *idcw)
{
	const struct function *function =
		repertoire_find(machine->type->repertoire, idcw->operation);

	while (function && is_special(idcw) != has_flags(function->flags, SPECIAL))
		function = repertoire_find(function + 1, idcw->operation);
	return function;
}

static struct ticket name(struct machine *machine, const struct function *function,
			  const struct unit *unit)
{
	return machine_name(machine, function ? function->mnemonic : "unknown", unit);
}

uint64_t mts_second_status_word(const struct order *order)
{
	return (uint64_t)(order->words & 0777777) << 18 | (unsigned)order->input << 14 |
	       order->words_unused;
}

static void send_status(struct machine *machine, const struct order *order)
{
	const uint64_t word = UINT64_C(1) << 35 | (uint64_t)order->status << STATUS_SHIFT |
			      (unsigned)(order->idcw.marker && order->idcw.continues) << 22 |
			      (unsigned)!order->acted << 19 | order->residue % MOST_TALLY;
	const int code = order->code ? order->code : mts_errno(order->status);

	mts_state(machine)->last = *order;
	machine_finish(machine, &order->ticket, word, order->as_asked ? 0 : code);
}

static void execute(struct machine *machine, const struct function *function, struct order *order)
{
	struct pair *pair = &mts_channel(machine)->pair;
	const unsigned flags = function ? function->flags : 0;

	order->status = mts_admit(machine, function, order);

	struct unit *faulty = mts_faulty_unit(machine, function, order);

	order->ticket = name(machine, function, order->unit);
	mts_state(machine)->initialized = false;
	if (order->unit && major_status(order->status) == DEVICE_ATTENTION && !order->unit->absent)
		unit_is_ready(order->unit, order->status == ATTENTION_PROTECTED,
			      machine->complaint);
	if (function && order->status == READY && !(faulty && mts_fault_stops_instruction(faulty)))
		function->handler(machine, function);
	if (faulty)
		mts_suffer_fault(faulty, flags, order);
	pair->first = flags & FIRST_OF_TWO && order->status == READY && !order->abandoned ? function
											  : NULL;
	if (order->unit && order->acted && flags & (FORWARD_READ | BACKSPACES | WRITES))
		mts_unit(order->unit)->last_status = (uint16_t)order->status;
	if (major_status(order->status) == READY && order->status != READY_ASCII_ALERT)
		order->status |= mts_ready(order->unit);
}

static void terminate(struct machine *machine, unsigned adapter);

/* Runs the order of the current channel, whose link adapter is free. */
static void start(struct machine *machine, const struct function *function)
{
	static const struct event termination = { .happen = terminate };
	struct mts_channel *channel = mts_channel(machine);
	struct order *order = &channel->order;

	channel->phase = PHASE_IDLE;
	execute(machine, function, order);
	if (order->abandoned) {
		machine_finish_silently(machine, &order->ticket, machine->complaint->code);
	} else if (order->elapsed_ns && order->unit) {
		channel->phase = PHASE_RUNNING;
		order->unit->engaged = true;
		machine_pending(machine);
		clock_schedule(&machine->clock, mts_adapter(machine), order->elapsed_ns,
			       &termination);
	} else {
		send_status(machine, order);
	}
}

static void start_waiting(struct machine *machine, unsigned port)
{
	const unsigned current = machine->port;

	machine->port = port;
	machine->ticket = mts_order(machine)->ticket;
	start(machine, find(machine, &mts_order(machine)->idcw));
	machine->port = current;
}

/* The adapter's other port may have been waiting for it. */
static void terminate(struct machine *machine, unsigned adapter)
{
	struct mts_channel *channels = mts_state(machine)->channels;
	const bool first_port_ran = channels[adapter].phase == PHASE_RUNNING;
	struct mts_channel *ended = &channels[first_port_ran ? adapter : adapter + ADAPTERS];
	const unsigned other = first_port_ran ? adapter + ADAPTERS : adapter;

	ended->phase = PHASE_IDLE;
	ended->order.unit->engaged = false;
	send_status(machine, &ended->order);
	if (channels[other].phase == PHASE_WAITING)
		start_waiting(machine, other + 1);
}

bool mts_channel_exists(const struct machine *machine, struct error *error)
{
	const struct mts_hardware *hardware = mts_hardware(machine);

	if (machine->port > CHANNELS || (hardware->mtc501 && mts_adapter(machine) > 0))
		return FAIL(error, EINVAL, "the control has no channel %u", machine->port);
	return machine->port <= ADAPTERS || hardware->setup[SECOND_PORTS] ||
	       FAIL(error, EINVAL, "channel %u is not cabled; write 'set ports=2' to a panel",
		    machine->port);
}

/* Ends an instruction that never reached the control. */
static void turn_away(struct machine *machine, const struct function *function, struct idcw idcw,
		      unsigned status)
{
	send_status(machine, &(struct order){ .ticket = name(machine, function, NULL),
					      .idcw = idcw,
					      .status = status });
}

static void accept_order(struct machine *machine, const struct function *function, struct idcw idcw)
{
	struct mts_channel *channel = mts_channel(machine);

	channel->order =
		(struct order){ .idcw = idcw, .parameters = mts_state(machine)->parameters };
	if (clock_is_running(&machine->clock, mts_adapter(machine))) {
		channel->order.ticket = name(machine, function, NULL);
		channel->phase = PHASE_WAITING;
		machine_pending(machine);
	} else {
		start(machine, function);
	}
}

void mts_issue(struct machine *machine, uint64_t word)
{
	const struct idcw idcw = mts_decode(word);
	const struct function *function = find(machine, &idcw);

	if (!mts_is_running(machine, machine->complaint)) {
		turn_away(machine, function, idcw, NO_ANSWER);
	} else if (!mts_channel_exists(machine, machine->complaint)) {
		turn_away(machine, function, idcw, MPC_ILLEGAL_CHANNEL);
	} else if (mts_channel(machine)->phase != PHASE_IDLE) {
		const struct ticket ticket = name(machine, function, NULL);

		machine_complain(machine, EBUSY, "channel %u is busy with an instruction",
				 machine->port);
		machine_finish_silently(machine, &ticket, EBUSY);
	} else {
		accept_order(machine, function, idcw);
	}
}
