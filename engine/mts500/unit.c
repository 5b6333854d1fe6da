#include "engine/mts500/unit.h"

#include "engine/mts500/interrupts.h"

#define BLANK_TAPE_NIN FEET(25)

static const struct density densities[] = {
	{ .bpi = 200, .operation = 064, .other_operation = 064, .status_code = 06 },
	{ .bpi = 556, .operation = 061, .other_operation = 043, .status_code = 07 },
	{ .bpi = 800, .operation = 060, .other_operation = 042, .status_code = 04 },
	{ .bpi = PE_DENSITY, .operation = 065, .other_operation = 065, .status_code = 00 },
};

const struct density *mts_density(const struct unit *unit, uint32_t bpi)
{
	if (bpi == PE_DENSITY && !is_nine_track(unit))
		return NULL;
	/* 555 and 556 are the same density. */
	for (size_t i = 0; i < COUNT(densities); i++)
		if (densities[i].bpi == (bpi == 555 ? 556 : bpi))
			return &densities[i];
	return NULL;
}

const struct density *mts_density_set_by(unsigned operation)
{
	const struct density *density = densities;

	while (density->operation != operation && density->other_operation != operation)
		density++;
	return density;
}

void mts_select_density(struct unit *unit, uint32_t bpi)
{
	/* Frames besides the data: preamble and postamble; or check characters and their gaps. */
	enum { PE_FRAMING = 2 * 41, CRC_FRAMING = 8, LRC_FRAMING = 4 };
	const uint64_t framing = bpi == PE_DENSITY		     ? PE_FRAMING
				 : bpi == 800 && is_nine_track(unit) ? CRC_FRAMING
								     : LRC_FRAMING;
	struct recording *recording = &unit->transport.recording;

	recording->density = bpi;
	recording->pitch_nin = pitch_for(bpi);
	recording->gap_nin =
		(is_nine_track(unit) ? MILS(600) : MILS(750)) + framing * recording->pitch_nin;
	recording->mark_nin = MILS(3000);
}

static uint32_t highest_density(const struct unit *unit)
{
	return is_nine_track(unit) ? PE_DENSITY : 800;
}

void mts_fit_unit(struct unit *unit, enum unit_model model)
{
	struct transport *transport = &unit->transport;
	const unsigned tracks = is_seven_track_model(model) ? 7 : 9;

	mts_hardware(unit->machine)->models[unit->index] = model;
	unit->absent = model == NO_UNIT;
	transport->recording.speed_tenths = is_fast(unit) ? 1250 : 750;
	transport->recording.rewind_tenths = 5000;
	if (tracks != transport->tracks) {
		transport->tracks = tracks;
		mts_unit(unit)->ordered_density = 0;
		mts_select_density(unit, highest_density(unit));
	}
}

/* An operator who gives a reel's density has the unit set to it. */
void mts_reel_changed(struct unit *unit, bool same_reel)
{
	const struct reel *reel = unit->transport.reel;
	const uint32_t given = reel ? reel->settings.density : 0;
	struct mts_unit *state = mts_unit(unit);

	if (!same_reel) {
		*state = (struct mts_unit){ .reserved_by = state->reserved_by,
					    .fault = state->fault,
					    .ordered_density = state->ordered_density };
		mts_select_density(unit, state->ordered_density ? state->ordered_density
								: highest_density(unit));
		if (reel && !unit->machine->configuring)
			mts_announce(unit->machine, FIRST_CHANNEL, unit, SPECIAL_READY);
	}

	const struct density *density = mts_density(unit, given);

	if (density && given != state->reel_density)
		mts_select_density(unit, density->bpi);
	state->reel_density = given;
}

struct sense mts_sense(const struct unit *unit, enum parity parity, bool low_threshold)
{
	return (struct sense){
		.parity = parity,
		.gain = low_threshold ? GAIN_HIGH : GAIN_NORMAL,
		.density = unit->transport.recording.density,
		.blank_nin = BLANK_TAPE_NIN,
		.stays_in_blank = true,
	};
}

uint32_t mts_recorded_density(const struct unit *unit)
{
	const struct reel *reel = unit->transport.reel;

	return reel_density(reel, reel->image->count);
}

bool mts_is_protected(const struct unit *unit)
{
	return !unit->transport.reel || !unit->transport.reel->settings.ring ||
	       mts_unit(unit)->file_protected;
}

unsigned mts_unit_condition(const struct unit *unit)
{
	const enum readiness readiness = mts_unit(unit)->readiness;

	if (readiness == UNIT_LOADING)
		return BUSY_LOADING;
	if (!unit->transport.reel || readiness != UNIT_READY)
		return ATTENTION_STANDBY;
	return unit_is_rewinding(unit) ? BUSY_REWINDING : READY;
}

unsigned mts_ready(const struct unit *unit)
{
	if (!unit)
		return READY;

	const bool at_bot = unit->transport.reel && !unit_is_rewinding(unit) &&
			    transport_at_load_point(&unit->transport);

	return (mts_is_protected(unit) ? READY_PROTECTED : 0U) | (at_bot ? READY_AT_BOT : 0U) |
	       (is_nine_track(unit) ? READY_NINE_TRACK : 0U);
}
