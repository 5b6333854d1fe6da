/* The repertoire of Table 5, and its mnemonics. */
#include "engine/univac1240/univac1240.h"

#include "engine/host/latency.h"
#include "engine/univac1240/control.h"
#include "engine/univac1240/driver.h"
#include "engine/univac1240/format.h"
#include "engine/univac1240/operations.h"
#include "engine/univac1240/operator.h"
#include "engine/univac1240/printer.h"
#include "formats/base/unicode.h"

#define FORMAT                                                                                     \
	"[unit=N] [modulus=3..6] [character=bioctal|octal] [parity=odd|even] [density=high|low]"
#define WITH_ID	    FORMAT " [id=OCTAL]"
#define REWIND_READ (REWINDS | THEN_READS)

/* clang-format off */
static const struct function repertoire[] = {
	{ 000, "read", u1240_read, 0, FORMAT, "Read one record; deliver nothing after a parity error" },
	{ 001, "read-selective", u1240_read, SELECTIVE, WITH_ID, "Deliver only words that end in the ID code" },
	{ 002, "read-ignore", u1240_read, IGNORES_ERRORS, FORMAT, "Read one record, errors and all" },
	{ 003, "space-file", u1240_space_file, 0, FORMAT, "Move past the next tape mark" },
	{ 004, "search-1", u1240_search, 0, FORMAT, "Find a first word that has every bit of the key, and read" },
	{ 005, "search-2", u1240_search, IDENTICAL, FORMAT, "Find a first word that equals the key, and read" },
	{ 006, "search-file-1", u1240_search, WITHIN_FILE, FORMAT, "Type I search that stops at a tape mark" },
	{ 007, "search-file-2", u1240_search, WITHIN_FILE | IDENTICAL, FORMAT, "Type II search that stops at a tape mark" },
	{ 010, "write", u1240_write, WRITES, FORMAT, "Write one record; stop at a parity error" },
	{ 011, "write-xirg", u1240_write, WRITES | EXTENDED_GAP, FORMAT, "The same after a gap of 3.5 inches" },
	{ 012, "write-ignore", u1240_write, WRITES | IGNORES_ERRORS, FORMAT, "Write one record, errors and all" },
	{ 013, "write-xirg-ignore", u1240_write, WRITES | EXTENDED_GAP | IGNORES_ERRORS, FORMAT, "The same after a gap of 3.5 inches" },
	{ 014, "write-mark", u1240_write_mark, WRITES, WITH_ID, "Write a tape mark" },
	{ 015, "write-mark-xirg", u1240_write_mark, WRITES | EXTENDED_GAP, WITH_ID, "The same after a gap of 3.5 inches" },
	{ 020, "backspace", u1240_backspace, REVERSE, FORMAT, "Move back one record, checking its parity" },
	{ 021, "backspace", u1240_backspace, REVERSE, FORMAT, "The same as 20" },
	{ 022, "backspace-read", u1240_backspace, REVERSE | THEN_READS, FORMAT, "Move back one record and read it" },
	{ 023, "backspace-file", u1240_space_file, REVERSE, FORMAT, "Move back over the previous tape mark" },
	{ 024, "backsearch-1", u1240_search, REVERSE, FORMAT, "Type I search, backward" },
	{ 025, "backsearch-2", u1240_search, REVERSE | IDENTICAL, FORMAT, "Type II search, backward" },
	{ 026, "backsearch-file-1", u1240_search, REVERSE | WITHIN_FILE, FORMAT, "Type I search, backward to a tape mark" },
	{ 027, "backsearch-file-2", u1240_search, REVERSE | WITHIN_FILE | IDENTICAL, FORMAT, "Type II search, backward to a tape mark" },
	{ 030, "rewind", u1240_rewind, REWINDS, "[unit=N]", "Start for the load point; at it, say so" },
	{ 031, "rewind-clear", u1240_rewind, REWINDS | CLEARS_WRITE_ENABLE, "[unit=N]", "Rewind, and clear write enable" },
	{ 032, "rewind", u1240_rewind, REWINDS, "[unit=N]", "The same as 30" },
	{ 033, "rewind-clear", u1240_rewind, REWINDS | CLEARS_WRITE_ENABLE, "[unit=N]", "The same as 31" },
	{ 034, "rewind-read", u1240_rewind, REWIND_READ, FORMAT, "Rewind, and read the first record" },
	{ 035, "rewind-read-clear", u1240_rewind, REWIND_READ | CLEARS_WRITE_ENABLE, FORMAT, "The same, and clear write enable" },
	{ 036, "rewind-read", u1240_rewind, REWIND_READ, FORMAT, "The same as 34" },
	{ 037, "rewind-read-clear", u1240_rewind, REWIND_READ | CLEARS_WRITE_ENABLE, FORMAT, "The same as 35" },
	{ 0 },
};
/* clang-format on */

/* What a program that knew its tape would ask for. */
static struct format default_format(struct machine *machine, const struct function *function,
				    struct unit *unit)
{
	const struct channel *channel = &machine->channel;
	const unsigned widest = WIDEST_MODULUS - state_of(machine)->computer_shortfall;
	const struct reel *reel = unit ? unit->transport.reel : NULL;
	struct format format = { .modulus = widest, .odd = true, .high = true };

	if (reel) {
		const size_t here = function->flags & REWINDS ? 0 : unit->transport.place.entry;

		format = u1240_format_for(unit,
					  function->flags & WRITES
						  ? NO_ENTRY
						  : here - (here > 0 && function->flags & REVERSE));
	}
	if (function->handler == u1240_write && reel && !reel->settings.modulus &&
	    channel->output_form == FORM_BIN)
		format.modulus = u1240_modulus_fitting(channel->output.size, widest);
	if (function->handler == u1240_write_mark)
		format = mark_format(format);
	return format;
}

static struct format read_format(struct command *command, const struct function *function,
				 struct format format)
{
	const char *density = command_value(command, "density");
	struct error error;
	unsigned choice = format.high;

	format.modulus = (unsigned)command_number(command, "modulus", NARROWEST_MODULUS,
						  WIDEST_MODULUS, format.modulus);
	format.octal = command_choice(command, "character", "bioctal|octal", format.octal);
	format.odd = command_choice(command, "parity", "even|odd", format.odd);
	if (density && !choose("density", density, "low|high|200|556", &choice, &error))
		command_mistake(command, "%s", error.text);
	format.high = choice & 1;
	if (function->flags & SELECTIVE || function->handler == u1240_write_mark)
		format.id = (unsigned)command_octal(command, "id", ID_FIELD, format.id);
	return format;
}

static bool assemble(struct machine *machine, const struct function *function,
		     struct command *command, struct error *error)
{
	const uint64_t number = command_number(command, "unit", 1, UNITS, 0);
	const uint64_t address = number ? u1240_address_word(&machine->units[number - 1])
					: state_of(machine)->address;
	struct unit *unit = u1240_selected(machine, (unsigned)address, NULL);
	struct format format = { .modulus = NARROWEST_MODULUS };

	if ((function->flags & REWIND_READ) != REWINDS)
		format = read_format(command, function, default_format(machine, function, unit));
	if (!command_done(command, error))
		return false;
	if (number)
		machine_issue(machine, address);
	machine_issue(machine, u1240_instruction(function->code, format));
	return true;
}

static bool select_transport(struct machine *machine, struct command *command, struct error *error)
{
	const struct unit *unit = machine_unit_argument(machine, command);

	if (!command_done(command, error))
		return false;
	machine_issue(machine, u1240_address_word(unit));
	return true;
}

static bool master_clear(struct machine *machine, struct command *command, struct error *error)
{
	if (!command_done(command, error))
		return false;
	machine_issue(machine, MASTER_CLEAR);
	return true;
}

static bool acknowledge(struct machine *machine, struct command *command, struct error *error)
{
	const char *manner = command_word(command);
	unsigned by_hand = state_of(machine)->acknowledge_by_hand;

	if (!command_done(command, error) ||
	    (manner && !choose("ack", manner, "auto|manual", &by_hand, error)))
		return false;
	state_of(machine)->acknowledge_by_hand = by_hand;
	state_of(machine)->interrupt_pending = false;
	return true;
}

static bool set_latency(struct machine *machine, struct command *command, struct error *error)
{
	return latency_command(machine, command, &state_of(machine)->prompt_words, error);
}

static const struct directive directives[] = {
	{ "select", select_transport, "unit=N", "The address word for a cabinet and transport",
	  .issues_functions = true },
	{ "master-clear", master_clear, "", "The function word that stops all but a rewind",
	  .issues_functions = true },
	{ "ack", acknowledge, "[auto|manual]",
	  "Acknowledge the interrupt, and choose who does so from now on",
	  .issues_functions = false },
	{ "latency", set_latency, LATENCY_ARGUMENTS, LATENCY_SUMMARY, .issues_functions = false },
	{ 0 },
};

static void power_off(struct machine *machine)
{
	buffer_free(&hardware_of(machine)->assembled);
	buffer_free(&hardware_of(machine)->frames);
	buffer_free(&hardware_of(machine)->passing);
	buffer_free(&hardware_of(machine)->listing);
}

static void reel_changed(struct unit *unit, bool same_reel)
{
	struct state_1240 *state = state_of(unit->machine);
	const struct reel *reel = unit->transport.reel;

	if (!same_reel || reel->settings.density)
		u1240_select_density(unit, !reel || reel->settings.density != LOW_DENSITY);
	if (same_reel)
		return;
	state->write_disabled[unit->index] = false;
	if (state->printing == unit)
		state->printing = NULL;
}

static void show_status(const struct machine *machine, struct buffer *out)
{
	const struct state_1240 *state = state_of(machine);

	buffer_printf(out, "address=%02o\n", state->address);
	buffer_put_pair(out, "interrupt", state->interrupt_pending ? "pending" : "none");
	if (state->printing)
		buffer_put_pair(out, "printer", hardware_of(machine)->printer_stop);
}

const struct controller univac1240_controller = {
	.name = "univac1240",
	.unit_count = UNITS,
	.code_digits = 2,
	.word_digits = 6,
	.status_digits = 10,
	.native_code = "fieldata",
	.usual_lrecl = 120,
	.usual_blksize = 120,
	.binary_blksize = 7200,
	.state_size = sizeof(struct state_1240),
	.hardware_size = sizeof(struct hardware_1240),
	.repertoire = repertoire,
	.directives = directives,
	.switches = u1240_switches,
	.reports = u1240_reports,
	.power_off = power_off,
	.clear = u1240_clear,
	.reel_changed = reel_changed,
	.issue = u1240_issue,
	.assemble = assemble,
	.explain = u1240_explain,
	.show_status = show_status,
	.driver = &u1240_driver,
};
