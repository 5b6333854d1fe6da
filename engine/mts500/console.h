/* The control's own panel: its buttons and lamps, and the configuration switches of Table 3-1. */
#ifndef ENGINE_MTS500_CONSOLE_H
#define ENGINE_MTS500_CONSOLE_H

#include "engine/mts500/state.h"

/* Master clear. What the units themselves remember stays. */
void mts_initialize(struct machine *machine);

/* Fails with what the operator must do before the control will answer. */
bool mts_is_running(const struct machine *machine, struct error *error);

/* Whether Load From Device is legal now, on the current channel. */
bool mts_may_boot(const struct machine *machine);

/* Sets the boot unit as the switches say. Returns READY, or the status for a wrong switch. */
unsigned mts_prepare_boot(struct unit *unit);

/* For the table of switches. `unit` is any of the control's. */
bool mts_set_power(struct unit *unit, unsigned value, struct error *error);
bool mts_set_on_line(struct unit *unit, unsigned value, struct error *error);
bool mts_set_test_mode(struct unit *unit, unsigned value, struct error *error);
bool mts_press_initialize(struct unit *unit, unsigned value, struct error *error);
bool mts_press_start(struct unit *unit, unsigned value, struct error *error);
bool mts_press_interrupt(struct unit *unit, unsigned value, struct error *error);

void mts_show_console(const struct machine *machine, const struct unit *unit, struct buffer *out);

#endif
