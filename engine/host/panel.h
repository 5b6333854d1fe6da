/* What an operator does at a unit: mounting reels, changing settings, pressing switches. */
#ifndef ENGINE_HOST_PANEL_H
#define ENGINE_HOST_PANEL_H

#include "engine/machine/machine.h"

bool unit_has_reel(const struct unit *unit, struct error *error);

/*
 * Mounts a reel with the unit's number of tracks in place of any that is there, and puts its ring
 * in if `settings` says so. The unit owns the reel if this succeeds; if not, nothing has changed.
 */
bool unit_load(struct unit *unit, struct reel *reel, const struct settings *settings,
	       struct error *error);
bool unit_unload(struct unit *unit, struct error *error);

/* Applies settings that need no new index. */
bool unit_configure(struct unit *unit, const struct settings *settings, struct error *error);

/*
 * Call it when a file's own settings have changed. If the reel is a flat dump whose blocks come out
 * otherwise, it is as if newly loaded.
 */
bool unit_recut(struct unit *unit, struct error *error);

bool unit_change_defects(struct unit *unit, struct command *command, struct error *error);

/* Of a unit's switch and the control's with one name, `whole_control` says which is meant. */
const struct panel_switch *panel_find_switch(const struct controller *type, const char *name,
					     bool whole_control);

/* `value` is NULL for a button, or to turn a switch on. */
bool panel_parse_switch(const struct panel_switch *which, const char *value, unsigned *position,
			struct error *error);

/* These two need the machine's lock. */
void panel_show(const struct unit *unit, struct buffer *out);
void unit_show_position(const struct unit *unit, struct buffer *out);

#endif
