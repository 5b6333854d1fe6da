#include "engine/univac1105/faults.h"

#include <errno.h>

#include "engine/univac1105/recording.h"
#include "engine/univac1105/status.h"

void u1105_halt(struct machine *machine, struct side *side)
{
	struct tcu *tcu = &side->tcu;
	const struct buffer *block = passing_block(machine, side);

	if (tcu->motion == IDLE)
		return;
	/* In bypass, the words that have passed the head are on the tape. */
	if (tcu->motion == WRITING && tcu->bypassing && !block->failed)
		u1105_record(machine, side, block->data, block->size);
	tcu->motion = IDLE;
	tcu->unit->engaged = false;
	clock_schedule(&machine->clock, side_number(machine, side), STOP_NS, &clock_non_event);
}

static bool is_reading_or_writing(const struct tcu *tcu)
{
	return (tcu->motion == READING || tcu->motion == WRITING) && tcu->phase != HALTED;
}

/* A buffer needs no computer to finish its block, nor a TCU to finish its move. */
static void notify_of_stop(struct machine *machine, struct side *side)
{
	struct tcu *tcu = &side->tcu;

	side->transfer_fault |= is_reading_or_writing(tcu);
	side->deferred = 0;
	tcu->single = true;
	tcu->interrupts = false;
	if (tcu->motion != MOVING && (tcu->phase != IN_BLOCK || tcu->bypassing))
		u1105_halt(machine, side);
}

void u1105_fault(struct machine *machine, const struct ticket *ticket, enum fault fault)
{
	struct state_1105 *state = state_of(machine);

	if (!state->fault)
		state->fault = fault;
	for (unsigned i = 0; i < SIDES; i++)
		notify_of_stop(machine, &state->sides[i]);
	u1105_report(machine, ticket, EIO);
}

void u1105_transfer_fault(struct machine *machine, struct side *side, const struct ticket *ticket,
			  enum fault fault)
{
	side->transfer_fault = true;
	u1105_fault(machine, ticket, fault);
}

void u1105_tape_fault(struct machine *machine, struct side *side, enum fault fault)
{
	u1105_halt(machine, side);
	u1105_transfer_fault(machine, side, &side->tcu.ticket, fault);
}

int u1105_stop_computer(struct machine *machine)
{
	const struct ticket ticket = machine_note(machine, "stop-computer", NULL);
	const struct side *sides = state_of(machine)->sides;

	if (!is_reading_or_writing(&sides[0].tcu) && !is_reading_or_writing(&sides[1].tcu)) {
		u1105_report(machine, &ticket, 0);
		return 0;
	}
	u1105_fault(machine, &ticket, TRANSFER_FAULT);
	return machine_complain(machine, EIO,
				"transfer fault: the computer stopped while tape ran");
}
