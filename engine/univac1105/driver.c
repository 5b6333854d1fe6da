#include "engine/univac1105/driver.h"

#include <errno.h>

#include "engine/host/spacing.h"
#include "engine/host/uniservo.h"
#include "engine/univac1105/bypass.h"
#include "engine/univac1105/external.h"
#include "engine/univac1105/status.h"
#include "engine/univac1105/tape.h"

static unsigned side_index(const struct unit *unit)
{
	return unit->index / UNITS_PER_SIDE;
}

static int to_buffer(const struct unit *unit, unsigned bits)
{
	return machine_perform(unit->machine, buffer_word(side_index(unit), bits));
}

static bool available(const struct unit *unit, bool writing, struct error *error)
{
	const struct state_1105 *state = state_of(unit->machine);
	const struct side *side = side_of(unit);

	(void)writing;
	if (state->fault)
		return FAIL(error, EBUSY,
			    "a fault has stopped the computer; write 'clear' to control");
	if (side->tcu.motion != IDLE)
		return FAIL(error, EBUSY, "TCU %u is running a tape", side_index(unit) + 1);
	if (side->buffer.state == UNLOAD || side->buffer.count > 0)
		return FAIL(error, EBUSY, "buffer %u is loaded; unload it or write 'clear-buffer'",
			    side_index(unit) + 1);
	return true;
}

static void prepare(struct unit *unit)
{
	const struct state_1105 *programs = unit->machine->state_set_aside;

	state_of(unit->machine)->driver_bypasses =
		programs->sides[side_index(unit)].buffer.bypassed;
}

static void move(struct unit *unit, enum direction direction, size_t blocks)
{
	const unsigned operation = (direction == FORWARD ? MOVE_FORWARD : MOVE_BACKWARD) | VARIABLE;
	const size_t whole = blocks / MOST_BLOCKS;
	const struct transport *transport = &unit->transport;

	if (whole)
		space_run(unit,
			  (struct stride){ tape_word(unit, operation | MOST_BLOCKS),
					   ACCELERATION_NS + STOP_NS },
			  whole,
			  whole > 1
				  ? u1105_after_move(transport->reel->image, transport->place.entry,
						     direction, (whole - 1) * MOST_BLOCKS)
				  : transport->place);
	if (blocks % MOST_BLOCKS)
		machine_perform(unit->machine,
				tape_word(unit, operation | (unsigned)(blocks % MOST_BLOCKS)));
}

/* Only a read stops in a blank stretch. In bypass it leaves the buffer alone. */
static void pass_blanks(struct unit *unit, size_t entry)
{
	const unsigned operation =
		entry > unit->transport.place.entry ? READ_FORWARD : READ_BACKWARD;

	to_buffer(unit, BYPASS);
	space_entries(unit,
		      (struct stride){ tape_word(unit, operation | VARIABLE | STOP),
				       ACCELERATION_NS + STOP_NS },
		      entry);
	to_buffer(unit, CLEAR_BUFFER);
}

static void approach(struct unit *unit, size_t entry)
{
	const struct image *image = unit->transport.reel->image;
	const struct place *place = &unit->transport.place;
	const size_t wanted = u1105_blocks_before(image, entry);

	if (nearer_from_load_point(unit, entry))
		machine_perform(unit->machine, tape_word(unit, REWIND));

	const size_t passed = u1105_blocks_before(image, place->entry);

	if (passed != wanted)
		move(unit, passed < wanted ? FORWARD : BACKWARD,
		     passed < wanted ? wanted - passed : passed - wanted);
	if (u1105_blocks_before(image, place->entry) == wanted && place->entry != entry)
		pass_blanks(unit, entry);
}

static void test_jump(struct unit *unit, const char *first_side, const char *second_side)
{
	const struct ticket ticket =
		machine_note(unit->machine, side_index(unit) ? second_side : first_side, unit);

	u1105_report(unit->machine, &ticket, 0);
}

static int read_through_buffer(struct unit *unit, unsigned mode)
{
	struct machine *machine = unit->machine;
	const int code = machine_perform(machine, tape_word(unit, READ_FORWARD | mode | STOP));

	if (machine->complaint->code)
		return code;
	test_jump(unit, "mj4", "mj5");
	test_jump(unit, "mj6", "mj7");
	to_buffer(unit, READ_COUNT);
	u1105_external_read(machine, 1);
	if (side_of(unit)->buffer.count > 0) {
		to_buffer(unit, READ_BUFFER);
		u1105_external_read(machine, 0);
	} else {
		channel_deliver(machine, unit, &(struct run){ .shape = SHAPE_SIX_BIT });
		to_buffer(unit, CLEAR_BUFFER);
	}
	return code;
}

static int read_through_bypass(struct unit *unit, bool whole_words)
{
	struct machine *machine = unit->machine;

	to_buffer(unit, BYPASS);

	int code = machine_perform(machine, tape_word(unit, READ_FORWARD | VARIABLE | STOP));
	const struct error complaint = *machine->complaint;

	if (!code) {
		if (u1105_bypassing(machine, READING))
			u1105_external_read(machine, 0);
		u1105_read_ioa(machine);
		if (state_of(machine)->ioa & (whole_words ? IOA_ERRORS : IOA_VARIABLE_PARITY))
			code = EIO;
	}
	to_buffer(unit, CLEAR_BUFFER);
	*machine->complaint = complaint;
	return code;
}

/* The buffer takes up to 120 whole words. Anything else must go past it. */
static bool fits_buffer(size_t lines)
{
	return lines > 0 && lines <= BLOCK_LINES && lines % WORD_CHARS == 0;
}

static int read_once(struct unit *unit, bool whole_words)
{
	const struct image *image = unit->transport.reel->image;
	const size_t entry = unit->transport.place.entry;
	const size_t lines = entry < image->count && !entry_is_mark(image, entry)
				     ? entry_length(image, entry)
				     : BLOCK_LINES;
	const int code = fits_buffer(lines) && !state_of(unit->machine)->driver_bypasses
				 ? read_through_buffer(unit, lines == BLOCK_LINES ? 0 : VARIABLE)
				 : read_through_bypass(unit, whole_words);

	if (code && !unit->machine->complaint->code)
		u1105_report_read(unit->machine, unit, "read", code);
	return unit->machine->outcome_errno = code;
}

static enum verdict read_block(struct unit *unit, const struct manner *how)
{
	static const unsigned gains[] = { HIGH_GAIN, LOW_GAIN, NORMAL_GAIN };
	struct machine *machine = unit->machine;
	int code = read_once(unit, false);
	size_t retries = 0;

	(void)how;
	while (code == EIO && !machine->complaint->code && retries < COUNT(gains)) {
		move(unit, BACKWARD, 1);
		machine_perform(machine, tcu_word(side_index(unit), gains[retries++]));
		code = read_once(unit, false);
	}
	if (code)
		return code == EIO && !machine->complaint->code ? READ_BAD : READ_FAILED;
	if (retries)
		machine_perform(machine, tcu_word(side_index(unit), NORMAL_GAIN));
	return READ_GOOD;
}

/* Writes the waiting output, which is `lines` long, as one block. */
static int write_output(struct unit *unit, size_t lines)
{
	struct machine *machine = unit->machine;
	const bool low = unit->transport.reel->settings.density == LOW_DENSITY;
	int code = u1105_check_unit(machine, unit, true);

	if (code)
		return machine->outcome_errno = code;
	if (lines <= BLOCK_LINES) {
		to_buffer(unit, WRITE_BUFFER);
		u1105_external_write(machine, 0);
		if (lines < BLOCK_LINES)
			to_buffer(unit, END_TRANSFER);
		return machine_perform(
			machine, tape_word(unit, STOP | (lines < BLOCK_LINES ? WRITE_HIGH | VARIABLE
							 : low		     ? WRITE_LOW
									     : WRITE_HIGH)));
	}
	to_buffer(unit, BYPASS);
	machine_perform(machine, tape_word(unit, WRITE_HIGH | VARIABLE));
	u1105_external_write(machine, 0);
	code = machine_perform(machine, tcu_word(side_index(unit), STOP));

	const struct error complaint = *machine->complaint;

	to_buffer(unit, CLEAR_BUFFER);
	*machine->complaint = complaint;
	return machine->outcome_errno = code;
}

static bool write_block(struct unit *unit, const uint8_t *chars, size_t count)
{
	unit->machine->channel.offered = (struct run){ .chars = chars, .count = count };
	return write_output(unit, count) == 0;
}

static bool write_mark(struct unit *unit)
{
	return uniservo_leave_blank(unit, u1105_check_unit(unit->machine, unit, true));
}

const struct driver u1105_driver = {
	.available = available,
	.prepare = prepare,
	.manner = uniservo_manner,
	.approach = approach,
	.read = read_block,
	.write = write_block,
	.write_mark = write_mark,
};

static void backspace(struct unit *unit)
{
	const size_t entry = unit->transport.place.entry;

	if (entry > 0 && !entry_is_mark(unit->transport.reel->image, entry - 1)) {
		move(unit, BACKWARD, 1);
		return;
	}
	if (entry > 0)
		pass_blanks(unit, entry - 1);
	u1105_report_read(unit->machine, unit, "backspace", ENODATA);
}

static void space_file(struct unit *unit)
{
	const struct image *image = unit->transport.reel->image;
	const size_t file = image_file_of(image, unit->transport.place.entry);
	const size_t end = file_end(image, file);

	move(unit, FORWARD, end - unit->transport.place.entry);
	if (file == image->marks)
		u1105_report_read(unit->machine, unit, "space-file", ENODATA);
	/* A long gap before the mark takes a read of its own. */
	for (int reads = 0; reads < 2 && file < image->marks && unit->transport.place.entry == end;
	     reads++)
		pass_blanks(unit, end + 1);
}

static bool write_from_data(struct unit *unit, struct error *error)
{
	struct run run = { .shape = SHAPE_SIX_BIT };

	if (!channel_output_words(unit->machine, unit, &run, error))
		return false;
	if (run.count == 0)
		return FAIL(error, EINVAL,
			    "nothing to write; put it in data.bin, data.oct or data.txt first");
	channel_consume(unit->machine, &run, 0); /* from here on it is plain characters */
	write_output(unit, run.count);
	return true;
}

bool u1105_sequence(struct machine *machine, struct command *command, struct error *error)
{
	struct unit *unit = machine_unit_argument(machine, command);
	const struct state_1105 *state = state_of(machine);
	struct tcu *tcu = &side_of(unit)->tcu;

	if (!command_done(command, error) || !unit_is_ready(unit, false, error))
		return false;
	if (!available(unit, false, error)) {
		error->code = state->fault ? EIO : error->code;
		return false;
	}
	if (state->iob.held || u1105_bypassing(machine, READING) ||
	    u1105_bypassing(machine, WRITING))
		return FAIL(error, EBUSY, "IOB is in use; finish the transfer with 'er' or 'stop'");
	side_of(unit)->buffer.bypassed = tcu->continuous = false;
	if (command_is(command, "read"))
		read_once(unit, true);
	else if (command_is(command, "backspace"))
		backspace(unit);
	else if (command_is(command, "space-file"))
		space_file(unit);
	else if (command_is(command, "write-mark"))
		write_mark(unit);
	else
		return write_from_data(unit, error);
	return true;
}
