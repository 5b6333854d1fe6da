/* Between the computer and a buffer, by way of IOB. */
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "engine/univac1105/internal.h"

#define EXTERNAL_READ_NS  MICROSECONDS(16)
#define EXTERNAL_WRITE_NS MICROSECONDS(20)

enum { U_ADDRESS_SHIFT = 15 };

/* Every buffer function but Bypass also returns its buffer to normal operation. */
static struct side *addressed(struct machine *machine)
{
	struct side *side = &state_of(machine)->sides[machine->ticket.word & BUFFER_1 ? 0 : 1];

	if (machine->ticket.word & (READ_BUFFER | READ_COUNT))
		u1105_restore_withheld(side);
	side->withheld.present = false;
	side->tcu.read_ahead = false;
	side->buffer.bypassed = false;
	return side;
}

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

static bool tape_is_loading(const struct side *side)
{
	return side->tcu.motion == READING && u1105_is_active(side);
}

/* A Read Buffer or Read Count that waits for its tape locks IOB, and stalls the computer on it. */
static void await_iob(struct machine *machine)
{
	const struct side *sides = state_of(machine)->sides;

	while (((sides[0].deferred && tape_is_loading(&sides[0])) ||
		(sides[1].deferred && tape_is_loading(&sides[1]))) &&
	       clock_step(machine))
		continue;
}

void u1105_end_transfer(struct machine *machine, const struct function *function)
{
	struct side *side = addressed(machine);

	(void)function;
	if (!tape_is_loading(side))
		side->buffer.state = UNLOAD;
	u1105_report(machine, &machine->ticket, 0);
}

void u1105_write_buffer(struct machine *machine, const struct function *function)
{
	struct side *side = addressed(machine);

	(void)function;
	await_iob(machine);
	if (side->buffer.state == UNLOAD || tape_is_loading(side)) {
		u1105_fault(machine, &machine->ticket, SELECT_FAULT);
		return;
	}
	u1105_clear_iob(machine);
	state_of(machine)->iob.feeds = side;
	u1105_resume_tape(machine, side, WRITING);
	u1105_report(machine, &machine->ticket, 0);
}

/* Takes characters from the memory, and the counter down with them. */
static void take_from_memory(struct core_buffer *buffer, uint8_t *to, size_t count)
{
	memcpy(to, buffer->memory + buffer->sent, count);
	buffer->sent += count;
	buffer->count = (unsigned)((buffer->held - buffer->sent + WORD_CHARS - 1) / WORD_CHARS);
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

static void send_to_iob(struct machine *machine, struct side *side, unsigned request,
			const struct ticket *ticket)
{
	struct state_1105 *state = state_of(machine);

	if (state->iob.held) {
		u1105_fault(machine, ticket, IOB_READ_FAULT);
		return;
	}
	state->iob.holds_word_of = side;
	if (request == READ_COUNT) {
		const uint64_t count = u1105_word_counter(machine, side);

		for (size_t i = 0; i < WORD_CHARS; i++)
			state->iob.chars[i] = count << U_ADDRESS_SHIFT >> (30 - 6 * i) & 077;
		state->iob.held = WORD_CHARS;
	} else if (side->buffer.state == LOAD) {
		u1105_fault(machine, ticket, SELECT_FAULT);
	} else {
		state->iob.fed_by = side;
		refill_iob(state);
		u1105_resume_tape(machine, side, READING);
	}
}

/* Read Buffer and Read Count. During a read from tape they take effect when it ends. */
void u1105_read_buffer(struct machine *machine, const struct function *function)
{
	struct side *side = addressed(machine);
	const unsigned request = function->code & (READ_BUFFER | READ_COUNT);

	await_iob(machine);
	if (tape_is_loading(side))
		side->deferred = request;
	else
		send_to_iob(machine, side, request, &machine->ticket);
	if (!state_of(machine)->fault)
		u1105_report(machine, &machine->ticket,
			     request == READ_BUFFER && side->buffer.end_of_record ? ENODATA : 0);
}

void u1105_serve_deferred(struct machine *machine, struct side *side)
{
	const unsigned request = side->deferred;

	side->deferred = 0;
	if (request)
		send_to_iob(machine, side, request, &side->tcu.ticket);
}

static void finish_external(struct machine *machine, const char *name, size_t words,
			    uint64_t each_ns)
{
	u1105_note_external(machine, name, words);
	if (machine->clock.mode != CLOCK_MANUAL || machine->driving)
		clock_wait(machine, words * each_ns, false);
}

int u1105_external_read(struct machine *machine, size_t count)
{
	struct state_1105 *state = state_of(machine);
	struct side *bypassing = u1105_bypassing(machine, READING);
	struct buffer *words = &hardware_of(machine)->words;

	if (bypassing && !state->iob.held)
		return u1105_bypass_read(machine, bypassing, count);
	if (!state->iob.held)
		await_iob(machine);

	const size_t available = state->iob.held + chars_to_come(state);
	const size_t taken = count ? MIN(count * WORD_CHARS, available) : available;

	if (!buffer_resize(words, taken))
		return ENOMEM;
	memcpy(words->data, state->iob.chars, state->iob.held);
	if (taken > state->iob.held)
		take_from_memory(&state->iob.fed_by->buffer, words->data + state->iob.held,
				 taken - state->iob.held);
	refill_iob(state);
	channel_deliver(machine, state->last_read,
			&(struct run){ words->data, taken, SHAPE_SIX_BIT, NULL });

	const size_t done = words_count(SHAPE_SIX_BIT, taken);

	finish_external(machine, "er", done, EXTERNAL_READ_NS);
	if (done == 0 || done < count)
		return machine_complain(
			machine, ENODATA,
			"IOB had %zu words to give; 'read-buffer' or 'read-count' sends it some",
			done);
	return 0;
}

static int load_buffer(struct machine *machine, struct side *side, const uint8_t *chars,
		       size_t count)
{
	struct core_buffer *buffer = &side->buffer;
	const size_t fitting = buffer->state == LOAD && !tape_is_loading(side)
				       ? MIN(count, BLOCK_LINES - buffer->held)
				       : 0;

	memcpy(buffer->memory + buffer->held, chars, fitting);
	buffer->held += fitting;
	buffer->count += (unsigned)words_count(SHAPE_SIX_BIT, fitting);
	if (fitting && buffer->count == BUFFER_WORDS)
		buffer->state = UNLOAD;
	if (fitting < count) {
		const struct ticket ticket = machine_note(machine, "ew", NULL);

		u1105_fault(machine, &ticket, SELECT_FAULT);
		return machine_complain(machine, EIO,
					"select fault: the buffer is not in the load state");
	}
	finish_external(machine, "ew", words_count(SHAPE_SIX_BIT, count), EXTERNAL_WRITE_NS);
	return 0;
}

int u1105_external_write(struct machine *machine, size_t count)
{
	struct side *side = state_of(machine)->iob.feeds;
	const bool bypassing = side && side == u1105_bypassing(machine, WRITING);
	struct run run = { .shape = SHAPE_SIX_BIT };
	struct error error;

	await_iob(machine);
	if (!side || (side->buffer.bypassed && !bypassing))
		return machine_complain(machine, EINVAL,
					"nothing is listening to IOB; 'write-buffer' comes first");

	struct unit *unit = side->tcu.unit ? side->tcu.unit : state_of(machine)->last_read;

	if (!channel_output_words(machine, unit, &run, &error))
		return machine_complain(machine, error.code, "%s", error.text);
	if (run.count == 0 || count > words_count(run.shape, run.count))
		return machine_complain(
			machine, EINVAL,
			"only %zu words are waiting in data.bin, data.oct or data.txt",
			words_count(run.shape, run.count));

	const size_t room = bypassing || side->buffer.state == UNLOAD
				    ? run.count
				    : BLOCK_LINES - side->buffer.held;
	const size_t sent = MIN(run.count, count ? count * WORD_CHARS : room);
	const int code = bypassing ? u1105_bypass_write(machine, side, run.chars, sent)
				   : load_buffer(machine, side, run.chars, sent);

	channel_consume(machine, &run, sent);
	return code;
}
