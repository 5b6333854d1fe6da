/* The models and features, the buttons on a unit, and the table of all the panel's switches. */
#ifndef ENGINE_MTS500_OPERATOR_H
#define ENGINE_MTS500_OPERATOR_H

#include "engine/mts500/state.h"

extern const struct panel_switch mts_switches[];

#endif
