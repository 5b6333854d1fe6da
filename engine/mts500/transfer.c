#include "engine/mts500/transfer.h"

#include <errno.h>
#include <sys/param.h>

#include "engine/mts500/counters.h"
#include "engine/mts500/recording.h"
#include "engine/mts500/translate.h"
#include "engine/mts500/unit.h"

#define ERASE_NIN MILS(8500)

enum { MOST_TRIES = 64 };

static enum parity parity_for(enum mode mode)
{
	return mode == MODE_BCD ? PARITY_EVEN : PARITY_ODD;
}

static bool computer_falls_behind(const struct unit *unit, const struct run *run)
{
	const struct transport *transport = &unit->transport;
	const uint64_t word_ns = unit->machine->channel.word_ns;

	return word_ns && words_count(run->shape, run->count) > 1 &&
	       word_ns > transport_travel_ns(transport, transport->recording.pitch_nin *
								run->shape.word_bits /
								run->shape.slot_bits);
}

/* If that fails, the order has its status. */
static bool make_room_to_translate(struct machine *machine, const struct run *run)
{
	if (!run->code || buffer_resize(&mts_hardware(machine)->scratch, run->count))
		return true;
	mts_order(machine)->status = MPC_MTH_MALFUNCTION;
	mts_order(machine)->code = machine_complain(machine, ENOMEM, "out of memory");
	return false;
}

/* Reads until the record comes clean or the tries run out. Retries lower the threshold. */
static void read_with_retry(struct machine *machine, const struct function *function,
			    struct passage *passage)
{
	struct order *order = mts_order(machine);
	struct unit *unit = order->unit;
	const unsigned channel = order->idcw.channel;
	const bool steered = is_steered_read(&order->idcw);
	bool low_threshold = function->flags & REREAD || (steered && channel & READ_LOW_THRESHOLD);

	mts_unit(unit)->low_threshold = low_threshold;
	for (order->tries = 1;; order->tries++, low_threshold = true) {
		const struct sense sense =
			mts_sense(unit, parity_for(function->flags & MODE_BITS), low_threshold);

		transport_pass(&unit->transport, FORWARD, &sense, passage);
		order->status = mts_status_of(machine, passage);
		if (passage->met == MET_BLOCK)
			order->status = mts_check_read(unit, &sense, passage);
		if (passage->met != MET_BLOCK || order->status == READY)
			return;
		if (order->tries == 1)
			mts_count(unit, READ_ERRORS);
		if (order->tries == MOST_TRIES || (steered && !(channel & READ_RETRY)))
			return;
		order->elapsed_ns += transport_skip(
			&unit->transport,
			(struct place){ unit->transport.place.entry - 1, .past_gap = true });
	}
}

void mts_read(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	struct unit *unit = order->unit;
	const enum mode mode = function->flags & MODE_BITS;
	struct buffer *scratch = &mts_hardware(machine)->scratch;
	struct run run = mts_run_for(mode, unit);
	struct passage passage;

	read_with_retry(machine, function, &passage);
	if (passage.met != MET_BLOCK) {
		mts_give(machine, &run);
		return;
	}
	mts_count(unit, RECORDS_READ);
	run.chars = passage.chars;
	run.count = passage.count;
	if (run.count == 1 && order->status == READY && !is_phase_encoded(unit))
		order->status = lone_frame_status(run.chars[0]);
	if (order->idcw.channel == CHANNEL_NO_DATA) {
		mts_give(machine, &run);
		return;
	}
	if (!make_room_to_translate(machine, &run))
		return;
	if (run.code) {
		order->untranslatable = !mts_from_tape(mode, scratch->data, run.chars, run.count);
		if (order->untranslatable)
			order->status = mts_prevailing(order->status, MPC_CODE_ALERT);
		run.chars = scratch->data;
	}
	if (computer_falls_behind(unit, &run)) {
		order->status = mts_prevailing(order->status, ALERT_TIMING);
		mts_count(unit, READ_TIMING_ERRORS);
	}
	/* Characters cross the interface in bytes; the substatus counts the spare bits. */
	if (order->status == READY)
		order->status = (unsigned)(-run.count * run.shape.char_bits % 8) << 3;
	mts_give(machine, &run);
}

static void finish_write(struct machine *machine, const struct passage *passage, unsigned status)
{
	struct order *order = mts_order(machine);
	struct unit *unit = order->unit;
	const unsigned trouble = mts_status_of(machine, passage);

	if (passage->met == MET_TROUBLE) {
		order->status = trouble;
		return;
	}

	const unsigned check = mts_check_write(unit, passage);

	order->status = mts_prevailing(status, check);
	mts_unit(unit)->wrote_last = true;
	if (check != READY) {
		mts_unit(unit)->write_check_failed = true;
		mts_count(unit, WRITE_ERRORS);
	}
	/* The driver stands in for the operator too, who would press READY. */
	if (check == ATTENTION_BLANK_ON_WRITE && !machine->driving)
		mts_unit(unit)->readiness = UNIT_STANDBY;
	if (transport_tape_left(&unit->transport) == 0)
		order->status = mts_prevailing(order->status, ALERT_END_OF_TAPE);
}

/* Returns the alert that the translation raises, or READY. */
static unsigned translate_output(struct machine *machine, enum mode mode, struct run *run)
{
	struct buffer *scratch = &mts_hardware(machine)->scratch;

	if (!run->code)
		return READY;

	const bool known = mts_to_tape(mode, scratch->data, run->chars, run->count);

	run->chars = scratch->data;
	if (known)
		return READY;
	return mode == MODE_ASCII_EBCDIC ? READY_ASCII_ALERT : MPC_CODE_ALERT;
}

/* With nine-bit bytes, the tally's digits say where in a word the record ends and starts. */
static void trim_to_positions(struct run *run, unsigned tally)
{
	enum { WORD_BYTES = 4 };
	const size_t end = (tally >> 3) % WORD_BYTES;
	const size_t start = tally % WORD_BYTES;

	if (run->shape.slot_bits != 9 || run->count == 0)
		return;
	if (end && run->count % WORD_BYTES == 0)
		run->count -= WORD_BYTES - end;
	run->chars += MIN(start, run->count);
	run->count -= MIN(start, run->count);
}

/* Returns whether the record is on the tape. */
static bool write_run(struct machine *machine, enum mode mode, struct run run)
{
	struct order *order = mts_order(machine);
	struct unit *unit = order->unit;
	const struct sense sense = mts_sense(unit, parity_for(mode), false);
	struct passage passage;

	if (!make_room_to_translate(machine, &run))
		return false;

	unsigned status = translate_output(machine, mode, &run);

	if (run.count == 0 || computer_falls_behind(unit, &run)) {
		status = mts_prevailing(status, ALERT_TIMING);
		mts_count(unit, WRITE_TIMING_ERRORS);
	}
	if (run.count == 0) {
		order->status = status;
		order->code = machine_complain(
			machine, EINVAL,
			"nothing to write; put it in data.bin, data.oct or data.txt first");
		return false;
	}
	transport_write(&unit->transport, run.chars, run.count, &sense, &passage);
	finish_write(machine, &passage, status);
	if (passage.met == MET_TROUBLE)
		return false;
	order->words = words_count(run.shape, run.count);
	mts_count(unit, RECORDS_WRITTEN);
	return true;
}

void mts_write(struct machine *machine, const struct function *function)
{
	const struct order *order = mts_order(machine);
	const enum mode mode = function->flags & MODE_BITS;
	const uint8_t character = (uint8_t)order->idcw.tally;
	struct run output = mts_run_for(mode, order->unit);

	if (order->idcw.channel == CHANNEL_CHARACTER) {
		output.chars = &character;
		output.count = 1;
		write_run(machine, mode, output);
	} else if (mts_take(machine, &output)) {
		struct run record = output;

		trim_to_positions(&record, order->idcw.tally);
		if (write_run(machine, mode, record))
			channel_consume(machine, &output, output.count);
	}
}

void mts_write_mark(struct machine *machine, const struct function *function)
{
	struct unit *unit = mts_order(machine)->unit;
	const struct sense sense = mts_sense(unit, PARITY_ODD, false);
	struct passage passage;

	(void)function;
	transport_write_mark(&unit->transport, &sense, &passage);
	finish_write(machine, &passage, READY);
}

void mts_erase(struct machine *machine, const struct function *function)
{
	struct passage passage;

	(void)function;
	transport_erase(&mts_order(machine)->unit->transport, ERASE_NIN, &passage);
	finish_write(machine, &passage, READY);
}
