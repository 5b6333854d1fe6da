/* The Magnetic Tape Control: selection, improper conditions, and the status interrupt. */
#ifndef ENGINE_UNIVAC1240_CONTROL_H
#define ENGINE_UNIVAC1240_CONTROL_H

#include "engine/univac1240/state.h"

void u1240_issue(struct machine *machine, uint64_t word);
void u1240_clear(struct machine *machine);

/* After `delay_ns` the operation takes its next step, or is over and interrupts. */
void u1240_continue(struct machine *machine, uint64_t delay_ns, step *next);
void u1240_complete(struct machine *machine, uint64_t delay_ns);

/* The transport that answers to an address, or NULL. `twins`, if given, gets any that also do. */
struct unit *u1240_selected(struct machine *machine, unsigned address,
			    struct unit *twins[CABINETS]);

void u1240_explain(uint64_t word, uint64_t status, struct buffer *out);

#endif
