/* A computer that keeps up with the first words of a block, and is slow from some word on. */
#ifndef ENGINE_HOST_LATENCY_H
#define ENGINE_HOST_LATENCY_H

#include "engine/machine/machine.h"

#define LATENCY_ARGUMENTS "TIME [from=N]"
#define LATENCY_SUMMARY	  "Set how long the computer takes over each word, from word N of a block on"

/* Runs a `latency` line. `prompt_words` becomes the number of words that take no time. */
bool latency_command(struct machine *machine, struct command *command, size_t *prompt_words,
		     struct error *error);

#endif
