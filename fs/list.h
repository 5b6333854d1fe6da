/* reelfs --list. */
#ifndef FS_LIST_H
#define FS_LIST_H

#include <stdio.h>

#include "fs/room/room.h"

/* Prints each reel's summary and the members of its archives. False if something could not be. */
bool list_reels(struct room *room, FILE *out);

#endif
