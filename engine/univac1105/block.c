#include "engine/univac1105/block.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "engine/univac1105/faults.h"
#include "engine/univac1105/iob.h"
#include "engine/univac1105/recording.h"
#include "engine/univac1105/status.h"

#define FIXED_DETECTION_NS    MICROSECONDS(250)
#define VARIABLE_DETECTION_NS MICROSECONDS(600)
#define SWITCH_NS	      MICROSECONDS(160)
#define ATC_PATIENCE_NS	      MICROSECONDS(2500)
#define ATC_LOCKOUT_NS	      MILLISECONDS(10)
#define ATC_HEAD_START_NS     MICROSECONDS(2500) /* of the block space, covered before it stops */

enum { LONGEST_COUNT = 127 };

static uint64_t detection_ns(const struct tcu *tcu)
{
	if (tcu->motion == WRITING)
		return 0;
	return tcu->variable ? VARIABLE_DETECTION_NS : FIXED_DETECTION_NS;
}

bool u1105_always_awaits(const struct machine *machine, unsigned timer)
{
	(void)machine;
	(void)timer;
	return true;
}

static void lose_patience(struct machine *machine, unsigned timer)
{
	side_at(machine, timer)->tcu.phase = HALTED;
}

static void end_block(struct machine *machine, struct side *side, int code)
{
	static const struct event atc_stop = { lose_patience, u1105_always_awaits };
	struct tcu *tcu = &side->tcu;

	tcu->past_first_block = true;
	tcu->phase = BETWEEN_BLOCKS;
	tcu->block_ended_ns = machine->clock.now_ns - SWITCH_NS - detection_ns(tcu);
	if (tcu->single || code)
		u1105_halt(machine, side);
	else
		clock_schedule(&machine->clock, side_number(machine, side),
			       ATC_PATIENCE_NS - SWITCH_NS, &atc_stop);
	u1105_interrupt(machine, side);
	u1105_report(machine, &tcu->ticket, code);
}

/* Past 120, the counter counts lines where it had counted words. */
static unsigned word_count(const struct tcu *tcu)
{
	if (tcu->variable || tcu->lines <= BLOCK_LINES)
		return (unsigned)(tcu->lines / WORD_CHARS);
	return (unsigned)MIN(BUFFER_WORDS + tcu->lines - BLOCK_LINES, LONGEST_COUNT);
}

/* One word too many stays in IOT. The second finds it still there. */
static bool overflows(const struct tcu *tcu)
{
	return tcu->variable && word_count(tcu) > BUFFER_WORDS + 1;
}

static void serve_deferred(struct machine *machine, struct side *side)
{
	const unsigned request = side->deferred;

	side->deferred = 0;
	if (request && u1105_send_to_iob(machine, side, request, &side->tcu.ticket))
		u1105_resume_tape(machine, side, READING);
}

static void block_was_read(struct machine *machine, unsigned timer)
{
	struct side *side = side_at(machine, timer);
	const struct tcu *tcu = &side->tcu;
	struct core_buffer *buffer = &side->buffer;
	const struct buffer *block = passing_block(machine, side);
	const bool misfit = tcu->variable ? tcu->lines % WORD_CHARS || tcu->lines > BLOCK_LINES
					  : tcu->lines != BLOCK_LINES;

	buffer->held = MIN(tcu->lines - tcu->lines % WORD_CHARS, BLOCK_LINES);
	buffer->sent = 0;
	buffer->state = UNLOAD;
	buffer->count = MIN(word_count(tcu), LONGEST_COUNT);
	if (buffer->held)
		memcpy(buffer->memory,
		       block->data + (tcu->direction == BACKWARD ? tcu->lines - buffer->held : 0),
		       buffer->held);
	if (overflows(tcu)) {
		buffer->count = BUFFER_WORDS;
		u1105_tape_fault(machine, side, IO_FAULT);
		return;
	}
	buffer->end_of_record = tcu->blank && !tcu->code;
	buffer->read_error = tcu->code || (!tcu->blank && (tcu->parity_error || misfit));
	end_block(machine, side,
		  tcu->code	       ? tcu->code
		  : buffer->read_error ? EIO
		  : tcu->blank	       ? ENODATA
				       : 0);
	serve_deferred(machine, side);
}

static void block_was_written(struct machine *machine, unsigned timer)
{
	struct side *side = side_at(machine, timer);
	const bool bypassed = side->buffer.bypassed;

	u1105_empty(machine, side);
	side->buffer.bypassed = bypassed;
	end_block(machine, side, side->tcu.code);
}

/* Returns the time until the buffer is ready, or overflows. */
static uint64_t read_block(struct machine *machine, struct side *side)
{
	const struct tcu *tcu = &side->tcu;
	const uint64_t data_ns = u1105_gather(machine, side);

	if (overflows(tcu))
		return (BUFFER_WORDS + 2) * u1105_lines_ns(tcu, WORD_CHARS);
	return data_ns + detection_ns(tcu) + SWITCH_NS;
}

static void first_word(struct machine *machine, unsigned timer)
{
	static const struct event read = { .happen = block_was_read };
	static const struct event written = { .happen = block_was_written };
	struct side *side = side_at(machine, timer);
	struct tcu *tcu = &side->tcu;
	const struct core_buffer *buffer = &side->buffer;
	const size_t held = buffer->held - buffer->sent;

	tcu->phase = IN_BLOCK;
	tcu->block_began_ns = machine->clock.now_ns;
	tcu->demanded = false;
	if (tcu->motion == READING && (buffer->state == UNLOAD || held))
		u1105_tape_fault(machine, side, IO_FAULT);
	else if (tcu->motion == READING)
		clock_schedule(&machine->clock, timer, read_block(machine, side), &read);
	else if (buffer->state == LOAD || held < (tcu->variable ? 1 : BLOCK_LINES))
		u1105_tape_fault(machine, side, NO_INFORMATION_FAULT);
	else
		clock_schedule(&machine->clock, timer,
			       u1105_record(machine, side, buffer->memory + buffer->sent, held) +
				       SWITCH_NS,
			       &written);
}

bool u1105_block_awaits_request(const struct machine *machine, const struct side *side)
{
	const struct tcu *tcu = &side->tcu;

	return tcu->past_first_block && tcu->phase == STARTING && u1105_tape_is_loading(side) &&
	       !tcu->demanded && machine->clock.mode != CLOCK_MANUAL;
}

/* Whether the program has yet to fill the buffer for this block, or empty it, or ask for more. */
static bool program_is_not_ready(const struct machine *machine, unsigned timer)
{
	const struct side *side = side_at(machine, timer);

	if (side->tcu.motion == WRITING)
		return side->buffer.state == LOAD;
	if (side->buffer.state == LOAD)
		return u1105_block_awaits_request(machine, side);
	return side->tcu.past_first_block || side->buffer.sent > 0;
}

void u1105_expect_block(struct machine *machine, struct side *side, uint64_t delay_ns)
{
	static const struct event arrival = { first_word, program_is_not_ready };

	side->tcu.phase = STARTING;
	clock_schedule(&machine->clock, side_number(machine, side), delay_ns, &arrival);
}

void u1105_resume_tape(struct machine *machine, struct side *side, enum motion motion)
{
	const struct tcu *tcu = &side->tcu;
	const uint64_t now_ns = machine->clock.now_ns;

	if (tcu->motion != motion || tcu->bypassing || tcu->phase < BETWEEN_BLOCKS)
		return;

	const uint64_t space_ns = u1105_space_ns(tcu->unit);
	const uint64_t unlocked_ns =
		tcu->block_ended_ns + detection_ns(tcu) + ATC_PATIENCE_NS + ATC_LOCKOUT_NS;
	const uint64_t due_ns = tcu->phase == HALTED
					? MAX(now_ns, unlocked_ns) + space_ns - ATC_HEAD_START_NS
					: tcu->block_ended_ns + space_ns;

	u1105_expect_block(machine, side, MAX(due_ns, now_ns) - now_ns);
}

/* How the block ends is for MJ6 and MJ7 to tell, and is not the outcome of what asked for it. */
static void stall_for_block(struct machine *machine, struct side *side)
{
	const int code = machine->outcome_errno;

	side->tcu.demanded = true;
	while (u1105_tape_is_loading(side) && clock_step(machine))
		continue;
	machine->outcome_errno = code;
}

void u1105_request_block(struct machine *machine, struct side *side)
{
	if (u1105_block_awaits_request(machine, side))
		stall_for_block(machine, side);
}

void u1105_read_owed_block(struct machine *machine, struct side *side)
{
	struct tcu *tcu = &side->tcu;

	if (!tcu->owes_block || tcu->unit->load_count != tcu->load_count)
		return;
	tcu->motion = READING;
	tcu->unit->engaged = true;
	u1105_expect_block(machine, side, u1105_space_ns(tcu->unit));
	stall_for_block(machine, side);
}
