/* The switches on the cabinets. */
#ifndef ENGINE_UNIVAC1240_OPERATOR_H
#define ENGINE_UNIVAC1240_OPERATOR_H

#include "engine/machine/controller.h"

extern const struct panel_switch u1240_switches[];

#endif
