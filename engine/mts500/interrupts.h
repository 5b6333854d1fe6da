/*
 * The queue of special status words, by which the control tells of events.
 *
 *    0   3     8 12   17     19      24 25 26  29          35
 *  | 1 | channel | device | control | its events | unit events |
 */
#ifndef ENGINE_MTS500_INTERRUPTS_H
#define ENGINE_MTS500_INTERRUPTS_H

#include "engine/mts500/state.h"

/* The low bits of a special status word. */
enum special {
	SPECIAL_MALFUNCTION = 0001,
	SPECIAL_UNIT_RELEASED = 0002,
	SPECIAL_LOADED = 0004,
	SPECIAL_STANDBY = 0010,
	SPECIAL_READY = 0020,
	SPECIAL_UNLOADED = 0040,
	SPECIAL_REWOUND = 0100,
	SPECIAL_SUSPENDED = 01000,
	SPECIAL_RELEASED = 02000,
	SPECIAL_OVERLAID = 04000,
};

/* `unit` is NULL for an event of the control's. A full queue drops its oldest word. */
void mts_announce(struct machine *machine, unsigned port, const struct unit *unit, unsigned event);

/* Test mode: the two bytes that otherwise hold events are the 16 configuration switches. */
void mts_announce_switches(struct machine *machine, uint16_t switches);

void mts_show_special(const struct machine *machine, const struct unit *unit, struct buffer *out);

#endif
