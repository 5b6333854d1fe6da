/* The UNISERVO IIA magnetic tape subsystem of the UNIVAC 1107. See docs/univac1107.md. */
#ifndef ENGINE_UNIVAC1107_UNIVAC1107_H
#define ENGINE_UNIVAC1107_UNIVAC1107_H

#include "engine/machine/controller.h"

extern const struct controller univac1107_controller;

#endif
