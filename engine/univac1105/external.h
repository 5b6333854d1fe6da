/* External Reads and Writes: the words that the computer takes from IOB and gives to it. */
#ifndef ENGINE_UNIVAC1105_EXTERNAL_H
#define ENGINE_UNIVAC1105_EXTERNAL_H

#include "engine/univac1105/state.h"

/* A `count` of 0 means as many as there are. They return an errno. */
int u1105_external_read(struct machine *machine, size_t count);
int u1105_external_write(struct machine *machine, size_t count);

#endif
