#include "engine/univac1105/status.h"

#include <errno.h>
#include <sys/param.h>

#include "engine/univac1105/recording.h"
#include "formats/base/unicode.h"

#define INTERRUPT_BLIND_NS MICROSECONDS(500)

/* For the trace, these are packed into a number: a bit for each side, then the fault. */
enum {
	ACTIVE = 1 << 0,
	READ_ERROR = 1 << 2,
	END_OF_RECORD = 1 << 4,
	REFUSED = 1 << 6,
	FAULT_SHIFT = 7
};

bool u1105_is_active(const struct side *side)
{
	const struct tcu *tcu = &side->tcu;

	if (tcu->motion == IDLE || tcu->bypassing)
		return false;
	if (tcu->motion == MOVING || tcu->phase == IN_BLOCK)
		return true;
	return tcu->phase == STARTING &&
	       side->buffer.state == (tcu->motion == READING ? LOAD : UNLOAD);
}

unsigned u1105_word_counter(const struct machine *machine, const struct side *side)
{
	const struct tcu *tcu = &side->tcu;

	if (!u1105_is_active(side) || tcu->phase != IN_BLOCK)
		return side->buffer.count;

	const uint64_t passed =
		(machine->clock.now_ns - tcu->block_began_ns) / u1105_lines_ns(tcu, WORD_CHARS);

	if (tcu->motion == WRITING)
		return side->buffer.count - (unsigned)MIN(passed, side->buffer.count);
	return (unsigned)MIN(passed, MIN(tcu->lines / WORD_CHARS, BUFFER_WORDS));
}

static uint64_t conditions(const struct machine *machine)
{
	const struct state_1105 *state = state_of(machine);
	unsigned bits = (unsigned)state->fault << FAULT_SHIFT;

	for (unsigned i = 0; i < SIDES; i++) {
		const struct side *side = &state->sides[i];

		bits |= ((u1105_is_active(side) ? ACTIVE : 0U) |
			 (side->buffer.read_error ? READ_ERROR : 0U) |
			 (side->buffer.end_of_record ? END_OF_RECORD : 0U))
			<< i;
	}
	return bits;
}

void u1105_report(struct machine *machine, const struct ticket *ticket, int code)
{
	machine_finish(machine, ticket,
		       conditions(machine) | (code && machine->complaint->code ? REFUSED : 0U),
		       code);
}

/* For the end of a sequence that has since cleared the buffer, or never used it. */
void u1105_report_read(struct machine *machine, const struct unit *unit, const char *name, int code)
{
	const struct ticket ticket = machine_note(machine, name, unit);

	machine_finish(machine, &ticket,
		       conditions(machine) |
			       (unsigned)(code == ENODATA ? END_OF_RECORD : READ_ERROR)
				       << unit->index / UNITS_PER_SIDE,
		       code);
}

void u1105_note_external(struct machine *machine, const char *name, size_t words)
{
	const struct ticket ticket = machine_note(machine, name, NULL);

	if (machine->trace)
		trace_row(machine->trace, ticket.row)->count = words;
	u1105_report(machine, &ticket, 0);
}

void u1105_interrupt(struct machine *machine, const struct side *side)
{
	struct state_1105 *state = state_of(machine);

	if (!side->tcu.interrupts)
		return;
	if (state->interrupts &&
	    machine->clock.now_ns - state->interrupted_ns < INTERRUPT_BLIND_NS) {
		state->interrupts_lost++;
		return;
	}
	state->interrupts++;
	state->interrupted_ns = machine->clock.now_ns;
	state->interrupted_by = side_number(machine, side) + 1;
}

void u1105_explain(uint64_t word, uint64_t status, struct buffer *out)
{
	static const char *const faults[] = { NULL,
					      "select fault",
					      "buffer IO fault",
					      "IOB read fault",
					      "no information fault",
					      "address fault",
					      "write fault",
					      "transfer fault" };
	static const char *const names[] = { "buffer 1 active",
					     "buffer 2 active",
					     "read error on TCU 1",
					     "read error on TCU 2",
					     "end of record on TCU 1",
					     "end of record on TCU 2",
					     "not done" };
	const size_t start = out->size;

	(void)word;
	if (status >> FAULT_SHIFT)
		explain_add(out, start, faults[status >> FAULT_SHIFT]);
	for (size_t bit = 0; bit < COUNT(names); bit++)
		if (status >> bit & 1)
			explain_add(out, start, names[bit]);
	if (out->size == start)
		buffer_puts(out, "ready");
}

static const char *tape_state(const struct tcu *tcu)
{
	static const char *const motions[] = { "stopped", "reading", "writing", "moving" };

	return tcu->motion != IDLE && tcu->phase == HALTED ? "halted" : motions[tcu->motion];
}

void u1105_show_status(const struct machine *machine, struct buffer *out)
{
	const struct state_1105 *state = state_of(machine);

	for (unsigned i = 0; i < SIDES; i++)
		buffer_printf(out, "mj%u=%s\n", 4 + i,
			      u1105_is_active(&state->sides[i]) ? "jump" : "next");
	for (unsigned i = 0; i < SIDES; i++) {
		const struct core_buffer *buffer = &state->sides[i].buffer;

		buffer_printf(out, "mj%u=%s\n", 6 + i,
			      buffer->read_error || buffer->end_of_record ? "next" : "jump");
	}
	buffer_printf(out, "ioa=%o\n", state->ioa);
	buffer_put_choice(out, "fault", FAULTS, state->fault);
	for (unsigned i = 0; i < SIDES; i++) {
		const struct side *side = &state->sides[i];

		buffer_printf(out, "buffer%u_state=%s\n", i + 1,
			      side->buffer.state == LOAD ? "load" : "unload");
		buffer_printf(out, "buffer%u_count=%u\n", i + 1, u1105_word_counter(machine, side));
		buffer_printf(out, "buffer%u_bypass=%s\n", i + 1,
			      side->buffer.bypassed ? "yes" : "no");
		buffer_printf(out, "tcu%u=%s\n", i + 1, tape_state(&side->tcu));
	}
	buffer_put_pair(out, "iob", state->iob.held ? "full" : "empty");
	buffer_put_count(out, "interrupts", state->interrupts);
	buffer_put_count(out, "interrupts_lost", state->interrupts_lost);
	buffer_put_count(out, "interrupted_by", state->interrupted_by);
	buffer_put_pair(out, "drum_zone", state->zone_b ? "b" : "a");
	buffer_put_flag(out, "transfer_fault1", state->sides[0].transfer_fault);
	buffer_put_flag(out, "transfer_fault2", state->sides[1].transfer_fault);
}
