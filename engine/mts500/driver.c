#include "engine/mts500/driver.h"

#include <errno.h>

#include "engine/host/spacing.h"
#include "engine/mts500/console.h"
#include "engine/mts500/translate.h"
#include "engine/mts500/unit.h"

enum { WRITE_TRIES = 3 };

static uint64_t motion_word(const struct unit *unit, unsigned operation)
{
	return mts_word((struct idcw){ .operation = operation,
				       .device = unit->index + 1,
				       .channel = CHANNEL_NO_DATA,
				       .tally = 1 });
}

unsigned mts_read_operation(const struct unit *unit, enum parity parity)
{
	static const uint8_t operations[] = {
		[MODE_BINARY] = 005, [MODE_NINE] = 003,	 [MODE_BCD] = 004,
		[MODE_EBCDIC] = 024, [MODE_ASCII] = 027, [MODE_ASCII_EBCDIC] = 025,
	};
	const enum mode mode =
		unit->transport.reel ? unit->transport.reel->settings.mode : MODE_AUTO;

	/* Only the BCD instructions take even parity. */
	return operations[mode != MODE_AUTO	  ? mode
			  : parity == PARITY_EVEN ? MODE_BCD
						  : MODE_BINARY];
}

static bool available(const struct unit *unit, bool writing, struct error *error)
{
	const unsigned reserved_by = mts_unit(unit)->reserved_by;

	if (!mts_is_running(unit->machine, error))
		return false;
	if (mts_state(unit->machine)->suspended_by)
		return FAIL(error, EBUSY, "the control is suspended");
	if (reserved_by && reserved_by != FIRST_CHANNEL)
		return FAIL(error, EBUSY, "the unit is reserved by channel %u", reserved_by);
	if (mts_unit_condition(unit) != READY)
		return FAIL(error, ENOMEDIUM, "the unit is in standby");
	return !writing || !mts_is_protected(unit) ||
	       FAIL(error, EROFS, "the program has set file protect");
}

/* The program may have selected a density that the reel is not recorded at. */
static void prepare(struct unit *unit)
{
	const struct density *density = mts_density(unit, mts_recorded_density(unit));

	if (density)
		mts_select_density(unit, density->bpi);
}

/* A program may have changed from one NRZI density to another as it wrote. */
static void follow_density(struct unit *unit, size_t entry)
{
	const uint32_t recorded = reel_density(unit->transport.reel, entry);
	const struct density *density = recorded ? mts_density(unit, recorded) : NULL;

	if (density && density->bpi != unit->transport.recording.density)
		machine_perform(unit->machine, motion_word(unit, density->operation));
}

static struct manner manner(struct unit *unit, size_t file)
{
	const struct run run = mts_run_for(unit->transport.reel->settings.mode, unit);

	(void)file;
	return (struct manner){
		.shape = run.shape,
		.code = run.code,
		.verbatim = !run.code && (is_nine_track(unit) || run.shape.char_bits == 6),
		.word_frames = is_nine_track(unit) ? 1 : 6,
	};
}

static void approach(struct unit *unit, size_t entry)
{
	const struct spacing spacing = {
		.rewind = motion_word(unit, OP_REWIND),
		.record = { { .word = motion_word(unit, OP_SPACE_RECORD) },
			    { .word = motion_word(unit, OP_BACKSPACE) } },
		.file = { { .word = motion_word(unit, OP_SPACE_FILE) },
			  { .word = motion_word(unit, OP_BACKSPACE_FILE) } },
	};

	space_towards(unit, &spacing, entry);
}

static bool undoes_bcd(const struct unit *unit, enum parity parity)
{
	return parity == PARITY_EVEN && unit->transport.reel->settings.mode == MODE_AUTO;
}

static enum verdict read_record(struct unit *unit, const struct manner *how)
{
	struct machine *machine = unit->machine;
	const size_t entry = unit->transport.place.entry;
	const enum parity parity = reel_parity(unit->transport.reel, entry);
	struct run *input = &machine->channel.input;

	(void)how;
	follow_density(unit, entry);
	machine_perform(machine,
			mts_word((struct idcw){ .operation = mts_read_operation(unit, parity),
						.device = unit->index + 1,
						.channel = CHANNEL_READ | READ_RETRY }));

	unsigned status = mts_state(machine)->last.status;

	if (unit->transport.place.entry == entry || machine->complaint->code)
		return READ_FAILED;
	if (undoes_bcd(unit, parity)) {
		/* The translation is one to one, so the frames can be had back from it. */
		mts_restore_bcd(mts_hardware(machine)->scratch.data, input->chars, input->count);
		input->code = NULL;
		status = status == MPC_CODE_ALERT ? READY : status;
	} else if (mts_state(machine)->last.untranslatable && major_status(status) == END_OF_FILE) {
		machine_complain(machine, EIO, "the translator has no character for the frame");
		return READ_BAD;
	}
	return major_status(status) == READY || major_status(status) == END_OF_FILE ? READ_GOOD
										    : READ_BAD;
}

/* A record that fails its check is erased, and written again further on. */
static bool write_with_retry(struct unit *unit, uint64_t word, const uint8_t *chars, size_t count)
{
	struct machine *machine = unit->machine;

	for (unsigned tries = 1;; tries++) {
		machine->channel.offered = (struct run){ .chars = chars, .count = count };
		mts_unit(unit)->write_check_failed = false;

		const int code = machine_perform(machine, word);

		if (!mts_unit(unit)->write_check_failed || tries == WRITE_TRIES)
			return code == 0 && mts_state(machine)->last.status != READY_ASCII_ALERT;
		machine_perform(machine, motion_word(unit, OP_BACKSPACE));
		if (machine_perform(machine, motion_word(unit, OP_ERASE)))
			return false;
	}
}

static bool write_record(struct unit *unit, const uint8_t *chars, size_t count)
{
	const enum parity parity = reel_parity(unit->transport.reel, NO_ENTRY);
	const uint64_t word = mts_word(
		(struct idcw){ .operation = mts_read_operation(unit, parity) + OP_WRITE_FORM,
			       .device = unit->index + 1 });
	struct buffer memory_code = { 0 };

	if (!undoes_bcd(unit, parity))
		return write_with_retry(unit, word, chars, count);

	bool ok = buffer_resize(&memory_code, count) &&
		  mts_from_tape(MODE_BCD, memory_code.data, chars, count);

	if (ok)
		ok = write_with_retry(unit, word, memory_code.data, count);
	else
		machine_complain(unit->machine, EINVAL,
				 "character 00 cannot be recorded with even parity");
	buffer_free(&memory_code);
	return ok;
}

static bool write_mark(struct unit *unit)
{
	return write_with_retry(unit, motion_word(unit, OP_WRITE_MARK), NULL, 0);
}

const struct driver mts_driver = {
	.available = available,
	.prepare = prepare,
	.manner = manner,
	.approach = approach,
	.read = read_record,
	.write = write_record,
	.write_mark = write_mark,
};
