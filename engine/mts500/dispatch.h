/* Taking an IDCW in, running it on its channel's link adapter, and sending its terminate status. */
#ifndef ENGINE_MTS500_DISPATCH_H
#define ENGINE_MTS500_DISPATCH_H

#include "engine/mts500/state.h"

void mts_issue(struct machine *machine, uint64_t word);

/*
 *    0        17   21   24        35
 *  | words moved | read | words unused |
 */
uint64_t mts_second_status_word(const struct order *order);

/* Fails if no cable leads from the current line's channel to the control. */
bool mts_channel_exists(const struct machine *machine, struct error *error);

#endif
