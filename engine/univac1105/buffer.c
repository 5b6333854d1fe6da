#include "engine/univac1105/buffer.h"

#include <errno.h>

#include "engine/univac1105/block.h"
#include "engine/univac1105/faults.h"
#include "engine/univac1105/iob.h"
#include "engine/univac1105/status.h"

/* Every buffer function but Bypass also returns its buffer to normal operation. */
static struct side *addressed(struct machine *machine)
{
	struct side *side = side_selected(machine);

	side->buffer.bypassed = false;
	return side;
}

void u1105_bypass(struct machine *machine, const struct function *function)
{
	(void)function;
	addressed(machine)->buffer.bypassed = true;
	u1105_report(machine, &machine->ticket, 0);
}

void u1105_clear_buffer(struct machine *machine, const struct function *function)
{
	struct side *side = addressed(machine);

	(void)function;
	u1105_empty(machine, side);
	if (state_of(machine)->iob.holds_word_of == side)
		u1105_clear_iob(machine);
	u1105_report(machine, &machine->ticket, 0);
}

void u1105_end_transfer(struct machine *machine, const struct function *function)
{
	struct side *side = addressed(machine);

	(void)function;
	if (!u1105_tape_is_loading(side))
		side->buffer.state = UNLOAD;
	u1105_report(machine, &machine->ticket, 0);
}

void u1105_write_buffer(struct machine *machine, const struct function *function)
{
	struct side *side = addressed(machine);

	(void)function;
	u1105_await_iob(machine);
	if (side->buffer.state == UNLOAD || u1105_tape_is_loading(side)) {
		u1105_fault(machine, &machine->ticket, SELECT_FAULT);
		return;
	}
	u1105_clear_iob(machine);
	state_of(machine)->iob.feeds = side;
	u1105_resume_tape(machine, side, WRITING);
	u1105_report(machine, &machine->ticket, 0);
}

/* Read Buffer and Read Count. During a read from tape they take effect when it ends. */
void u1105_read_buffer(struct machine *machine, const struct function *function)
{
	struct side *side = addressed(machine);
	const unsigned request = function->code & (READ_BUFFER | READ_COUNT);

	u1105_await_iob(machine);
	if (u1105_tape_is_loading(side)) {
		side->deferred = request;
		side->tcu.demanded = true;
	} else if (u1105_send_to_iob(machine, side, request, &machine->ticket)) {
		u1105_resume_tape(machine, side, READING);
	}
	if (!state_of(machine)->fault)
		u1105_report(machine, &machine->ticket,
			     request == READ_BUFFER && side->buffer.end_of_record ? ENODATA : 0);
}
