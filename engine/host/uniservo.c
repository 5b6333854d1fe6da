#include "engine/host/uniservo.h"

#include <sys/param.h>

enum { WORD_CHARS = 6 };

struct manner uniservo_manner(struct unit *unit, size_t file)
{
	(void)unit;
	(void)file;
	return (struct manner){ .shape = SHAPE_SIX_BIT,
				.verbatim = true,
				.word_frames = WORD_CHARS };
}

bool uniservo_leave_blank(struct unit *unit, int refusal)
{
	struct machine *machine = unit->machine;
	struct passage passage = { 0 };
	int code = refusal;

	machine_note(machine, "write-mark", unit);
	if (!code) {
		clock_wait(machine, unit_rewind_left_ns(unit), false);
		transport_write_mark(&unit->transport, &(struct sense){ .parity = PARITY_ODD },
				     &passage);
		code = passage.met == MET_TROUBLE ? machine_trouble(machine) : 0;
		clock_wait(machine, passage.elapsed_ns, false);
	}
	machine->outcome = (struct trace_row){ .word = NO_WORD,
					       .mnemonic = "write-mark",
					       .unit = (uint8_t)(unit->index + 1) };
	machine->outcome_errno = code;
	return code == 0;
}

bool uniservo_set_interlock(struct unit *unit, unsigned value, struct error *error)
{
	(void)error;
	unit->interlocked = value;
	return true;
}

unsigned uniservo_interlock(const struct unit *unit)
{
	return unit->interlocked;
}

void uniservo_reverse_words(struct buffer *out, const uint8_t *chars, size_t count)
{
	buffer_clear(out);
	for (size_t end = count; end > 0; end -= MIN(end, WORD_CHARS))
		buffer_append(out, chars + end - MIN(end, WORD_CHARS), MIN(end, WORD_CHARS));
}
