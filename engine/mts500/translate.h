/* The control's translators (Appendix B), with the mappings that Multics used. */
#ifndef ENGINE_MTS500_TRANSLATE_H
#define ENGINE_MTS500_TRANSLATE_H

#include "engine/mts500/order.h"

/* Each returns false if a character had no counterpart, and puts a stand-in for it. */
bool mts_from_tape(enum mode mode, uint8_t *to, const uint8_t *frames, size_t count);
bool mts_to_tape(enum mode mode, uint8_t *to, const uint8_t *chars, size_t count);

/* Gives back the very frames that a BCD read made these characters from. */
void mts_restore_bcd(uint8_t *to, const uint8_t *chars, size_t count);

/* An empty run with the shape and the code in which the computer sees a mode's data. */
struct run mts_run_for(enum mode mode, const struct unit *unit);

#endif
