/* The program that reads and writes numbered files on the 1240. Its computer has 36-bit words. */
#ifndef ENGINE_UNIVAC1240_DRIVER_H
#define ENGINE_UNIVAC1240_DRIVER_H

#include "engine/machine/controller.h"

extern const struct driver u1240_driver;

#endif
