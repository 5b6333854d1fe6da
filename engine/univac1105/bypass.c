#include "engine/univac1105/bypass.h"

#include <errno.h>
#include <sys/param.h>

#include "engine/host/uniservo.h"
#include "engine/univac1105/block.h"
#include "engine/univac1105/faults.h"
#include "engine/univac1105/recording.h"
#include "engine/univac1105/status.h"
#include "formats/base/bounds.h"

struct side *u1105_bypassing(const struct machine *machine, enum motion motion)
{
	for (unsigned i = 0; i < SIDES; i++)
		if (side_at(machine, i)->tcu.motion == motion && side_at(machine, i)->tcu.bypassing)
			return side_at(machine, i);
	return NULL;
}

static void stall_until(struct machine *machine, const struct side *side, uint64_t when_ns)
{
	clock_cancel(&machine->clock, side_number(machine, side));
	clock_wait(machine, MAX(when_ns, machine->clock.now_ns) - machine->clock.now_ns, false);
}

static void miss_word(struct machine *machine, unsigned timer)
{
	struct side *side = side_at(machine, timer);

	u1105_tape_fault(machine, side,
			 side->tcu.motion == READING ? IOB_READ_FAULT : NO_INFORMATION_FAULT);
}

static void set_deadline(struct machine *machine, const struct side *side, uint64_t delay_ns)
{
	static const struct event deadline = { miss_word, u1105_always_awaits };

	clock_schedule(&machine->clock, side_number(machine, side), delay_ns, &deadline);
}

static void expect_block(struct machine *machine, struct side *side, uint64_t delay_ns);

static void end_read(struct machine *machine, struct side *side)
{
	struct state_1105 *state = state_of(machine);
	struct tcu *tcu = &side->tcu;
	const bool stream = tcu->variable && tcu->continuous;

	if (tcu->blank)
		state->ioa = IOA_END_OF_RECORD;
	else if (tcu->variable)
		state->ioa = (stream ? IOA_END_OF_RECORD : IOA_END_OF_BLOCK) |
			     (tcu->lines % WORD_CHARS ? IOA_SPROCKET : 0U) |
			     (tcu->parity_error ? IOA_VARIABLE_PARITY : 0U);
	else
		state->ioa = (tcu->lines != BLOCK_LINES ? IOA_SPROCKET : 0U) |
			     (tcu->parity_error ? IOA_FIXED_PARITY : 0U);
	state->ioa_unread = true;
	tcu->past_first_block = true;
	if (tcu->single || tcu->blank || stream || (!tcu->variable && state->ioa))
		u1105_halt(machine, side);
	else
		expect_block(machine, side, u1105_space_ns(tcu->unit));
}

static void blank_has_passed(struct machine *machine, unsigned timer)
{
	struct side *side = side_at(machine, timer);

	end_read(machine, side);
	u1105_report(machine, &side->tcu.ticket,
		     side->tcu.code    ? side->tcu.code
		     : side->tcu.blank ? ENODATA
				       : 0);
}

/* A word must leave IOB before the next arrives. */
static void await_external_read(struct machine *machine, const struct side *side)
{
	if (passing_block(machine, side)->size - side->tcu.handed_over > WORD_CHARS)
		set_deadline(machine, side, u1105_lines_ns(&side->tcu, (size_t)2 * WORD_CHARS));
}

static void first_word(struct machine *machine, unsigned timer)
{
	static const struct event no_words = { .happen = blank_has_passed };
	struct side *side = side_at(machine, timer);
	struct tcu *tcu = &side->tcu;
	struct buffer *block = passing_block(machine, side);
	const uint64_t data_ns = u1105_gather(machine, side);

	tcu->phase = IN_BLOCK;
	tcu->demanded = false;
	tcu->handed_over = 0;
	tcu->block_ended_ns = machine->clock.now_ns + data_ns;
	state_of(machine)->ioa = 0;
	state_of(machine)->ioa_unread = false;
	if (tcu->direction == BACKWARD) {
		struct buffer forward = *block;

		*block = (struct buffer){ 0 };
		uniservo_reverse_words(block, forward.data, forward.size);
		buffer_free(&forward);
	}
	if (!tcu->variable)
		block->size = MIN(block->size - block->size % WORD_CHARS, BLOCK_LINES);
	if (block->size == 0)
		clock_schedule(&machine->clock, timer, data_ns, &no_words);
	else
		await_external_read(machine, side);
}

/* After a block the program may yet stop the tape, so the next waits to be asked for. */
static bool not_yet_wanted(const struct machine *machine, unsigned timer)
{
	const struct tcu *tcu = &side_at(machine, timer)->tcu;

	return tcu->past_first_block && !tcu->demanded;
}

static void expect_block(struct machine *machine, struct side *side, uint64_t delay_ns)
{
	static const struct event arrival = { first_word, not_yet_wanted };

	side->tcu.phase = STARTING;
	side->tcu.block_ended_ns = machine->clock.now_ns + delay_ns;
	if (side->tcu.motion == READING)
		clock_schedule(&machine->clock, side_number(machine, side), delay_ns, &arrival);
	else
		set_deadline(machine, side, delay_ns);
}

void u1105_bypass_start(struct machine *machine, struct side *side, uint64_t delay_ns)
{
	buffer_clear(passing_block(machine, side));
	state_of(machine)->ioa = 0;
	state_of(machine)->ioa_unread = false;
	expect_block(machine, side, delay_ns);
}

/* Stalls until the block has a word to give, or turns out to have none. */
static bool reach_word(struct machine *machine, struct side *side)
{
	struct tcu *tcu = &side->tcu;

	tcu->demanded = tcu->phase == STARTING;
	while (tcu->motion == READING &&
	       (tcu->demanded ||
		(tcu->phase == IN_BLOCK && passing_block(machine, side)->size == 0)) &&
	       clock_step(machine))
		continue;
	return tcu->motion == READING && tcu->phase == IN_BLOCK;
}

int u1105_bypass_read(struct machine *machine, struct side *side, size_t count)
{
	struct tcu *tcu = &side->tcu;
	const struct buffer *block = passing_block(machine, side);
	const size_t left = reach_word(machine, side) ? block->size - tcu->handed_over : 0;
	const size_t taken = count ? MIN(count * WORD_CHARS, left) : left;
	const size_t words = words_count(SHAPE_SIX_BIT, taken);

	channel_deliver(machine, tcu->unit,
			&(struct run){ .chars = taken ? block->data + tcu->handed_over : NULL,
				       .count = taken,
				       .shape = SHAPE_SIX_BIT });
	if (taken) {
		tcu->handed_over += taken;
		stall_until(machine, side,
			    tcu->block_ended_ns -
				    MIN(tcu->block_ended_ns, u1105_lines_ns(tcu, left - taken)));
	}
	if (taken && tcu->motion == READING && taken == left)
		end_read(machine, side);
	else if (taken && tcu->motion == READING)
		await_external_read(machine, side);
	u1105_note_external(machine, "er", words);
	if (words == 0 || words < count)
		return machine_complain(machine, ENODATA, "the block had %zu words to give", words);
	return 0;
}

int u1105_read_ioa(struct machine *machine)
{
	struct state_1105 *state = state_of(machine);
	struct side *side = u1105_bypassing(machine, READING);

	if (side && !state->ioa_unread)
		reach_word(machine, side);
	state->ioa_unread = false;
	u1105_note_external(machine, "er-ioa", 1);
	if (state->ioa & IOA_ERRORS)
		return machine_complain(machine, EIO, "IOA shows a read error");
	return state->ioa & IOA_END_OF_RECORD
		       ? machine_complain(machine, ENODATA, "IOA shows the end of record")
		       : 0;
}

static void end_write(struct machine *machine, struct side *side)
{
	struct tcu *tcu = &side->tcu;
	struct buffer *block = passing_block(machine, side);

	if (block->failed)
		tcu->code = machine_complain(machine, ENOMEM, "out of memory");
	else if (block->size)
		u1105_record(machine, side, block->data, block->size);
	buffer_clear(block);
	if (tcu->single || tcu->code)
		u1105_halt(machine, side);
	else
		expect_block(machine, side, u1105_space_ns(tcu->unit));
	u1105_report(machine, &tcu->ticket, tcu->code);
}

/* The time that the spaces among a block's first `lines` take. */
static uint64_t blockette_spaces_ns(const struct tcu *tcu, size_t lines)
{
	return lines ? (lines - 1) / BLOCKETTE_LINES * u1105_blockette_space_ns(tcu->unit) : 0;
}

int u1105_bypass_write(struct machine *machine, struct side *side, const uint8_t *chars,
		       size_t count)
{
	struct tcu *tcu = &side->tcu;
	struct buffer *block = passing_block(machine, side);
	size_t done = 0;

	if (block->size + count > MAX_BLOCK)
		return machine_complain(machine, EFBIG, "the block is over the limit of 64 MiB");
	while (done < count && tcu->motion == WRITING) {
		const size_t piece =
			tcu->variable ? count - done : MIN(count - done, BLOCK_LINES - block->size);

		const uint64_t spaces_ns = blockette_spaces_ns(tcu, block->size + piece) -
					   blockette_spaces_ns(tcu, block->size);

		buffer_append(block, chars + done, piece);
		done += piece;
		tcu->phase = IN_BLOCK;
		tcu->block_ended_ns = MAX(tcu->block_ended_ns, machine->clock.now_ns) +
				      u1105_lines_ns(tcu, piece) + spaces_ns;
		stall_until(machine, side, tcu->block_ended_ns);
		if (tcu->motion == WRITING && !tcu->variable && block->size == BLOCK_LINES)
			end_write(machine, side);
		else if (tcu->motion == WRITING)
			set_deadline(machine, side, u1105_lines_ns(tcu, WORD_CHARS));
	}
	u1105_note_external(machine, "ew", words_count(SHAPE_SIX_BIT, done));
	if (done < count && !tcu->code)
		return machine_complain(machine, EINVAL, "the tape stopped after %zu words",
					done / WORD_CHARS);
	return tcu->code;
}

void u1105_bypass_stop(struct machine *machine, struct side *side)
{
	const struct tcu *tcu = &side->tcu;

	if (tcu->motion == WRITING && tcu->phase == IN_BLOCK && !tcu->variable)
		miss_word(machine, side_number(machine, side));
	else if (tcu->motion == WRITING)
		end_write(machine, side);
	else if (tcu->phase == STARTING ? tcu->past_first_block : tcu->variable && tcu->continuous)
		u1105_halt(machine, side);
}
