/* The program that reads and writes numbered files on the 1107. */
#ifndef ENGINE_UNIVAC1107_DRIVER_H
#define ENGINE_UNIVAC1107_DRIVER_H

#include "engine/machine/controller.h"

extern const struct driver u1107_driver;

#endif
