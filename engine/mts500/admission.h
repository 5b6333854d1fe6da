/* Whether an instruction may run: the rejects, attentions and busy states of Table 2-6. */
#ifndef ENGINE_MTS500_ADMISSION_H
#define ENGINE_MTS500_ADMISSION_H

#include "engine/mts500/order.h"

/*
 * Finds the order's unit. Returns READY, or the highest of the reasons against the instruction.
 * `function` is NULL if the operation is none of the repertoire's.
 */
unsigned mts_admit(struct machine *machine, const struct function *function, struct order *order);

#endif
