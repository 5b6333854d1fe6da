/* The UNIVAC 1240 magnetic tape unit. See docs/univac1240.md. */
#ifndef ENGINE_UNIVAC1240_UNIVAC1240_H
#define ENGINE_UNIVAC1240_UNIVAC1240_H

#include "engine/machine/controller.h"

extern const struct controller univac1240_controller;

#endif
