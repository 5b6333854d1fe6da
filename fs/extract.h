/* reelfs --extract. */
#ifndef FS_EXTRACT_H
#define FS_EXTRACT_H

#include "fs/room/room.h"

/*
 * Copies each reel's directory of `top`, which is "contents" or "originals", into `destination`.
 * It saves all that it can, and names what is incomplete or could not be saved; then it is false.
 */
bool extract_reels(struct room *room, const char *top, const char *destination);

#endif
