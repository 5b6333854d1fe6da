/*
 * Asking the kernel to allow shared mmap of files that bypass the page cache (Linux 6.6).
 *
 * A large file reads nearly twice as fast that way, in requests of 1 MiB and with one copy less,
 * but it is only worth having if mmap still works.
 */
#ifndef FS_FUSE_HANDSHAKE_H
#define FS_FUSE_HANDSHAKE_H

#include <fuse_lowlevel.h>
#include <stdbool.h>

/* Call it after mounting, and before the first request is read. */
void handshake_prepare(struct fuse_session *session);

/* Call it from init. Returns whether the kernel will allow it. */
bool handshake_ask_for_direct_mmap(struct fuse_conn_info *connection);

#endif
