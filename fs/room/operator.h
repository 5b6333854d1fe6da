/* Carrying out a line written to a panel. */
#ifndef FS_ROOM_OPERATOR_H
#define FS_ROOM_OPERATOR_H

#include "fs/room/turn.h"

/*
 * Returns an errno, and leaves the cause in the controller's status. It takes the turns that it
 * needs, so the caller must hold none.
 */
int operator_run(struct room *room, struct unit *unit, const struct caller *caller,
		 const struct line *line);

#endif
