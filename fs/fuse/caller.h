/* What the kernel, and /proc, can tell of the process behind a request. */
#ifndef FS_FUSE_CALLER_H
#define FS_FUSE_CALLER_H

#include <fuse_lowlevel.h>

#include "fs/nodes/ids.h"

/* The user data of every request. */
struct mount {
	struct room *room;
	struct id_table ids;
	struct fuse_session *session;
	unsigned max_read; /* 0 unless it was given */

	/* The latest directory whose listing could have saved a lookup. */
	_Atomic fuse_ino_t looked_in;
};

static inline struct mount *mount_of(fuse_req_t request)
{
	return fuse_req_userdata(request);
}

struct caller caller_of(fuse_req_t request);

#endif
