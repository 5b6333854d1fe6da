#include "engine/univac1105/tape.h"

#include <errno.h>
#include <sys/param.h>

#include "engine/univac1105/block.h"
#include "engine/univac1105/bypass.h"
#include "engine/univac1105/faults.h"
#include "engine/univac1105/iob.h"
#include "engine/univac1105/recording.h"
#include "engine/univac1105/status.h"

int u1105_check_unit(struct machine *machine, const struct unit *unit, bool writing)
{
	if (!unit_is_ready(unit, writing, machine->complaint))
		return machine->complaint->code;
	if (side_of(unit)->tcu.motion != IDLE)
		return machine_complain(machine, EBUSY,
					"its TCU is running a tape; 'stop' it or wait");
	return 0;
}

/* Takes up a function word. Returns the side, or NULL if it is refused. */
static struct side *start(struct machine *machine, enum motion motion)
{
	const uint64_t word = machine->ticket.word;
	struct unit *unit = &machine->units[machine->ticket.unit - 1];
	struct side *side = side_of(unit);
	const int code = u1105_check_unit(machine, unit, motion == WRITING);

	if (code) {
		u1105_report(machine, &machine->ticket, code);
		return NULL;
	}
	if (side->buffer.bypassed && motion != MOVING &&
	    (u1105_bypassing(machine, READING) || u1105_bypassing(machine, WRITING))) {
		u1105_transfer_fault(machine, side, &machine->ticket, IOB_READ_FAULT);
		return NULL;
	}
	side->tcu = (struct tcu){
		.motion = motion,
		.ticket = machine->ticket,
		.unit = unit,
		.load_count = unit->load_count,
		.direction = motion != WRITING && word & SWITCH_MODE ? BACKWARD : FORWARD,
		.gain = side->tcu.gain,
		.variable = (word & VARIABLE) == VARIABLE,
		.continuous = side->tcu.continuous,
		.single = (word & STOP) == STOP,
		.interrupts = word & INTERRUPT && !side->buffer.bypassed,
		.bypassing = side->buffer.bypassed,
	};
	unit->engaged = true;
	return side;
}

/* A tape waits for the last one to stop and for its own rewind, and then gathers speed. */
static uint64_t starting_ns(const struct machine *machine, const struct side *side)
{
	return MAX(clock_left_ns(&machine->clock, side_number(machine, side)),
		   unit_rewind_left_ns(side->tcu.unit)) +
	       ACCELERATION_NS;
}

static void start_transfer(struct machine *machine, struct side *side)
{
	const uint64_t delay_ns = starting_ns(machine, side) + u1105_space_ns(side->tcu.unit);

	if (side->tcu.bypassing)
		u1105_bypass_start(machine, side, delay_ns);
	else
		u1105_expect_block(machine, side, delay_ns);
	u1105_report(machine, &machine->ticket, 0);
}

void u1105_read_tape(struct machine *machine, const struct function *function)
{
	struct side *side = start(machine, READING);

	(void)function;
	if (!side)
		return;
	if (!side->tcu.bypassing)
		side->buffer.read_error = side->buffer.end_of_record = false;
	start_transfer(machine, side);
}

void u1105_write_tape(struct machine *machine, const struct function *function)
{
	const uint64_t word = machine->ticket.word;
	const bool variable = (word & VARIABLE) == VARIABLE;
	const bool low = (function->code & OPERATION) == WRITE_LOW;

	if (variable && (low || (side_selected(machine)->buffer.bypassed && word & STOP))) {
		u1105_report(
			machine, &machine->ticket,
			machine_complain(
				machine, EINVAL, "%s",
				low ? "variable blocks are written at high density only"
				    : "in bypass, a variable block is ended by a separate 'stop'"));
		return;
	}

	struct side *side = start(machine, WRITING);

	if (!side)
		return;
	u1105_clear_iob(machine);
	if (side->tcu.bypassing)
		state_of(machine)->iob.feeds = side;
	u1105_set_recording(side->tcu.unit, low ? LOW_DENSITY : HIGH_DENSITY,
			    !variable && word & WIDE_BLOCK_SPACE,
			    variable ? 0 : (word & VARIABLE) >> BLOCKETTE_SHIFT);
	start_transfer(machine, side);
}

size_t u1105_blocks_before(const struct image *image, size_t entry)
{
	return entry - image_file_of(image, entry);
}

/* The entry of block number `block`, from 0. */
static size_t entry_of_block(const struct image *image, size_t block)
{
	size_t file = 0;

	for (size_t last = image->marks; file < last;) {
		const size_t middle = (file + last + 1) / 2;

		if (image->files[middle].first - middle <= block)
			file = middle;
		else
			last = middle - 1;
	}
	return block + file;
}

struct place u1105_after_move(const struct image *image, size_t entry, enum direction direction,
			      size_t blocks)
{
	const size_t before = u1105_blocks_before(image, entry);

	if (direction == BACKWARD)
		return blocks > before
			       ? (struct place){ 0 }
			       : (struct place){ .entry = entry_of_block(image, before - blocks),
						 .past_gap = true };
	if (before + blocks > image->count - image->marks)
		return (struct place){ .entry = image->count };
	return (struct place){ .entry = entry_of_block(image, before + blocks - 1) + 1 };
}

/* How many records of the image make up fixed blocks, whose blockettes may be recorded apart. */
static size_t records_in(const struct image *image, size_t entry, enum direction direction,
			 size_t blocks)
{
	size_t records = 0;
	size_t lines = 0;

	while (blocks > 0 && (direction == FORWARD ? entry < image->count : entry > 0)) {
		const size_t met = direction == FORWARD ? entry++ : --entry;
		const bool blank = entry_is_mark(image, met);

		records += !blank;
		lines += entry_length(image, met);
		if (lines >= SHORTEST_FIXED_BLOCK || (blank && lines > 0)) {
			blocks--;
			lines = 0;
		}
	}
	return records + blocks - (lines > 0);
}

static void moved(struct machine *machine, unsigned timer)
{
	struct side *side = &state_of(machine)->sides[timer];

	u1105_halt(machine, side);
	u1105_interrupt(machine, side);
	u1105_report(machine, &side->tcu.ticket, side->tcu.code);
}

/* Returns the time taken. Running out of blocks is left in the TCU as its errno. */
static uint64_t pass_blocks(struct tcu *tcu, size_t blocks)
{
	struct transport *transport = &tcu->unit->transport;
	const struct image *image = transport->reel->image;
	const size_t entry = transport->place.entry;
	const size_t records =
		tcu->variable ? blocks : records_in(image, entry, tcu->direction, blocks);
	const uint64_t elapsed_ns =
		transport_skip(transport, u1105_after_move(image, entry, tcu->direction, records));
	const size_t from = u1105_blocks_before(image, entry);
	const size_t to = u1105_blocks_before(image, transport->place.entry);

	tcu->code = MAX(from, to) - MIN(from, to) < records ? ENODATA : 0;
	return elapsed_ns;
}

void u1105_move(struct machine *machine, const struct function *function)
{
	static const struct event arrival = { .happen = moved };
	const size_t blocks = machine->ticket.word & MOST_BLOCKS;
	struct side *side = start(machine, MOVING);

	(void)function;
	if (!side)
		return;
	u1105_clear_iob(machine);
	clock_schedule(&machine->clock, side_number(machine, side),
		       starting_ns(machine, side) + (blocks ? pass_blocks(&side->tcu, blocks) : 0),
		       &arrival);
	u1105_report(machine, &machine->ticket, 0);
}

void u1105_rewind(struct machine *machine, const struct function *function)
{
	struct unit *unit = &machine->units[machine->ticket.unit - 1];
	const int code = u1105_check_unit(machine, unit, false);
	const struct side *side = side_of(unit);

	if (!code && !unit_is_rewinding(unit))
		unit_rewind(unit, clock_left_ns(&machine->clock, side_number(machine, side)), NULL);
	if (!code) {
		unit->interlocked = (function->code & STOP) == REWIND_INTERLOCK;
		u1105_clear_iob(machine);
	}
	u1105_report(machine, &machine->ticket, code);
}

/* A block that has been started on is finished first. */
void u1105_stop(struct machine *machine, const struct function *function)
{
	const struct ticket ticket = machine->ticket;
	struct side *side = side_selected(machine);
	struct tcu *tcu = &side->tcu;

	(void)function;
	if (tcu->motion == READING || tcu->motion == WRITING) {
		tcu->single = true;
		tcu->owes_block = u1105_block_awaits_request(machine, side);
		if (tcu->bypassing)
			u1105_bypass_stop(machine, side);
		else if (tcu->past_first_block && tcu->phase != IN_BLOCK &&
			 !(tcu->motion == WRITING && u1105_is_active(side)))
			u1105_halt(machine, side);
	}
	u1105_report(machine, &ticket, 0);
}

void u1105_set_gain(struct machine *machine, const struct function *function)
{
	const unsigned gain = function->code & UNIT_FIELD;

	side_selected(machine)->tcu.gain = gain == HIGH_GAIN  ? GAIN_HIGH
					   : gain == LOW_GAIN ? GAIN_LOW
							      : GAIN_NORMAL;
	u1105_report(machine, &machine->ticket, 0);
}

void u1105_switch_mode(struct machine *machine, const struct function *function)
{
	struct tcu *tcu = &side_selected(machine)->tcu;

	(void)function;
	tcu->continuous = !tcu->continuous;
	u1105_report(machine, &machine->ticket, 0);
}
