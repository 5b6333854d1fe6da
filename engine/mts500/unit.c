#include "engine/mts500/unit.h"

#define BLANK_TAPE_NIN FEET(25)

void mts_select_density(struct unit *unit, uint32_t density)
{
	/* Frames besides the data: preamble and postamble; or check characters and their gaps. */
	const uint64_t framing = density == PE_DENSITY			 ? 82
				 : density == 800 && is_nine_track(unit) ? 8
									 : 4;
	struct recording *recording = &unit->transport.recording;

	recording->density = density;
	recording->pitch_nin = pitch_for(density);
	recording->gap_nin =
		(is_nine_track(unit) ? MILS(600) : MILS(750)) + framing * recording->pitch_nin;
	recording->mark_nin = MILS(3000);
}

void mts_fit_unit(struct unit *unit, enum unit_model model)
{
	struct transport *transport = &unit->transport;
	const unsigned tracks = is_seven_track_model(model) ? 7 : 9;

	mts_hardware(unit->machine)->models[unit->index] = model;
	unit->absent = model == NO_UNIT;
	transport->recording.speed_tenths = model >= MTH504 ? 1250 : 750;
	transport->recording.rewind_tenths = 5000;
	if (tracks != transport->tracks) {
		transport->tracks = tracks;
		mts_select_density(unit, tracks == 9 ? PE_DENSITY : 800);
	}
}

struct sense mts_sense(const struct unit *unit, enum parity parity, bool low_threshold)
{
	return (struct sense){
		.parity = parity,
		.gain = low_threshold ? GAIN_HIGH : GAIN_NORMAL,
		.density = unit->transport.recording.density,
		.blank_nin = BLANK_TAPE_NIN,
	};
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
