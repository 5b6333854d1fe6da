/*
 * Asking the kernel for two things that libfuse may not know how to ask for.
 *
 * One is shared mmap of files that bypass the page cache (Linux 6.6). A large file reads nearly
 * twice as fast that way, in requests of 1 MiB and with one copy less, but it is only worth having
 * if mmap still works. The other is lookups side by side in one directory, so that a slow `stat`
 * does not hold up its neighbours.
 */
#ifndef FS_FUSE_HANDSHAKE_H
#define FS_FUSE_HANDSHAKE_H

#include <fuse_lowlevel.h>
#include <stdbool.h>

/* Call it after mounting, and before the first request is read. */
void handshake_prepare(struct fuse_session *session);

/* Call it from init. Returns whether the kernel will allow the mmap. */
bool handshake_ask(struct fuse_conn_info *connection);

#endif
