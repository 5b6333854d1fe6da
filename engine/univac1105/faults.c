#include "engine/univac1105/faults.h"

#include <errno.h>

#include "engine/univac1105/status.h"

void u1105_halt(struct machine *machine, struct side *side)
{
	if (side->tcu.motion == IDLE)
		return;
	side->tcu.motion = IDLE;
	side->tcu.unit->engaged = false;
	clock_schedule(&machine->clock, side_number(machine, side), STOP_NS, &clock_non_event);
}

void u1105_fault(struct machine *machine, const struct ticket *ticket, enum fault fault)
{
	struct state_1105 *state = state_of(machine);

	if (!state->fault)
		state->fault = fault;
	for (unsigned i = 0; i < SIDES; i++)
		u1105_halt(machine, &state->sides[i]);
	u1105_report(machine, ticket, EIO);
}
