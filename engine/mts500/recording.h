/* What the tape control adapter makes of the frames: its checks and its corrections. */
#ifndef ENGINE_MTS500_RECORDING_H
#define ENGINE_MTS500_RECORDING_H

#include "engine/mts500/state.h"

/* Each returns READY or an alert. A read may have its frames corrected. */
unsigned mts_check_read(struct unit *unit, const struct sense *sense, struct passage *passage);
unsigned mts_check_write(const struct unit *unit, const struct passage *passage);

#endif
