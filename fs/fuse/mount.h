/* Mounting a room, and serving it until it is unmounted. */
#ifndef FS_FUSE_MOUNT_H
#define FS_FUSE_MOUNT_H

#include "fs/room/room.h"

struct mount_request {
	const char *path;
	const char *source;  /* for the mount table */
	const char *options; /* for libfuse, with commas between them; may be empty */
	unsigned max_read;
	bool foreground;

	/* Called just before and just after mounting, while output still shows. */
	void (*before)(const char *path);
	void (*after)(struct room *room, const char *path);
};

bool mount_and_serve(struct room *room, const struct mount_request *request, struct error *error);
const char *mount_library_version(void);

#endif
