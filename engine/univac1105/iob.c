#include "engine/univac1105/iob.h"

#include <string.h>
#include <sys/param.h>

#include "engine/univac1105/faults.h"
#include "engine/univac1105/status.h"

enum { U_ADDRESS_SHIFT = 15 };

void u1105_clear_iob(struct machine *machine)
{
	state_of(machine)->iob.held = 0;
	state_of(machine)->iob.fed_by = NULL;
}

static void switch_to_load(struct core_buffer *buffer)
{
	buffer->state = LOAD;
	buffer->count = 0;
	buffer->held = buffer->sent = 0;
}

void u1105_empty(struct machine *machine, struct side *side)
{
	switch_to_load(&side->buffer);
	side->buffer.bypassed = side->buffer.read_error = side->buffer.end_of_record = false;
	side->deferred = 0;
	if (state_of(machine)->iob.fed_by == side)
		u1105_clear_iob(machine);
}

/* Takes characters from the memory, and the counter down with them. */
static void take_from_memory(struct core_buffer *buffer, uint8_t *to, size_t count)
{
	memcpy(to, buffer->memory + buffer->sent, count);
	buffer->sent += count;
	buffer->count = (unsigned)((buffer->held - buffer->sent) / WORD_CHARS);
	if (buffer->count == 0)
		switch_to_load(buffer);
}

static size_t chars_to_come(const struct state_1105 *state)
{
	const struct side *side = state->iob.fed_by;

	return side && side->buffer.state == UNLOAD ? side->buffer.held - side->buffer.sent : 0;
}

static void refill_iob(struct state_1105 *state)
{
	state->iob.held = MIN(chars_to_come(state), WORD_CHARS);
	if (state->iob.held)
		take_from_memory(&state->iob.fed_by->buffer, state->iob.chars, state->iob.held);
	/* Once it has given its last word, the buffer is no longer connected. */
	if (!chars_to_come(state))
		state->iob.fed_by = NULL;
}

bool u1105_send_to_iob(struct machine *machine, struct side *side, unsigned request,
		       const struct ticket *ticket)
{
	struct state_1105 *state = state_of(machine);

	if (state->iob.held) {
		u1105_transfer_fault(machine, side, ticket, IOB_READ_FAULT);
		return false;
	}
	state->iob.holds_word_of = side;
	if (request == READ_COUNT) {
		const uint64_t count = u1105_word_counter(machine, side);

		for (size_t i = 0; i < WORD_CHARS; i++)
			state->iob.chars[i] =
				count << U_ADDRESS_SHIFT >> 6 * (WORD_CHARS - 1 - i) & 077;
		state->iob.held = WORD_CHARS;
	} else if (side->buffer.state == LOAD) {
		u1105_fault(machine, ticket, SELECT_FAULT);
	} else {
		state->iob.fed_by = side;
		refill_iob(state);
		return true;
	}
	return false;
}

bool u1105_tape_is_loading(const struct side *side)
{
	return side->tcu.motion == READING && u1105_is_active(side);
}

void u1105_await_iob(struct machine *machine)
{
	const struct side *sides = state_of(machine)->sides;

	while (((sides[0].deferred && u1105_tape_is_loading(&sides[0])) ||
		(sides[1].deferred && u1105_tape_is_loading(&sides[1]))) &&
	       clock_step(machine))
		continue;
}

bool u1105_take_from_iob(struct state_1105 *state, size_t count, struct buffer *out)
{
	const size_t available = state->iob.held + chars_to_come(state);
	const size_t taken = count ? MIN(count * WORD_CHARS, available) : available;

	if (!buffer_resize(out, taken))
		return false;
	memcpy(out->data, state->iob.chars, state->iob.held);
	if (taken > state->iob.held)
		take_from_memory(&state->iob.fed_by->buffer, out->data + state->iob.held,
				 taken - state->iob.held);
	refill_iob(state);
	return true;
}
