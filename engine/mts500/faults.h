/*
 * Statuses that only broken hardware causes. The operator raises one at a unit's panel, and it
 * waits for the next instruction that can suffer it.
 */
#ifndef ENGINE_MTS500_FAULTS_H
#define ENGINE_MTS500_FAULTS_H

#include "engine/mts500/order.h"

#define FAULTS                                                                                     \
	"none|idcw-parity|transmission-parity|erase-bit|unit-check|blank-on-write|configuration|"  \
	"multiple-devices|illegal-number|tca0|tca1|tca2|tca3|mth|multiple-bot|mpc-transmission|"   \
	"pe-burst|preamble|diagnostic|skew|postamble|opi-psi"

bool mts_set_fault(struct unit *unit, unsigned value, struct error *error);
unsigned mts_get_fault(const struct unit *unit);

/* The unit whose fault strikes an order that has been through admission, or NULL. */
struct unit *mts_faulty_unit(struct machine *machine, const struct function *function,
			     const struct order *order);

/* Some faults stop an instruction from starting; the others spoil its end. */
bool mts_fault_stops_instruction(const struct unit *faulty);

/* Puts the fault into the outcome and the logs. `flags` are those of the instruction. */
void mts_suffer_fault(struct unit *faulty, unsigned flags, struct order *order);

#endif
