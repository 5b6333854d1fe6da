/* The buffers and tape control units of the UNIVAC 1105. See docs/univac1105.md. */
#ifndef ENGINE_UNIVAC1105_UNIVAC1105_H
#define ENGINE_UNIVAC1105_UNIVAC1105_H

#include "engine/machine/controller.h"

extern const struct controller univac1105_controller;

#endif
