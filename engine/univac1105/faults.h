/* Halting a tape, and the faults that stop the computer. */
#ifndef ENGINE_UNIVAC1105_FAULTS_H
#define ENGINE_UNIVAC1105_FAULTS_H

#include "engine/univac1105/state.h"

/* Stops a side's tape at once. Its TCU is free after the stop time. */
void u1105_halt(struct machine *machine, struct side *side);

/*
 * Stops the computer until a master clear, and reports the ticket's function as failed. A tape
 * that is being read or written gets a transfer fault, and halts at the end of its block.
 */
void u1105_fault(struct machine *machine, const struct ticket *ticket, enum fault fault);

/* The same for a fault that lights a side's transfer fault indicator whether or not tape runs. */
void u1105_transfer_fault(struct machine *machine, struct side *side, const struct ticket *ticket,
			  enum fault fault);

/* The same for one that a side's own tape has run into, and that ends its block there. */
void u1105_tape_fault(struct machine *machine, struct side *side, enum fault fault);

/* A programmed or manual stop, which is no fault unless tape is running. Returns an errno. */
int u1105_stop_computer(struct machine *machine);

#endif
