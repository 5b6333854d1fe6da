/* The repertoire, its mnemonics, and the panel. */
#include "engine/univac1107/univac1107.h"

#include <errno.h>

#include "engine/host/latency.h"
#include "engine/host/uniservo.h"
#include "engine/univac1107/driver.h"
#include "engine/univac1107/functions.h"
#include "formats/base/unicode.h"

#define UNIT "unit=N [interrupt=yes|no]"
#define GAIN "unit=N [gain=normal|low|high] [interrupt=yes|no]"

/* Every function has two codes: the first without an interrupt, and 10 more with one. */
#define BOTH(code, name, handler, flags, arguments, summary)                                       \
	{ code, name, handler, flags, arguments, summary },                                        \
	{                                                                                          \
		(code) + WITH_INTERRUPT, name, handler, flags, arguments,                          \
			summary ", then interrupt"                                                 \
	}

#define AT_EACH_GAIN(code, name, flags, summary)                                                   \
	BOTH((code) + NORMAL_GAIN, name, u1107_read, flags, GAIN, summary " at normal gain"),      \
		BOTH((code) + LOW_GAIN, name, u1107_read, flags, GAIN, summary " at low gain"),    \
		BOTH((code) + HIGH_GAIN, name, u1107_read, flags, GAIN, summary " at high gain")

static const struct function repertoire[] = {
	BOTH(WRITE_HIGH_DENSITY, "write", u1107_write, WRITES, UNIT " [density=250|125]",
	     "Write a block at 25 KC"),
	BOTH(WRITE_LOW_DENSITY, "write", u1107_write, WRITES, UNIT " [density=250|125]",
	     "Write a block at 12.5 KC"),
	BOTH(REWIND, "rewind", u1107_rewind, 0, UNIT, "Start rewinding"),
	BOTH(REWIND_INTERLOCK, "rewind-interlock", u1107_rewind, 0, UNIT,
	     "Start rewinding, and lock the unit out"),
	BOTH(TERMINATE, "terminate", u1107_terminate, ANY_TIME | NO_UNIT, "[interrupt=yes|no]",
	     "End the function in progress"),
	BOTH(BOOTSTRAP, "bootstrap", u1107_bootstrap, ANY_TIME | NO_UNIT, "[interrupt=yes|no]",
	     "Rewind the bootstrap unit and read a block"),
	AT_EACH_GAIN(READ, "read", READS, "Read a block"),
	AT_EACH_GAIN(READ + READING_BACKWARD, "read-backward", READS, "Read a block backward"),
	AT_EACH_GAIN(SEARCH, "search", READS | SEARCHES,
		     "Find the block that starts with the next word written, and read it"),
	AT_EACH_GAIN(SEARCH + READING_BACKWARD, "search-backward", READS | SEARCHES,
		     "Search and read backward"),
	{ 0 },
};

static bool assemble(struct machine *machine, const struct function *function,
		     struct command *command, struct error *error)
{
	const struct unit *unit =
		function->flags & NO_UNIT ? NULL : machine_unit_argument(machine, command);
	unsigned code =
		function->code + (command_flag(command, "interrupt", true) ? WITH_INTERRUPT : 0U);

	if (function->flags & READS)
		code = code - NORMAL_GAIN + LOW_GAIN +
		       command_choice(command, "gain", "low|normal|high", 1);
	if (function->flags & WRITES && unit) {
		const struct reel *reel = unit->transport.reel;

		code -= command_choice(command, "density", "250|125|high|low",
				       reel && reel->settings.density == LOW_DENSITY) &
			1;
	}
	if (!command_done(command, error))
		return false;
	if (state_of(machine)->awaits_identifier && !(function->flags & ANY_TIME))
		return FAIL(
			error, EBUSY,
			"a search awaits its identifier: write that word in octal, or 'terminate'");
	/* By its name, a function cannot be mistaken for an identifier. */
	if (state_of(machine)->awaits_identifier)
		u1107_clear(machine);
	machine_issue(machine, function_word(code, unit));
	return true;
}

/* The unit for a sequence that the driver supplies, or NULL. */
static struct unit *sequence_unit(struct machine *machine, struct command *command,
				  struct error *error)
{
	struct unit *unit = machine_unit_argument(machine, command);

	if (!command_done(command, error))
		return NULL;
	if (!state_of(machine)->function)
		return unit;
	error_set(error, EBUSY, "a function is in progress");
	return NULL;
}

static bool backspace(struct machine *machine, struct command *command, struct error *error)
{
	const struct unit *unit = sequence_unit(machine, command, error);

	if (!unit)
		return false;
	machine->channel.discard = true;
	machine_perform(
		machine,
		function_word(READ + READING_BACKWARD + NORMAL_GAIN + WITH_INTERRUPT, unit));
	machine->channel.discard = false;
	return true;
}

/* Reads, keeping nothing, until the tape is blank. */
static bool space_file(struct machine *machine, struct command *command, struct error *error)
{
	struct unit *unit = sequence_unit(machine, command, error);

	if (!unit)
		return false;

	const uint64_t word = function_word(READ + NORMAL_GAIN + WITH_INTERRUPT, unit);
	struct place before;

	machine->channel.discard = true;
	do
		before = unit->transport.place;
	while (machine_perform(machine, word) == 0);
	machine->channel.discard = false;
	/* Passing a blank stretch is what was asked for. Finding no end to it is not. */
	if (state_of(machine)->status == END_OF_FILE &&
	    (before.entry != unit->transport.place.entry ||
	     before.past_gap != unit->transport.place.past_gap))
		machine->outcome_errno = 0;
	return true;
}

static bool write_mark(struct machine *machine, struct command *command, struct error *error)
{
	struct unit *unit = sequence_unit(machine, command, error);

	if (unit)
		u1107_driver.write_mark(unit);
	return unit != NULL;
}

static bool set_latency(struct machine *machine, struct command *command, struct error *error)
{
	return latency_command(machine, command, &state_of(machine)->prompt_words, error);
}

static const struct directive directives[] = {
	{ "backspace", backspace, "unit=N", "Read a block backward, keeping nothing",
	  .issues_functions = true },
	{ "space-file", space_file, "unit=N", "Read, keeping nothing, until past a blank stretch",
	  .issues_functions = true },
	{ "write-mark", write_mark, "unit=N", "Leave a blank stretch, the end of a file",
	  .issues_functions = true },
	{ "latency", set_latency, LATENCY_ARGUMENTS, LATENCY_SUMMARY, .issues_functions = false },
	{ 0 },
};

static bool set_bootstrap(struct unit *unit, unsigned value, struct error *error)
{
	struct state_1107 *state = state_of(unit->machine);

	(void)error;
	if (value || state->boot_unit == unit->index)
		state->boot_unit = value ? unit->index : 0;
	return true;
}

static unsigned get_bootstrap(const struct unit *unit)
{
	return state_of(unit->machine)->boot_unit == unit->index;
}

static const struct panel_switch switches[] = {
	{ "interlock", "no|yes", .set = uniservo_set_interlock, .get = uniservo_interlock },
	{ "bootstrap", "no|yes", .set = set_bootstrap, .get = get_bootstrap },
	{ 0 },
};

static void power_off(struct machine *machine)
{
	buffer_free(&((struct hardware_1107 *)machine->hardware)->reversed);
}

static void reel_changed(struct unit *unit, bool same_reel)
{
	const uint32_t density = unit->transport.reel ? unit->transport.reel->settings.density : 0;

	if (density || !same_reel)
		u1107_set_density(unit, density ? density : HIGH_DENSITY);
}

static void explain(uint64_t word, uint64_t status, struct buffer *out)
{
	static const char *const meanings[] = {
		[SEQUENCE_ERROR] = "sequence error",
		[SYNCHRONIZER_COUNT_ERROR] = "character count error in the synchronizer",
		[END_OF_FILE] = "end of file",
		[NORMAL_COMPLETION] = "normal completion",
		[END_OF_TAPE] = "end of tape",
		[ILLEGAL_FUNCTION] = "illegal function code",
		[SELECT_ERROR] = "tape unit select error",
		[PARITY_ERROR] = "parity error",
		[CONTROL_COUNT_ERROR] = "character count error in the control unit",
		[INTERLOCK_ERROR] = "interlock error",
	};

	(void)word;
	buffer_puts(out, meanings[status >> CODE_SHIFT]);
}

static void show_status(const struct machine *machine, struct buffer *out)
{
	const struct state_1107 *state = state_of(machine);

	buffer_put_flag(out, "awaits_identifier", state->awaits_identifier);
	if (state->bad_spot_word)
		buffer_printf(out, "bad_spot='word %zu, three characters before and three after'\n",
			      state->bad_spot_word);
	else
		buffer_put_pair(out, "bad_spot", "");
}

const struct controller univac1107_controller = {
	.name = "univac1107",
	.unit_count = UNITS,
	.code_digits = 2,
	.word_digits = 12,
	.status_digits = 12,
	.native_code = "fieldata",
	.usual_lrecl = 84,
	.usual_blksize = 84,
	.binary_blksize = 7200,
	.odd_parity_only = true,
	.state_size = sizeof(struct state_1107),
	.hardware_size = sizeof(struct hardware_1107),
	.repertoire = repertoire,
	.directives = directives,
	.switches = switches,
	.reports = (const struct report[]){ { 0 } },
	.power_off = power_off,
	.clear = u1107_clear,
	.reel_changed = reel_changed,
	.issue = u1107_issue,
	.assemble = assemble,
	.explain = explain,
	.show_status = show_status,
	.driver = &u1107_driver,
};
