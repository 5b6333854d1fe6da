/* A tape unit: its model, its density and its condition. */
#ifndef ENGINE_MTS500_UNIT_H
#define ENGINE_MTS500_UNIT_H

#include "engine/mts500/state.h"

void mts_fit_unit(struct unit *unit, enum unit_model model);
void mts_select_density(struct unit *unit, uint32_t density);
struct sense mts_sense(const struct unit *unit, enum parity parity, bool low_threshold);

static inline bool is_seven_track_model(enum unit_model model)
{
	return model == MTH501 || model == MTH504;
}

bool mts_is_protected(const struct unit *unit);

/* READY, or the status that says why the unit cannot move tape now. */
unsigned mts_unit_condition(const struct unit *unit);

/* The bits of a Ready status that describe a unit, which may be NULL. */
unsigned mts_ready(const struct unit *unit);

#endif
