/* Telling whoever mounted a reel what is wrong with it, since many tools hide a failed read. */
#ifndef FS_ROOM_WARNINGS_H
#define FS_ROOM_WARNINGS_H

#include "fs/room/turn.h"

/* Whether some of the image, short of any old data after its end, is no block and no padding. */
bool reel_has_losses(const struct reel *reel);

/* It needs a turn at the unit, and may wait for other reels of its set. */
void warn_of_reel(struct turn *turn, struct unit *unit);

/* The parts of that which are worth saying again when settings have changed. */
void warn_of_layouts(const struct room *room, struct unit *unit);
void warn_of_code_tables(struct unit *unit);

/* True too if the tape file has no layout. If not, `error` says what is amiss. */
bool file_fits_its_layout(struct unit *unit, size_t file, struct error *error);

/* Call it once every reel is in place, and the mount point is known. */
void warn_of_every_reel(struct room *room);

#endif
