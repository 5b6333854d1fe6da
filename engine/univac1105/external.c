#include "engine/univac1105/external.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "engine/univac1105/bypass.h"
#include "engine/univac1105/faults.h"
#include "engine/univac1105/iob.h"
#include "engine/univac1105/status.h"

#define EXTERNAL_READ_NS  MICROSECONDS(16)
#define EXTERNAL_WRITE_NS MICROSECONDS(20)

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
		u1105_await_iob(machine);
	if (!u1105_take_from_iob(state, count, words))
		return ENOMEM;
	channel_deliver(machine, state->last_read,
			&(struct run){ .chars = words->data,
				       .count = words->size,
				       .shape = SHAPE_SIX_BIT });

	const size_t done = words_count(SHAPE_SIX_BIT, words->size);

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
	const size_t fitting = buffer->state == LOAD && !u1105_tape_is_loading(side)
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

	u1105_await_iob(machine);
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
