#include "engine/mts500/motion.h"

#include "engine/mts500/interrupts.h"
#include "engine/mts500/unit.h"

#define LOAD_NS SECONDS(10)

void mts_set_density(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	struct unit *unit = order->unit;
	const uint32_t density = function->code == 064	 ? 200
				 : function->code == 065 ? PE_DENSITY
				 : function->code & 1	 ? 556
							 : 800;

	if (density == PE_DENSITY && !is_nine_track(unit))
		order->status = REJECT_NINE_TRACK;
	else if ((density == PE_DENSITY || unit->transport.recording.density == PE_DENSITY) &&
		 !transport_at_load_point(&unit->transport))
		order->status = REJECT_DENSITY;
	else
		mts_select_density(unit, density);
}

void mts_space_record(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	struct sense sense = mts_sense(order->unit, PARITY_ODD, false);
	struct passage passage;

	sense.skim = true;
	mts_unit(order->unit)->wrote_last = false;
	order->residue = order->idcw.tally ? order->idcw.tally : 64;
	do {
		transport_pass(&order->unit->transport,
			       function->flags & BACKSPACES ? BACKWARD : FORWARD, &sense, &passage);
		order->status = mts_status_of(machine, &passage);
		order->residue -= passage.met == MET_BLOCK || passage.met == MET_MARK;
	} while (order->residue > 0 && passage.met == MET_BLOCK);
}

void mts_space_file(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	struct passage passage;

	mts_unit(order->unit)->wrote_last = false;
	transport_space_file(&order->unit->transport,
			     function->flags & BACKSPACES ? BACKWARD : FORWARD, &passage);
	order->status = mts_status_of(machine, &passage);
	if (passage.met == MET_MARK)
		order->code = -1; /* the mark is what was asked for */
}

static void end_motion(struct machine *machine, unsigned timer)
{
	const struct unit *unit = &machine->units[timer - CONTROL_TIMERS];
	struct mts_unit *state = mts_unit(unit);
	const unsigned readiness =
		state->after_motion == UNIT_READY ? SPECIAL_READY : SPECIAL_STANDBY;
	unsigned event = SPECIAL_REWOUND;

	if (state->after_motion == UNIT_UNLOADED)
		event = SPECIAL_UNLOADED | SPECIAL_STANDBY;
	else if (state->readiness == UNIT_LOADING)
		event = SPECIAL_LOADED | readiness;
	else if (state->readiness != state->after_motion)
		event |= readiness;
	state->readiness = state->after_motion;
	mts_announce(machine, state->announce_to, unit, event);
}

void mts_start_motion(struct unit *unit, enum readiness after, unsigned port)
{
	static const struct event ending = { .happen = end_motion };
	struct mts_unit *state = mts_unit(unit);

	state->after_motion = after;
	state->announce_to = (uint8_t)port;
	state->wrote_last = false;
	state->last_status = READY;
	if (state->readiness == UNIT_UNLOADED) {
		state->readiness = UNIT_LOADING;
		state->file_protected = false;
		clock_schedule(&unit->machine->clock, unit_timer(unit), LOAD_NS, &ending);
	} else if (!unit_rewind(unit, 0, &ending)) {
		clock_schedule(&unit->machine->clock, unit_timer(unit), 0, &ending);
	}
}

void mts_rewind(struct machine *machine, const struct function *function)
{
	(void)function;
	mts_start_motion(mts_order(machine)->unit, UNIT_READY, machine->port);
}

void mts_unload(struct machine *machine, const struct function *function)
{
	(void)function;
	mts_start_motion(mts_order(machine)->unit, UNIT_UNLOADED, machine->port);
}

void mts_tape_load(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	struct unit *unit = order->unit;

	(void)function;
	if (unit->transport.reel && mts_unit(unit)->readiness == UNIT_UNLOADED)
		mts_start_motion(unit, UNIT_READY, machine->port);
	else if (mts_unit_condition(unit) != READY)
		order->status = mts_unit_condition(unit);
	else if (!transport_at_load_point(&unit->transport))
		order->status = REJECT_OPERATION;
}
