/* Every switch of the panel. Here are the models and features, and the buttons on a unit. */
#ifndef ENGINE_MTS500_OPERATOR_H
#define ENGINE_MTS500_OPERATOR_H

#include "engine/mts500/state.h"

extern const struct panel_switch mts_switches[];

#endif
