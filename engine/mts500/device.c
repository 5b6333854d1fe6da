#include "engine/mts500/device.h"

#include <errno.h>
#include <sys/param.h>

#include "engine/mts500/interrupts.h"
#include "engine/mts500/unit.h"

/* A byte from its eight bits, the leftmost first as Honeywell lists them. */
#define BYTE(b0, b1, b2, b3, b4, b5, b6, b7)                                                       \
	((uint8_t)(!!(b0) << 7 | !!(b1) << 6 | !!(b2) << 5 | !!(b3) << 4 | !!(b4) << 3 |           \
		   !!(b5) << 2 | !!(b6) << 1 | !!(b7)))

/* Request Device Status and Survey Devices have different codes for the same things. */
enum { STATUS_ALL_DENSITIES = 01, STATUS_NRZI_ONLY = 04, STATUS_75_IPS = 9, STATUS_125_IPS = 13 };
enum {
	SURVEY_NRZI_ONLY = 0x01,
	SURVEY_ALL_DENSITIES = 0x04,
	SURVEY_NINE_TRACK = 0x10,
	SURVEY_75_IPS = 0x20,
	SURVEY_125_IPS = 0x40,
};

void mts_request_status(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);

	(void)function;
	if (order->unit)
		order->status = mts_unit(order->unit)->last_status;
	order->as_asked = true;
}

void mts_reset_status(struct machine *machine, const struct function *function)
{
	const struct unit *unit = mts_order(machine)->unit;

	(void)function;
	if (unit)
		mts_unit(unit)->last_status = READY;
}

void mts_request_device_status(struct machine *machine, const struct function *function)
{
	const struct unit *unit = mts_order(machine)->unit;
	const struct mts_unit *state = mts_unit(unit);
	const struct transport *transport = &unit->transport;
	const bool loaded = transport->reel && state->readiness <= UNIT_STANDBY;
	const unsigned density_code = mts_density(unit, transport->recording.density)->status_code;
	const uint8_t bytes[] = {
		BYTE(state->device_fault, 0, state->write_check_failed, state->multiple_bot,
		     loaded && mts_ready(unit) & READY_AT_BOT,
		     loaded && transport_tape_left(transport) == 0,
		     !loaded || state->readiness == UNIT_STANDBY, 0),
		BYTE(loaded, state->wrote_last, transport->last_motion == FORWARD,
		     loaded && unit_is_rewinding(unit), loaded && transport->reel->settings.ring,
		     !state->file_protected, state->diagnostic, 0),
		(uint8_t)(density_code << 5 | (unsigned)state->low_threshold << 4 |
			  (is_nine_track(unit) ? STATUS_ALL_DENSITIES : STATUS_NRZI_ONLY)),
		(uint8_t)((is_fast(unit) ? STATUS_125_IPS : STATUS_75_IPS) << 3 |
			  is_nine_track(unit) << 2),
		(uint8_t)(unit->index + 1),
	};

	(void)function;
	mts_give(machine, &(struct run){ .chars = bytes,
					 .count = sizeof(bytes),
					 .shape = SHAPE_PACKED_BYTES });
}

void mts_reset_device_status(struct machine *machine, const struct function *function)
{
	struct mts_unit *state = mts_unit(mts_order(machine)->unit);

	(void)function;
	state->write_check_failed = state->diagnostic = false;
	state->device_fault = state->multiple_bot = false;
}

void mts_survey(struct machine *machine, const struct function *function)
{
	uint8_t bytes[UNITS][2] = { { 0 } };

	(void)function;
	for (unsigned i = 0; i < machine->unit_count; i++) {
		const struct unit *unit = &machine->units[i];
		const unsigned reserved_by = mts_unit(unit)->reserved_by;

		if (unit->absent)
			continue;
		bytes[i][0] = (uint8_t)(BYTE(reserved_by && reserved_by != machine->port, true,
					     mts_unit_condition(unit) == READY, 0, 0, 0, 0, 0) |
					(i + 1));
		bytes[i][1] =
			(uint8_t)((is_fast(unit) ? SURVEY_125_IPS : SURVEY_75_IPS) |
				  (is_nine_track(unit) ? SURVEY_NINE_TRACK | SURVEY_ALL_DENSITIES
						       : SURVEY_NRZI_ONLY));
	}
	mts_give(machine, &(struct run){ .chars = (const uint8_t *)bytes,
					 .count = sizeof(bytes[0]) * machine->unit_count,
					 .shape = SHAPE_NINE_BIT_BYTES });
}

void mts_read_counters(struct machine *machine, const struct function *function)
{
	const uint16_t *counters = mts_hardware(machine)->counters[mts_order(machine)->unit->index];
	uint8_t bytes[2 * COUNTERS];

	(void)function;
	for (size_t i = 0; i < sizeof(bytes); i++)
		bytes[i] = (uint8_t)(counters[i / 2] >> (i % 2 ? 0 : 8));
	mts_give(machine, &(struct run){ .chars = bytes,
					 .count = sizeof(bytes),
					 .shape = SHAPE_NINE_BIT_BYTES });
}

void mts_write_counters(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	uint16_t *counters = mts_hardware(machine)->counters[order->unit->index];
	struct run run = { .shape = SHAPE_NINE_BIT_BYTES };

	(void)function;
	if (!mts_take(machine, &run))
		return;
	for (size_t i = 0; i < MIN(COUNTERS, run.count / 2); i++)
		counters[i] = (uint16_t)halfword(run.chars + 2 * i);
	order->acted = run.count > 0;
	channel_consume(machine, &run, run.count);
}

void mts_protect(struct machine *machine, const struct function *function)
{
	(void)function;
	mts_unit(mts_order(machine)->unit)->file_protected = true;
}

/* Multics learns whether a reel has its ring from this very reject. */
void mts_permit(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);

	(void)function;
	if (unit_is_ready(order->unit, true, machine->complaint)) {
		mts_unit(order->unit)->file_protected = false;
	} else {
		order->status = REJECT_OPERATION;
		order->code = EROFS;
	}
}

void mts_reserve(struct machine *machine, const struct function *function)
{
	(void)function;
	mts_unit(mts_order(machine)->unit)->reserved_by = (uint8_t)machine->port;
}

void mts_release(struct machine *machine, const struct function *function)
{
	const struct unit *unit = mts_order(machine)->unit;

	(void)function;
	if (mts_unit(unit)->reserved_by)
		mts_announce(machine, machine->port, unit, SPECIAL_UNIT_RELEASED);
	mts_unit(unit)->reserved_by = 0;
}

void mts_diagnostic(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	struct buffer *kept = &mts_hardware(machine)->diagnostic;
	struct run run = { .shape = SHAPE_PACKED_BYTES };

	(void)function;
	if (!mts_take(machine, &run))
		return;
	buffer_clear(kept);
	buffer_append(kept, run.chars, run.count);
	mts_unit(order->unit)->diagnostic = true;
	order->acted = run.count > 0;
	channel_consume(machine, &run, run.count);
}
