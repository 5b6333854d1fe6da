#include "engine/univac1107/driver.h"

#include <errno.h>

#include "engine/host/spacing.h"
#include "engine/host/uniservo.h"
#include "engine/univac1107/functions.h"

static bool available(const struct unit *unit, bool writing, struct error *error)
{
	const struct state_1107 *state = state_of(unit->machine);

	(void)writing;
	return !state->function || FAIL(error, EBUSY, "%s",
					state->awaits_identifier ? "a search awaits its identifier"
								 : "the control is busy");
}

/* There are no spacing functions. A read with no input buffer passes a block or a blank. */
static void pass_to(struct unit *unit, size_t entry)
{
	const unsigned direction = entry < unit->transport.place.entry ? READING_BACKWARD : 0;
	const uint64_t word = function_word(READ + direction + NORMAL_GAIN + WITH_INTERRUPT, unit);

	space_entries(unit, (struct stride){ .word = word, .overhead_ns = START_STOP_NS }, entry);
}

static void approach(struct unit *unit, size_t entry)
{
	if (nearer_from_load_point(unit, entry))
		machine_perform(unit->machine, function_word(REWIND + WITH_INTERRUPT, unit));
	pass_to(unit, entry);
}

static enum verdict read_block(struct unit *unit, const struct manner *how)
{
	static const unsigned gains[] = { NORMAL_GAIN, HIGH_GAIN, LOW_GAIN, NORMAL_GAIN };
	const size_t entry = unit->transport.place.entry;

	(void)how;
	for (size_t tries = 0; tries < COUNT(gains); tries++) {
		pass_to(unit, entry);
		machine_perform(unit->machine,
				function_word(READ + gains[tries] + WITH_INTERRUPT, unit));

		const enum status_code status = state_of(unit->machine)->status;

		if (status == NORMAL_COMPLETION || status == CONTROL_COUNT_ERROR)
			return READ_GOOD;
		if (status != PARITY_ERROR)
			return READ_FAILED;
	}
	return READ_BAD;
}

static bool write_block(struct unit *unit, const uint8_t *chars, size_t count)
{
	struct machine *machine = unit->machine;
	const unsigned code = unit->transport.reel->settings.density == LOW_DENSITY
				      ? WRITE_LOW_DENSITY
				      : WRITE_HIGH_DENSITY;

	machine->channel.offered = (struct run){ .chars = chars, .count = count };
	/* A short last word raises a count error, but its characters are on the tape. */
	return machine_perform(machine, function_word(code + WITH_INTERRUPT, unit)) == 0 ||
	       state_of(machine)->status == SYNCHRONIZER_COUNT_ERROR;
}

static bool write_mark(struct unit *unit)
{
	return uniservo_leave_blank(unit, u1107_check_unit(unit->machine, unit, true));
}

const struct driver u1107_driver = {
	.available = available,
	.manner = uniservo_manner,
	.approach = approach,
	.read = read_block,
	.write = write_block,
	.write_mark = write_mark,
};
