/* Finding a unit for each image of the command line. */
#ifndef FS_ROOM_PLACING_H
#define FS_ROOM_PLACING_H

#include "fs/room/room.h"

/*
 * Opens every image that the paths lead to (see collection.h), and mounts each in turn on the first
 * free unit that suits it, on a controller of type `wanted` if that is not NULL. Controllers are
 * added as they are needed.
 */
bool room_place_all(struct room *room, const char *const *paths, size_t count,
		    const struct controller *wanted, struct error *error);

#endif
