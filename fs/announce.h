/* What a mount says as it is made. */
#ifndef FS_ANNOUNCE_H
#define FS_ANNOUNCE_H

#include "fs/room/room.h"

/* Fails unless the path is a directory or can become one. */
bool check_mount_point(const char *path, bool has_images, struct error *error);

/* Call it just before mounting. */
void warn_of_what_is_hidden(const char *path);

/* Gives the warnings, and on a terminal says what each reel is and where its contents are. */
void announce_mount(struct room *room, const char *path);

#endif
