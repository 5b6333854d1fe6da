#include "fs/fuse/handshake.h"

#if defined(FUSE_CAP_DIRECT_IO_ALLOW_MMAP)

void handshake_prepare(struct fuse_session *session)
{
	(void)session;
}

bool handshake_ask(struct fuse_conn_info *connection)
{
	connection->want |=
		connection->capable & (FUSE_CAP_DIRECT_IO_ALLOW_MMAP | FUSE_CAP_PARALLEL_DIROPS);
	return connection->want & FUSE_CAP_DIRECT_IO_ALLOW_MMAP;
}

#else

/* This libfuse passes neither flag on, but from 3.14 it lets its messages be amended. */
#include <linux/fuse.h>
#include <stdatomic.h>
#include <sys/uio.h>
#include <unistd.h>

enum { FIRST_MINOR_WITH_THE_FLAG = 39, ALLOW_MMAP_IN_FLAGS2 = 1 << 4 };

static bool can_amend;
static bool parallel, direct_mmap;
static atomic_bool amend_next_reply;

#if FUSE_VERSION >= FUSE_MAKE_VERSION(3, 14) && defined(FUSE_INIT_EXT)

static ssize_t receive(int fd, void *to, size_t size, void *data)
{
	(void)data;
	return read(fd, to, size);
}

/* The kernel sends nothing else until init is answered, so the next reply is that answer. */
static ssize_t reply(int fd, struct iovec *pieces, int count, void *data)
{
	(void)data;
	if (amend_next_reply && count == 2 && pieces[1].iov_len == sizeof(struct fuse_init_out)) {
		struct fuse_init_out *answer = pieces[1].iov_base;

		answer->flags |=
			(parallel ? FUSE_PARALLEL_DIROPS : 0U) | (direct_mmap ? FUSE_INIT_EXT : 0U);
		answer->flags2 |= direct_mmap ? ALLOW_MMAP_IN_FLAGS2 : 0U;
		amend_next_reply = false;
	}
	return writev(fd, pieces, count);
}

void handshake_prepare(struct fuse_session *session)
{
	const struct fuse_custom_io io = { .writev = reply, .read = receive };

	can_amend = fuse_session_custom_io(session, &io, fuse_session_fd(session)) == 0;
}

#else

void handshake_prepare(struct fuse_session *session)
{
	(void)session;
}

#endif

bool handshake_ask(struct fuse_conn_info *connection)
{
	parallel = connection->capable & FUSE_CAP_PARALLEL_DIROPS;
	direct_mmap = can_amend && connection->proto_minor >= FIRST_MINOR_WITH_THE_FLAG;
	amend_next_reply = can_amend;
	return direct_mmap;
}

#endif
