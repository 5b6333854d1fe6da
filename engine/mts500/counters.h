/* The error logs: seven counters for each unit, and eleven in main memory for the control. */
#ifndef ENGINE_MTS500_COUNTERS_H
#define ENGINE_MTS500_COUNTERS_H

#include "engine/mts500/state.h"

void mts_count(const struct unit *unit, enum counter counter);

void mts_show_unit_counters(const struct machine *machine, const struct unit *unit,
			    struct buffer *out);
void mts_show_control_counters(const struct machine *machine, const struct unit *unit,
			       struct buffer *out);

#endif
