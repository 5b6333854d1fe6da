/* Taking an IDCW in, deciding whether it may run, and sending its terminate status. */
#ifndef ENGINE_MTS500_DISPATCH_H
#define ENGINE_MTS500_DISPATCH_H

#include "engine/mts500/state.h"

void mts_issue(struct machine *machine, uint64_t word);
uint64_t mts_second_status_word(const struct order *order);

#endif
