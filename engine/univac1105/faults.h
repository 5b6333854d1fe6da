/* Halting a tape, and the faults that stop the computer. */
#ifndef ENGINE_UNIVAC1105_FAULTS_H
#define ENGINE_UNIVAC1105_FAULTS_H

#include "engine/univac1105/state.h"

/* Stops a side's tape at once. Its TCU is free after the stop time. */
void u1105_halt(struct machine *machine, struct side *side);

/* Stops the computer until a master clear, and reports the ticket's function as failed. */
void u1105_fault(struct machine *machine, const struct ticket *ticket, enum fault fault);

#endif
