/* Statuses that only broken hardware causes. The operator raises them from a unit's panel. */
#ifndef ENGINE_MTS500_FAULTS_H
#define ENGINE_MTS500_FAULTS_H

#include "engine/mts500/order.h"

#define FAULTS                                                                                     \
	"none|idcw-parity|transmission-parity|erase-bit|unit-check|blank-on-write|configuration|"  \
	"multiple-devices|illegal-number|tca0|tca1|tca2|tca3|mth|multiple-bot|mpc-transmission|"   \
	"pe-burst|preamble|diagnostic|skew|postamble"

bool mts_set_fault(struct unit *unit, unsigned value, struct error *error);
unsigned mts_get_fault(const struct unit *unit);

bool mts_stops_instruction(unsigned status);
unsigned mts_fault_for(const struct machine *machine, const struct function *function,
		       const struct order *order);
void mts_suffer_fault(struct machine *machine, struct order *order, unsigned fault);

#endif
