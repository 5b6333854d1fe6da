/* A tape unit: its model, its density and its condition. */
#ifndef ENGINE_MTS500_UNIT_H
#define ENGINE_MTS500_UNIT_H

#include "engine/mts500/state.h"

struct density {
	uint16_t bpi;
	uint8_t operation, other_operation; /* that select it */
	uint8_t status_code;		    /* in Request Device Status */
};

/* NULL if the unit cannot record at that density. */
const struct density *mts_density(const struct unit *unit, uint32_t bpi);

/* `operation` is one of the density instructions. */
const struct density *mts_density_set_by(unsigned operation);

void mts_select_density(struct unit *unit, uint32_t bpi);
void mts_fit_unit(struct unit *unit, enum unit_model model);
void mts_reel_changed(struct unit *unit, bool same_reel);

static inline bool is_seven_track_model(enum unit_model model)
{
	return model == MTH501 || model == MTH504;
}

/* 125 inches a second, and not 75. */
static inline bool is_fast(const struct unit *unit)
{
	return mts_hardware(unit->machine)->models[unit->index] >= MTH504;
}

struct sense mts_sense(const struct unit *unit, enum parity parity, bool low_threshold);

/* The density of the end of the recording, which says whether the tape is PE; 0 if not known. */
uint32_t mts_recorded_density(const struct unit *unit);

bool mts_is_protected(const struct unit *unit);

/* READY, or the status that says why the unit cannot move tape now. */
unsigned mts_unit_condition(const struct unit *unit);

/* The bits of a Ready status that describe a unit, which may be NULL. */
unsigned mts_ready(const struct unit *unit);

#endif
