/* Telling whoever mounted a reel what is wrong with it, since many tools hide a failed read. */
#ifndef FS_ROOM_WARNINGS_H
#define FS_ROOM_WARNINGS_H

#include "fs/room/turn.h"

/* It needs a turn at the unit, and may wait for other reels of its set. */
void warn_of_reel(struct turn *turn, struct unit *unit);

/* Call it once every reel is in place, and the mount point is known. */
void warn_of_every_reel(struct room *room);

#endif
