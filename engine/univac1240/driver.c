/* The program that reads and writes numbered files on the 1240. Its computer has 36-bit words. */
#include <errno.h>

#include "engine/host/spacing.h"
#include "engine/univac1240/internal.h"

enum { TRIES = 3 };

unsigned u1240_modulus_fitting(size_t chars, unsigned widest)
{
	for (unsigned modulus = widest; modulus >= 3; modulus--)
		if (chars % modulus == 0)
			return modulus;
	return widest;
}

static unsigned modulus_of_file(struct unit *unit, size_t file, unsigned widest)
{
	struct reel *reel = unit->transport.reel;

	if (reel->settings.modulus)
		return reel->settings.modulus;
	if (file >= reel->image->file_count)
		return widest;

	const size_t divisor = catalog_summary(&reel->catalog, file).divisor;

	return u1240_modulus_fitting(reel->settings.redundant_octal ? divisor / 2 : divisor,
				     widest);
}

static struct format format_with(const struct unit *unit, size_t entry, unsigned modulus)
{
	const struct reel *reel = unit->transport.reel;

	return (struct format){
		.modulus = modulus,
		.octal = reel->settings.redundant_octal,
		.odd = reel->settings.redundant_octal || reel_parity(reel, entry) == PARITY_ODD,
		.high = reel->settings.density != LOW_DENSITY,
	};
}

struct format u1240_format_for(struct unit *unit, size_t entry)
{
	const size_t file =
		entry == NO_ENTRY ? NO_ENTRY : image_file_of(unit->transport.reel->image, entry);

	return format_with(
		unit, entry,
		modulus_of_file(unit, file,
				WIDEST_MODULUS - state_of(unit->machine)->computer_shortfall));
}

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
	const struct format format =
		format_with(unit, NO_ENTRY, modulus_of_file(unit, file, WIDEST_MODULUS));

	return (struct manner){
		.shape = { 6, 6, (uint8_t)(6 * format.modulus) },
		.verbatim = !format.octal,
		.word_frames = file == NO_ENTRY ? format.modulus : frames_per_word(&format),
	};
}

/* There is no forward space: a read with no input buffer does it. */
static void approach(struct unit *unit, size_t entry)
{
	const struct format format = format_with(unit, NO_ENTRY, WIDEST_MODULUS);
	const uint64_t overhead_ns = START_NS + INTERRUPT_DELAY_NS;
	const struct spacing spacing = {
		.rewind = u1240_instruction(OP_REWIND, (struct format){ .modulus = 3 }),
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
	const struct format format = format_with(unit, entry, how->shape.word_bits / 6U);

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
		if (!(perform(unit->machine, operation + (tries > 1), format) & LATERAL_ERROR) ||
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
		format_with(unit, NO_ENTRY,
			    modulus ? modulus : u1240_modulus_fitting(count, WIDEST_MODULUS)),
		(struct run){ .chars = chars, .count = count });
}

static bool write_mark(struct unit *unit)
{
	const struct format format = { 3, .high = format_with(unit, NO_ENTRY, 3).high,
				       .id = TAPE_MARK_CODE };

	return write_with_retry(unit, OP_WRITE_MARK, format, (struct run){ 0 });
}

const struct driver u1240_driver = { available,	  prepare,	manner,	   approach,
				     read_record, write_record, write_mark };
