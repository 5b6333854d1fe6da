/* The program behind numbered files, and behind the mnemonics that every controller has. */
#ifndef ENGINE_UNIVAC1105_DRIVER_H
#define ENGINE_UNIVAC1105_DRIVER_H

#include "engine/machine/machine.h"

extern const struct driver u1105_driver;

/* Runs read, write, write-mark, backspace or space-file. */
bool u1105_sequence(struct machine *machine, struct command *command, struct error *error);

#endif
