/* Section 6: printing off line on the UNIVAC 1469. */
#ifndef ENGINE_UNIVAC1240_PRINTER_H
#define ENGINE_UNIVAC1240_PRINTER_H

#include "engine/univac1240/state.h"

/* The listing, as a node. */
extern const struct report u1240_reports[];

/* The switch to printer mode, and the button that goes on. Both print until the printer stops. */
bool u1240_set_printer(struct unit *unit, unsigned on, struct error *error);
bool u1240_print(struct unit *unit, unsigned value, struct error *error);

#endif
