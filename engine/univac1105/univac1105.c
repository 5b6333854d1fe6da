/* The External Function bit assignments, their mnemonics, and the panel. */
#include "engine/univac1105/univac1105.h"

#include <errno.h>
#include <string.h>

#include "engine/host/uniservo.h"
#include "engine/univac1105/block.h"
#include "engine/univac1105/buffer.h"
#include "engine/univac1105/bypass.h"
#include "engine/univac1105/driver.h"
#include "engine/univac1105/external.h"
#include "engine/univac1105/faults.h"
#include "engine/univac1105/iob.h"
#include "engine/univac1105/recording.h"
#include "engine/univac1105/status.h"
#include "engine/univac1105/tape.h"

#define READ_ARGUMENTS	"unit=N [mode=fixed|variable] [stop=no|yes] [interrupt=no|yes]"
#define WRITE_ARGUMENTS READ_ARGUMENTS " [block-space=1.2|2.4] [blockette-space=0|0.1|1.2]"
#define MOVE_ARGUMENTS	"unit=N [count=1..4095] [mode=fixed|variable] [interrupt=no|yes]"

enum { NAMES_UNIT = 1, TRANSFERS = 2, WRITES = 4, MOVES = 8 };

static void select_zone(struct machine *machine, const struct function *function)
{
	(void)function;
	state_of(machine)->zone_b = machine->ticket.word & ZONE_B;
	u1105_report(machine, &machine->ticket, 0);
}

/* The codes are those of side 1, without a unit. */
/* clang-format off */
static const struct function repertoire[] = {
	{ TCU_1 | READ_FORWARD, "read-forward", u1105_read_tape, NAMES_UNIT | TRANSFERS, READ_ARGUMENTS, "Read blocks into the buffer" },
	{ TCU_1 | READ_BACKWARD, "read-backward", u1105_read_tape, NAMES_UNIT | TRANSFERS, READ_ARGUMENTS, "The same, backward" },
	{ TCU_1 | WRITE_HIGH, "write-high", u1105_write_tape, NAMES_UNIT | TRANSFERS | WRITES, WRITE_ARGUMENTS, "Write blocks from the buffer, 200 lines to the inch" },
	{ TCU_1 | WRITE_LOW, "write-low", u1105_write_tape, NAMES_UNIT | TRANSFERS | WRITES, WRITE_ARGUMENTS, "The same, 128 lines to the inch" },
	{ TCU_1 | MOVE_FORWARD, "move-forward", u1105_move, NAMES_UNIT | MOVES, MOVE_ARGUMENTS, "Move over blocks" },
	{ TCU_1 | MOVE_BACKWARD, "move-backward", u1105_move, NAMES_UNIT | MOVES, MOVE_ARGUMENTS, "The same, backward" },
	{ TCU_1 | REWIND, "rewind", u1105_rewind, NAMES_UNIT, "unit=N", "Start rewinding" },
	{ TCU_1 | REWIND_INTERLOCK, "rewind-interlock", u1105_rewind, NAMES_UNIT, "unit=N", "Start rewinding, and lock the unit out" },
	{ TCU_1 | STOP, "stop", u1105_stop, 0, "[tcu=1|2]", "Stop the tape between blocks" },
	{ TCU_1 | SWITCH_MODE, "switch-mode", u1105_switch_mode, 0, "[tcu=1|2]", "Go from variable blocks to continuous data, or back" },
	{ TCU_1 | NORMAL_GAIN, "normal-gain", u1105_set_gain, 0, "[tcu=1|2]", "Read at normal gain" },
	{ TCU_1 | HIGH_GAIN, "high-gain", u1105_set_gain, 0, "[tcu=1|2]", "Read at high gain" },
	{ TCU_1 | LOW_GAIN, "low-gain", u1105_set_gain, 0, "[tcu=1|2]", "Read at low gain" },
	{ BUFFER_1 | BYPASS, "bypass", u1105_bypass, 0, "[buffer=1|2]", "Let later tape functions go past the buffer" },
	{ BUFFER_1 | CLEAR_BUFFER, "clear-buffer", u1105_clear_buffer, 0, "[buffer=1|2]", "Empty the buffer and set it to load" },
	{ BUFFER_1 | END_TRANSFER, "end-transfer", u1105_end_transfer, 0, "[buffer=1|2]", "Set a part-filled buffer to unload" },
	{ BUFFER_1 | WRITE_BUFFER, "write-buffer", u1105_write_buffer, 0, "[buffer=1|2]", "Send External Writes to the buffer" },
	{ BUFFER_1 | READ_BUFFER, "read-buffer", u1105_read_buffer, 0, "[buffer=1|2]", "Start sending its words to IOB" },
	{ BUFFER_1 | READ_COUNT, "read-count", u1105_read_buffer, 0, "[buffer=1|2]", "Send its word counter to the u address of IOB" },
	{ DRUM_ZONE, "drum-zone", select_zone, 0, "[zone=a|b]", "Select a zone of the drum" },
	{ 0 },
};
/* clang-format on */

/* The repertoire's code for a word, or 0 if its bits ask for no one thing. */
static uint32_t code_of(uint64_t word)
{
	const uint32_t operation = word & OPERATION;
	const uint32_t stop = word & STOP;
	const uint64_t selected = word & (TCU_1 | TCU_2 | BUFFER_1 | BUFFER_2);

	if (selected == BUFFER_1 || selected == BUFFER_2)
		return BUFFER_1 | (word & BUFFER_FUNCTION);
	if (selected != TCU_1 && selected != TCU_2)
		return selected ? 0 : word & DRUM_ZONE;
	if (!operation)
		return TCU_1 | (stop ? stop : word & UNIT_FIELD);
	/* The stop code goes with a read or a write, and with nothing else. */
	return !stop || (stop == STOP && operation & READ_FORWARD) ? TCU_1 | operation : 0;
}

/* Brings a free run up to date, before any function but Stop looks at its side. */
static void turn_to_side(struct machine *machine, const struct function *function)
{
	struct side *side = side_selected(machine);

	if (side->tcu.motion != READING && !side->tcu.owes_block)
		return;
	if (function->handler == u1105_stop || function->handler == select_zone)
		return;
	u1105_request_block(machine, side);
	if (function->handler == u1105_read_buffer)
		u1105_read_owed_block(machine, side);
	side->tcu.owes_block = false;
}

/* The status node stands for the MJ tests, which a program repeats until activity is over. */
static void test_jumps(struct machine *machine)
{
	for (unsigned side = 0; side < SIDES; side++)
		u1105_request_block(machine, side_at(machine, side));
}

static void issue(struct machine *machine, uint64_t word)
{
	const struct function *function = repertoire_find(repertoire, code_of(word));
	const unsigned number = (word & UNIT_FIELD) >> UNIT_SHIFT;
	const bool names_unit = function && function->flags & NAMES_UNIT;
	const bool known_unit = names_unit && number >= 1 && number <= UNITS_PER_SIDE;
	const unsigned first = word & TCU_1 ? 0 : UNITS_PER_SIDE;
	const struct ticket ticket =
		machine_name(machine, function ? function->mnemonic : "unknown",
			     known_unit ? &machine->units[first + number - 1] : NULL);

	if (function && !state_of(machine)->fault)
		turn_to_side(machine, function);
	if (state_of(machine)->fault)
		u1105_report(machine, &ticket,
			     machine_complain(machine, EIO,
					      "a fault has stopped the computer; write 'clear'"));
	else if (!function)
		u1105_report(machine, &ticket,
			     machine_complain(machine, EINVAL,
					      "the bits do not select one TCU or buffer and one "
					      "function for it"));
	else if (names_unit && !known_unit)
		u1105_report(machine, &ticket,
			     machine_complain(machine, EINVAL,
					      "bits 15 to 12 name no tape unit from 1 to 10"));
	else
		function->handler(machine, function);
}

static unsigned tape_options(const struct function *function, struct command *command)
{
	unsigned bits = 0;

	if (function->flags & (TRANSFERS | MOVES))
		bits = (command_choice(command, "mode", "fixed|variable", 0) ? VARIABLE : 0U) |
		       (command_flag(command, "interrupt", false) ? INTERRUPT : 0U);
	if (function->flags & TRANSFERS && command_flag(command, "stop", false))
		bits |= STOP;
	if (function->flags & MOVES)
		bits |= (unsigned)command_number(command, "count", 1, MOST_BLOCKS, 1);
	if (function->flags & WRITES && (bits & VARIABLE) != VARIABLE)
		bits |= (command_choice(command, "block-space", "1.2|2.4", 0) ? WIDE_BLOCK_SPACE
									      : 0U) |
			command_choice(command, "blockette-space", "0|0.1|1.2", 0)
				<< BLOCKETTE_SHIFT;
	return bits;
}

static uint64_t word_for(struct machine *machine, const struct function *function,
			 struct command *command)
{
	const unsigned bits = function->code & ~(unsigned)(TCU_1 | BUFFER_1);

	if (function->flags & NAMES_UNIT)
		return tape_word(machine_unit_argument(machine, command),
				 bits | tape_options(function, command));
	if (function->code & TCU_1)
		return tcu_word(command_choice(command, "tcu", "1|2", 0), bits);
	if (function->code & BUFFER_1)
		return buffer_word(command_choice(command, "buffer", "1|2", 0), bits);
	return bits | (command_choice(command, "zone", "a|b", 0) ? ZONE_B : 0U);
}

static bool assemble(struct machine *machine, const struct function *function,
		     struct command *command, struct error *error)
{
	const uint64_t word = word_for(machine, function, command);

	if (!command_done(command, error))
		return false;
	machine_issue(machine, word);
	return true;
}

static bool external(struct machine *machine, struct command *command, struct error *error)
{
	const bool ioa = command_is(command, "er-ioa");
	const size_t count = ioa ? 0
				 : command_decimal(command, "the count", command_word(command), 1,
						   UINT32_MAX, 0);
	int code = EIO;

	if (!command_done(command, error))
		return false;
	if (state_of(machine)->fault)
		machine_complain(machine, code, "a fault has stopped the computer; write 'clear'");
	else if (ioa)
		code = u1105_read_ioa(machine);
	else
		code = command_is(command, "er") ? u1105_external_read(machine, count)
						 : u1105_external_write(machine, count);
	return !code || FAIL(error, code, "%s",
			     machine->complaint->code ? machine->complaint->text : strerror(code));
}

static bool stop_computer(struct machine *machine, struct command *command, struct error *error)
{
	if (!command_done(command, error))
		return false;
	return !u1105_stop_computer(machine) || FAIL(error, EIO, "%s", machine->complaint->text);
}

static const struct directive directives[] = {
	{ "er", external, "[N]", "External Reads of IOB into data.*: N, or all that are to come",
	  .issues_functions = false },
	{ "ew", external, "[N]", "External Writes from data.*: N, or all that fit",
	  .issues_functions = true },
	{ "er-ioa", external, "", "External Read of IOA", .issues_functions = false },
	{ "stop-computer", stop_computer, "",
	  "A programmed or manual stop; a transfer fault if tape is running",
	  .issues_functions = false },
	{ "read", u1105_sequence, "unit=N", "Read one block of any length into data.*",
	  .issues_functions = true },
	{ "write", u1105_sequence, "unit=N", "Write data.* as one block",
	  .issues_functions = true },
	{ "write-mark", u1105_sequence, "unit=N", "Leave a blank stretch, the end of a record",
	  .issues_functions = true },
	{ "backspace", u1105_sequence, "unit=N", "Move back over a block or a blank stretch",
	  .issues_functions = true },
	{ "space-file", u1105_sequence, "unit=N", "Move past the next blank stretch",
	  .issues_functions = true },
	{ 0 },
};

static bool set_bypass(struct unit *unit, unsigned value, struct error *error)
{
	(void)error;
	side_of(unit)->buffer.bypassed = value;
	return true;
}

static unsigned get_bypass(const struct unit *unit)
{
	return side_of(unit)->buffer.bypassed;
}

static bool press_clear(struct unit *unit, unsigned value, struct error *error)
{
	(void)value;
	(void)error;
	u1105_empty(unit->machine, side_of(unit));
	return true;
}

static bool set_fault(struct unit *unit, unsigned value, struct error *error)
{
	const struct ticket ticket = machine_note(unit->machine, "fault", unit);

	(void)error;
	if (value)
		u1105_transfer_fault(unit->machine, side_of(unit), &ticket, WRITE_FAULT);
	else
		u1105_fault(unit->machine, &ticket, ADDRESS_FAULT);
	return true;
}

static const struct panel_switch switches[] = {
	{ "interlock", "no|yes", .set = uniservo_set_interlock, .get = uniservo_interlock },
	{ "bypass", "no|yes", .set = set_bypass, .get = get_bypass },
	{ "fault", "address|write", .set = set_fault },
	{ "clear-buffer", .set = press_clear },
	{ 0 },
};

static void reel_changed(struct unit *unit, bool same_reel)
{
	const uint32_t density = unit->transport.reel ? unit->transport.reel->settings.density : 0;

	if (density || !same_reel)
		u1105_set_recording(unit, density ? density : HIGH_DENSITY, false, 0);
}

static void power_off(struct machine *machine)
{
	for (size_t i = 0; i < COUNT(hardware_of(machine)->blocks); i++)
		buffer_free(&hardware_of(machine)->blocks[i]);
	buffer_free(&hardware_of(machine)->words);
}

static void clear(struct machine *machine)
{
	struct state_1105 *state = state_of(machine);

	for (unsigned side = 0; side < SIDES; side++) {
		u1105_halt(machine, &state->sides[side]);
		clock_cancel(&machine->clock, side);
	}
	*state = (struct state_1105){ 0 };
}

const struct controller univac1105_controller = {
	.name = "univac1105",
	.unit_count = UNITS,
	.code_digits = 12,
	.word_digits = 12,
	.native_code = "xs3",
	.usual_lrecl = 120,
	.usual_blksize = BLOCK_LINES,
	.binary_blksize = BLOCK_LINES,
	.odd_parity_only = true,
	.state_size = sizeof(struct state_1105),
	.hardware_size = sizeof(struct hardware_1105),
	.repertoire = repertoire,
	.directives = directives,
	.switches = switches,
	.reports = (const struct report[]){ { 0 } },
	.power_off = power_off,
	.clear = clear,
	.reel_changed = reel_changed,
	.issue = issue,
	.assemble = assemble,
	.explain = u1105_explain,
	.poll = test_jumps,
	.show_status = u1105_show_status,
	.driver = &u1105_driver,
};
