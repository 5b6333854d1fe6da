#include "engine/mts500/motion.h"

#include "engine/mts500/interrupts.h"
#include "engine/mts500/unit.h"

#define LOAD_NS SECONDS(10)

void mts_set_density(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	struct unit *unit = order->unit;
	const uint16_t bpi = mts_density_set_by(function->code)->bpi;

	if (!mts_density(unit, bpi)) {
		order->status = REJECT_NINE_TRACK;
	} else if ((bpi == PE_DENSITY || is_phase_encoded(unit)) &&
		   !transport_at_load_point(&unit->transport)) {
		order->status = REJECT_DENSITY;
	} else {
		mts_unit(unit)->ordered_density = bpi;
		mts_select_density(unit, bpi);
	}
}

/* A driver counts files by the image's marks, so it alone takes a lone frame for a record. */
static bool stops_at_lone_frames(const struct unit *unit)
{
	return !is_phase_encoded(unit) && !unit->machine->driving;
}

static bool is_lone_frame(const struct image *image, size_t entry)
{
	return entry < image->count && !entry_is_mark(image, entry) &&
	       entry_length(image, entry) == 1;
}

/* Backward from the load point this is NO_ENTRY. */
static size_t entry_ahead(size_t place, enum direction direction)
{
	return direction == FORWARD ? place : place - 1;
}

/* Spaces over one record or mark, and sets the order's status. Nothing is checked. */
static enum met pass_entry(struct machine *machine, enum direction direction)
{
	struct order *order = mts_order(machine);
	struct transport *transport = &order->unit->transport;
	struct sense sense = mts_sense(order->unit, PARITY_ODD, false);
	struct passage passage;

	sense.skim = !stops_at_lone_frames(order->unit) ||
		     !is_lone_frame(transport->reel->image,
				    entry_ahead(transport->place.entry, direction));
	transport_pass(transport, direction, &sense, &passage);
	order->status = mts_status_of(machine, &passage);
	if (sense.skim || passage.met != MET_BLOCK)
		return passage.met;
	order->status = passage.count ? lone_frame_status(passage.chars[0]) : MARK_DATA_ALERT;
	return MET_MARK;
}

static enum direction direction_of(const struct function *function)
{
	return function->flags & BACKSPACES ? BACKWARD : FORWARD;
}

void mts_space_record(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	enum met met = MET_BLOCK;

	mts_unit(order->unit)->wrote_last = false;
	order->residue = order->idcw.tally ? order->idcw.tally : MOST_TALLY;
	while (order->residue > 0 && met == MET_BLOCK) {
		met = pass_entry(machine, direction_of(function));
		order->residue -= met == MET_BLOCK || met == MET_MARK;
	}
}

/* The lone frame that lies nearer than any mark of the image's, or NO_ENTRY. */
static size_t find_lone_frame(const struct transport *transport, enum direction direction)
{
	const struct image *image = transport->reel->image;
	size_t entry = entry_ahead(transport->place.entry, direction);

	while (entry < image->count && !entry_is_mark(image, entry)) {
		if (is_lone_frame(image, entry))
			return entry;
		entry = direction == FORWARD ? entry + 1 : entry - 1;
	}
	return NO_ENTRY;
}

void mts_space_file(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	struct transport *transport = &order->unit->transport;
	const enum direction direction = direction_of(function);
	const size_t lone = stops_at_lone_frames(order->unit)
				    ? find_lone_frame(transport, direction)
				    : NO_ENTRY;
	struct passage passage;

	mts_unit(order->unit)->wrote_last = false;
	if (lone != NO_ENTRY) {
		order->elapsed_ns = transport_skip(
			transport, (struct place){ lone + (direction == BACKWARD),
						   .past_gap = direction == FORWARD });
		pass_entry(machine, direction);
	} else {
		transport_space_file(transport, direction, &passage);
		order->status = mts_status_of(machine, &passage);
		/* With no mark to stop it, the tape runs on into the blank. */
		if (passage.met == MET_BLANK)
			pass_entry(machine, direction);
	}
	order->as_asked = major_status(order->status) == END_OF_FILE;
}

static void end_motion(struct machine *machine, unsigned timer)
{
	const struct unit *unit = &machine->units[timer - CONTROL_TIMERS];
	struct mts_unit *state = mts_unit(unit);
	const unsigned readiness =
		state->after_motion == UNIT_READY ? SPECIAL_READY : SPECIAL_STANDBY;
	unsigned event = SPECIAL_REWOUND;

	if (state->after_motion == UNIT_UNLOADED)
		event = SPECIAL_UNLOADED | SPECIAL_STANDBY;
	else if (state->readiness == UNIT_LOADING)
		event = SPECIAL_LOADED | readiness;
	else if (state->readiness != state->after_motion)
		event |= readiness;
	state->readiness = state->after_motion;
	mts_announce(machine, state->announce_to, unit, event);
}

void mts_start_motion(struct unit *unit, enum readiness after, unsigned port)
{
	static const struct event ending = { .happen = end_motion };
	struct mts_unit *state = mts_unit(unit);

	state->after_motion = after;
	state->announce_to = (uint8_t)port;
	state->wrote_last = false;
	state->last_status = READY;
	if (state->readiness == UNIT_UNLOADED) {
		state->readiness = UNIT_LOADING;
		state->file_protected = false;
		clock_schedule(&unit->machine->clock, unit_timer(unit), LOAD_NS, &ending);
	} else if (!unit_rewind(unit, 0, &ending)) {
		clock_schedule(&unit->machine->clock, unit_timer(unit), 0, &ending);
	}
}

void mts_rewind(struct machine *machine, const struct function *function)
{
	(void)function;
	mts_start_motion(mts_order(machine)->unit, UNIT_READY, machine->port);
}

void mts_unload(struct machine *machine, const struct function *function)
{
	(void)function;
	mts_start_motion(mts_order(machine)->unit, UNIT_UNLOADED, machine->port);
}

void mts_tape_load(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	struct unit *unit = order->unit;

	(void)function;
	if (!unit_is_ready(unit, false, machine->complaint))
		order->status = ATTENTION_STANDBY;
	else if (mts_unit(unit)->readiness == UNIT_UNLOADED)
		mts_start_motion(unit, UNIT_READY, machine->port);
	else if (mts_unit_condition(unit) != READY)
		order->status = mts_unit_condition(unit);
	else if (!transport_at_load_point(&unit->transport))
		order->status = REJECT_OPERATION;
}
