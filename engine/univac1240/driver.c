#include "engine/univac1240/driver.h"

#include <errno.h>

#include "engine/host/spacing.h"
#include "engine/univac1240/format.h"

enum { TRIES = 3 };

static bool available(const struct unit *unit, bool writing, struct error *error)
{
	const struct state_1240 *state = state_of(unit->machine);

	if (state->operation.unit && state->operation.unit->engaged)
		return FAIL(error, EBUSY, "the control is busy");
	if (state->manual[unit->index])
		return FAIL(error, ENOMEDIUM, "the transport is not in automatic");
	return !writing || !state->write_disabled[unit->index] ||
	       FAIL(error, EROFS,
		    "write enable is cleared; write 'set write_enable=yes' to the panel");
}

static void prepare(struct unit *unit)
{
	machine_perform(unit->machine, u1240_address_word(unit));
}

static struct manner manner(struct unit *unit, size_t file)
{
	const struct format format = u1240_format_with(
		unit, NO_ENTRY, u1240_modulus_of_file(unit, file, WIDEST_MODULUS));

	return (struct manner){
		.shape = u1240_tape_shape(format.modulus),
		.verbatim = !format.octal,
		.word_frames = file == NO_ENTRY ? format.modulus : frames_per_word(&format),
	};
}

/* There is no forward space: a read with no input buffer does it. */
static void approach(struct unit *unit, size_t entry)
{
	const struct format format = u1240_format_with(unit, NO_ENTRY, WIDEST_MODULUS);
	const uint64_t overhead_ns = START_NS + INTERRUPT_DELAY_NS;
	const struct spacing spacing = {
		.rewind = u1240_instruction(OP_REWIND,
					    (struct format){ .modulus = NARROWEST_MODULUS }),
		.record = { { u1240_instruction(OP_READ_IGNORING, format), overhead_ns },
			    { u1240_instruction(OP_BACKSPACE, format), overhead_ns } },
		.file = { { u1240_instruction(OP_SPACE_FILE, format), overhead_ns },
			  { u1240_instruction(OP_BACKSPACE_FILE, format), overhead_ns } },
	};

	space_towards(unit, &spacing, entry);
}

static unsigned perform(struct machine *machine, unsigned operation, struct format format)
{
	machine_perform(machine, u1240_instruction(operation, format));
	return state_of(machine)->operation.status;
}

/* The last try ignores errors, to get the best reading that there is. */
static enum verdict read_record(struct unit *unit, const struct manner *how)
{
	const size_t entry = unit->transport.place.entry;
	const struct format format = u1240_format_with(unit, entry, chars_per_word(how->shape));

	for (unsigned tries = 1;; tries++) {
		const unsigned status =
			perform(unit->machine, tries < TRIES ? OP_READ : OP_READ_IGNORING, format);

		if (status & IMPROPER_CONDITION)
			return READ_FAILED;
		if (!(status & PARITY_ERRORS))
			return READ_GOOD;
		if (tries == TRIES)
			return READ_BAD;
		approach(unit, entry);
	}
}

/* A record that fails its check is written again beyond an extended gap. */
static bool write_with_retry(struct unit *unit, unsigned operation, struct format format,
			     struct run run)
{
	const size_t entry = unit->transport.place.entry;

	for (unsigned tries = 1;; tries++) {
		unit->machine->channel.offered = run;
		if (!(perform(unit->machine, operation | (tries > 1 ? WITH_XIRG : 0U), format) &
		      LATERAL_ERROR) ||
		    tries == TRIES)
			return unit->machine->outcome_errno == 0;
		approach(unit, entry);
	}
}

static bool write_record(struct unit *unit, const uint8_t *chars, size_t count)
{
	const unsigned modulus = unit->transport.reel->settings.modulus;

	return write_with_retry(
		unit, OP_WRITE,
		u1240_format_with(unit, NO_ENTRY,
				  modulus ? modulus : u1240_modulus_fitting(count, WIDEST_MODULUS)),
		(struct run){ .chars = chars, .count = count });
}

static bool write_mark(struct unit *unit)
{
	const struct format format = mark_format(u1240_format_for(unit, NO_ENTRY));

	return write_with_retry(unit, OP_WRITE_MARK, format, (struct run){ 0 });
}

const struct driver u1240_driver = {
	.available = available,
	.prepare = prepare,
	.manner = manner,
	.approach = approach,
	.read = read_record,
	.write = write_record,
	.write_mark = write_mark,
};
