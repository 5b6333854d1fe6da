/* The Honeywell MTS500 magnetic tape subsystem. See docs/mts500.md. */
#ifndef ENGINE_MTS500_MTS500_H
#define ENGINE_MTS500_MTS500_H

#include "engine/machine/controller.h"

extern const struct controller mts500_controller;

#endif
