/* The repertoire of Tables 2-4 and 2-5, and its mnemonics. */
#include "engine/mts500/mts500.h"

#include <inttypes.h>

#include "engine/mts500/console.h"
#include "engine/mts500/counters.h"
#include "engine/mts500/device.h"
#include "engine/mts500/dispatch.h"
#include "engine/mts500/driver.h"
#include "engine/mts500/interrupts.h"
#include "engine/mts500/microcode.h"
#include "engine/mts500/motion.h"
#include "engine/mts500/operator.h"
#include "engine/mts500/special.h"
#include "engine/mts500/transfer.h"
#include "engine/mts500/unit.h"
#include "formats/base/unicode.h"

#define UNIT		 "unit=N"
#define READ_ARGUMENTS	 "unit=N [retry=yes|no] [threshold=normal|low]"
#define WRITE_ARGUMENTS	 "unit=N [character=OCTAL]"
#define MEMORY_ARGUMENTS "[address=OCTAL count=N]"
#define CONTROL		 (TO_CONTROL | SPECIAL)
#define SETS_UP		 (CONTROL | FIRST_OF_TWO)

/* clang-format off */
static const struct function repertoire[] = {
	{ 000, "request-status", mts_request_status, TO_EITHER, "[unit=N]", "Repeat the status of the unit's last activity" },
	{ 040, "reset-status", mts_reset_status, TO_EITHER, "[unit=N]", "Forget that status" },
	{ 050, "request-device-status", mts_request_device_status, ANY_STATE | GIVES_DATA, UNIT, "Deliver the unit's five status bytes" },
	{ 051, "reset-device-status", mts_reset_device_status, ANY_STATE, UNIT, "Reset those of their bits that latch" },
	{ 057, "survey-devices", mts_survey, TO_CONTROL | GIVES_DATA, "", "Deliver two bytes about each unit" },
	{ 026, "read-control-register", mts_read_counters, ANY_STATE | GIVES_DATA, UNIT, "Deliver the unit's seven counters" },
	{ 016, "write-control-register", mts_write_counters, ANY_STATE | TAKES_DATA, UNIT, "Load those counters" },
	{ 062, "set-file-protect", mts_protect, 0, UNIT, "Forbid writing, ring or no ring" },
	{ 063, "set-file-permit", mts_permit, 0, UNIT, "Allow writing again if the ring is in" },
	{ 070, "rewind", mts_rewind, 0, UNIT, "Rewind to BOT" },
	{ 075, "tape-load", mts_tape_load, ANY_STATE, UNIT, "Thread an unloaded reel and go to BOT" },
	{ 072, "rewind-unload", mts_unload, 0, UNIT, "Wind the tape back onto its reel" },
	{ 066, "reserve-device", mts_reserve, ANY_STATE, UNIT, "Keep the unit for this channel" },
	{ 067, "release-device", mts_release, ANY_STATE, UNIT, "End that reservation" },
	{ 064, "set-200", mts_set_density, 0, UNIT, "Select 200 bpi NRZI" },
	{ 061, "set-556", mts_set_density, 0, UNIT, "Select 556 bpi NRZI" },
	{ 043, "set-556", mts_set_density, 0, UNIT, "The same as 61" },
	{ 060, "set-800", mts_set_density, 0, UNIT, "Select 800 bpi NRZI" },
	{ 042, "set-800", mts_set_density, 0, UNIT, "The same as 60" },
	{ 065, "set-1600", mts_set_density, 0, UNIT, "Select 1600 bpi PE, at BOT" },
	{ 044, "space-record", mts_space_record, FORWARD_READ, "unit=N [count=1..64]", "Move forward over records; stop after a mark" },
	{ 045, "space-file", mts_space_file, FORWARD_READ, UNIT, "Move past the next mark" },
	{ 046, "backspace", mts_space_record, BACKSPACES, "unit=N [count=1..64]", "Move back over records; stop before a mark" },
	{ 047, "backspace-file", mts_space_file, BACKSPACES, UNIT, "Move back over the previous mark" },
	{ 054, "erase", mts_erase, WRITES, UNIT, "Erase 8.5 inches" },
	{ 055, "write-mark", mts_write_mark, WRITES, UNIT, "Write an end-of-file record" },
	{ 005, "read-binary", mts_read, READS_RECORD | MODE_BINARY, READ_ARGUMENTS, "Read a record as a stream of bits" },
	{ 007, "reread-binary", mts_read, READS_RECORD | MODE_BINARY | REREAD, READ_ARGUMENTS, "The same at low threshold" },
	{ 015, "write-binary", mts_write, WRITES_RECORD | MODE_BINARY, WRITE_ARGUMENTS, "Write a record as a stream of bits" },
	{ 003, "read-nine", mts_read, READS_RECORD | MODE_NINE, READ_ARGUMENTS, "Read a frame into each nine-bit byte" },
	{ 013, "write-nine", mts_write, WRITES_RECORD | MODE_NINE, WRITE_ARGUMENTS, "Write a frame from each nine-bit byte" },
	{ 004, "read-bcd", mts_read, READS_RECORD | MODE_BCD, READ_ARGUMENTS, "Read even-parity BCD as six-bit code" },
	{ 006, "reread-bcd", mts_read, READS_RECORD | MODE_BCD | REREAD, READ_ARGUMENTS, "The same at low threshold" },
	{ 014, "write-bcd", mts_write, WRITES_RECORD | MODE_BCD, WRITE_ARGUMENTS, "Write six-bit code as even-parity BCD" },
	{ 024, "read-ebcdic", mts_read, READS_RECORD | MODE_EBCDIC, READ_ARGUMENTS, "Read EBCDIC as six-bit code" },
	{ 034, "write-ebcdic", mts_write, WRITES_RECORD | MODE_EBCDIC, WRITE_ARGUMENTS, "Write six-bit code as EBCDIC" },
	{ 027, "read-ascii", mts_read, READS_RECORD | MODE_ASCII, READ_ARGUMENTS, "Read ASCII as six-bit code" },
	{ 037, "write-ascii", mts_write, WRITES_RECORD | MODE_ASCII, WRITE_ARGUMENTS, "Write six-bit code as ASCII" },
	{ 025, "read-ascii-ebcdic", mts_read, READS_RECORD | MODE_ASCII_EBCDIC, READ_ARGUMENTS, "Read EBCDIC as ASCII" },
	{ 035, "write-ascii-ebcdic", mts_write, WRITES_RECORD | MODE_ASCII_EBCDIC, WRITE_ARGUMENTS, "Write ASCII as EBCDIC" },
	{ 031, "diagnostic-mode", mts_diagnostic, ANY_STATE | TAKES_DATA, UNIT, "Hand the unit diagnostic commands" },
	{ 010, "control-store-overlay", mts_overlay, TO_CONTROL | TAKES_DATA | MICROCODE, "", "Load the control store, and check its sum" },
	{ 011, "main-memory-overlay", mts_overlay, TO_CONTROL | TAKES_DATA, "", "Load main memory from word 0, likewise" },

	{ 000, "suspend-controller", mts_suspend, CONTROL, "", "Special: shut the other channel out" },
	{ 020, "release-controller", mts_release_control, CONTROL | NEEDS_SUSPEND, "", "Special: let it in again" },
	{ 006, "initiate-read", mts_initiate_read, CONTROL | SECOND_OF_TWO, "", "Special: second word of a read of memory or a lock byte" },
	{ 016, "initiate-write", mts_initiate_write, CONTROL | SECOND_OF_TWO, "", "Special: second word of a write to memory" },
	{ 002, "read-memory-ascii", mts_address_memory, SETS_UP, MEMORY_ARGUMENTS, "Special: read main memory, four bytes to a word" },
	{ 012, "write-memory-ascii", mts_address_memory, SETS_UP | WRITES | NEEDS_SUSPEND, MEMORY_ARGUMENTS, "Special: write main memory, four bytes to a word" },
	{ 022, "read-memory-binary", mts_address_memory, SETS_UP | PACKED, MEMORY_ARGUMENTS, "Special: read main memory, packed" },
	{ 032, "write-memory-binary", mts_address_memory, SETS_UP | WRITES | NEEDS_SUSPEND | PACKED, MEMORY_ARGUMENTS, "Special: write main memory, packed" },
	{ 010, "write-control-store", mts_address_memory, SETS_UP | WRITES | NEEDS_SUSPEND | MICROCODE, MEMORY_ARGUMENTS, "Special: write part of the control store, and check its sum" },
	{ 004, "read-lock-byte", mts_address_lock, SETS_UP, "lock=0..15", "Special: name a lock byte to be read" },
	{ 014, "write-lock-byte", mts_write_lock, CONTROL, "lock=0..15 [value=OCTAL]", "Special: set a lock byte" },
	{ 034, "conditional-write-lock-byte", mts_write_lock, CONTROL, "lock=0..15 [value=OCTAL]", "Special: set a lock byte if it is zero" },
	{ 0 },
};
/* clang-format on */

static unsigned read_channel_instruction(struct command *command)
{
	const bool retry = command_flag(command, "retry", true);
	const unsigned low = command_choice(command, "threshold", "normal|low", 0);

	if (retry && !low)
		return CHANNEL_RECORD;
	return CHANNEL_READ | (retry ? READ_RETRY : 0U) | (low ? READ_LOW_THRESHOLD : 0U);
}

/* Arguments that the hardware takes as data. */
static struct parameters read_parameters(const struct function *function, struct command *command)
{
	if (function->handler == mts_write_lock && command_value(command, "value"))
		return (struct parameters){ .bytes = { (uint8_t)command_octal(command, "value",
									      UINT8_MAX, 0) },
					    .count = 1 };
	if (function->handler != mts_address_memory ||
	    (!command_value(command, "address") && !command_value(command, "count")))
		return (struct parameters){ 0 };

	const uint64_t address = command_octal(command, "address", UINT16_MAX, 0);
	const uint64_t count = command_number(command, "count", 0, UINT16_MAX, 1);

	return (struct parameters){
		.bytes = { (uint8_t)(address >> 8), (uint8_t)address, (uint8_t)(count >> 8),
			   (uint8_t)count },
		.count = 4,
	};
}

static struct idcw read_idcw(struct machine *machine, const struct function *function,
			     struct command *command)
{
	struct idcw idcw = { .operation = function->code,
			     .continues = function->flags & FIRST_OF_TWO };

	if (function->flags & TO_EITHER)
		idcw.device = (unsigned)command_number(command, "unit", 0, machine->unit_count, 0);
	else if (!(function->flags & TO_CONTROL))
		idcw.device = machine_unit_argument(machine, command)->index + 1;
	if (function->flags & SPECIAL) {
		idcw.channel = CHANNEL_SPECIAL;
	} else if (function->handler == mts_read) {
		idcw.channel = read_channel_instruction(command);
	} else if (function->handler == mts_write && command_value(command, "character")) {
		idcw.channel = CHANNEL_CHARACTER;
		idcw.tally = (unsigned)command_octal(command, "character", 077, 0);
	} else if (!(function->flags & (GIVES_DATA | TAKES_DATA))) {
		idcw.channel = CHANNEL_NO_DATA;
		idcw.tally = 1;
	}
	if (function->handler == mts_space_record)
		idcw.tally =
			(unsigned)command_number(command, "count", 1, MOST_TALLY, 1) % MOST_TALLY;
	if (function->handler == mts_address_lock || function->handler == mts_write_lock)
		idcw.tally = (unsigned)command_number(command, "lock", 0, 077, 0);
	return idcw;
}

static bool assemble(struct machine *machine, const struct function *function,
		     struct command *command, struct error *error)
{
	const struct parameters parameters = read_parameters(function, command);
	const struct idcw idcw = read_idcw(machine, function, command);

	if (!command_done(command, error))
		return false;
	mts_state(machine)->parameters = parameters;
	machine_issue(machine, mts_word(idcw));
	mts_state(machine)->parameters.count = 0;
	return true;
}

static bool transfer(struct machine *machine, struct command *command, struct error *error)
{
	const struct unit *unit = machine_unit_argument(machine, command);
	const struct reel *reel = unit->transport.reel;
	const bool writing = command_is(command, "write");
	const enum parity parity =
		reel ? reel_parity(reel, writing ? NO_ENTRY : unit->transport.place.entry)
		     : PARITY_ODD;
	const unsigned operation =
		mts_read_operation(unit, parity) + (writing ? OP_WRITE_FORM : 0U);

	return assemble(machine, repertoire_find(repertoire, operation), command, error);
}

static bool choose_channel(struct machine *machine, struct command *command, struct error *error)
{
	const char *number = command_word(command);
	const uint64_t port =
		command_decimal(command, "the channel", number ? number : "", 1, 8, 1);

	if (!command_done(command, error))
		return false;
	machine->port = (unsigned)port;
	return true;
}

static bool limit_input(struct machine *machine, struct command *command, struct error *error)
{
	const uint64_t words = command_number(command, "words", 1, MOST_DCW_WORDS, 0);

	if (!words)
		command_mistake(command, "say how many, with words=N");
	if (!command_done(command, error) || !mts_channel_exists(machine, error))
		return false;
	mts_channel(machine)->dcw_words = (unsigned)words;
	return true;
}

static bool clear_special(struct machine *machine, struct command *command, struct error *error)
{
	if (!command_done(command, error))
		return false;
	mts_state(machine)->special_count = 0;
	return true;
}

static const struct directive directives[] = {
	{ "read", transfer, READ_ARGUMENTS, "The read that the reel's mode and parity call for",
	  .issues_functions = true },
	{ "write", transfer, WRITE_ARGUMENTS, "The write that the reel's mode and parity call for",
	  .issues_functions = true },
	{ "channel", choose_channel, "N",
	  "Send this descriptor's later lines by channel N, from 1 to 4",
	  .issues_functions = false },
	{ "dcw", limit_input, "words=1..4096", "Take no more than this of the channel's next input",
	  .issues_functions = false },
	{ "latency", machine_set_latency, "TIME", "Set how long the computer takes over each word",
	  .issues_functions = false },
	{ "clear-special", clear_special, "", "Empty the queue of special status words",
	  .issues_functions = false },
	{ 0 },
};

static const struct report reports[] = {
	{ "special", .show = mts_show_special },
	{ "console", .show = mts_show_console },
	{ "counters", .show = mts_show_control_counters },
	{ "counters", .per_unit = true, .show = mts_show_unit_counters },
	{ 0 },
};

static void power_on(struct machine *machine)
{
	enum { NINE_TRACK_UNITS = 12 };

	for (unsigned i = 0; i < UNITS; i++)
		mts_fit_unit(&machine->units[i], i < NINE_TRACK_UNITS ? MTH505 : MTH504);
	mts_state(machine)->initialized = true;
}

static void power_off(struct machine *machine)
{
	buffer_free(&mts_hardware(machine)->control_store);
	buffer_free(&mts_hardware(machine)->diagnostic);
	buffer_free(&mts_hardware(machine)->scratch);
}

static void show_status(const struct machine *machine, struct buffer *out)
{
	const struct mts_state *state = mts_state(machine);

	buffer_printf(out, "status2=%012" PRIo64 "\n", mts_second_status_word(&state->last));
	buffer_printf(out, "major=%02o\nsubstatus=%02o\n", state->last.status >> 6 & 017,
		      state->last.status & SUBSTATUS);
	buffer_put_count(out, "residue", state->last.residue);
	buffer_put_count(out, "tries", state->last.tries);
	buffer_put_count(out, "suspended_by", state->suspended_by);
	buffer_put_count(out, "special", state->special_count);
	buffer_put_count(out, "dropped", state->last.words_dropped);
}

const struct controller mts500_controller = {
	.name = "mts500",
	.unit_count = UNITS,
	.code_digits = 2,
	.word_digits = 12,
	.status_digits = 12,
	.native_code = "gbcd",
	.usual_lrecl = 84,
	.usual_blksize = 84,
	.binary_blksize = 7200,
	.writes_any_length = true,
	.state_size = sizeof(struct mts_state),
	.hardware_size = sizeof(struct mts_hardware),
	.repertoire = repertoire,
	.directives = directives,
	.switches = mts_switches,
	.reports = reports,
	.power_on = power_on,
	.power_off = power_off,
	.clear = mts_initialize,
	.reel_changed = mts_reel_changed,
	.issue = mts_issue,
	.assemble = assemble,
	.explain = mts_explain,
	.show_status = show_status,
	.driver = &mts_driver,
};
