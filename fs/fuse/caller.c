#include "fs/fuse/caller.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool read_status(const struct caller *caller, char *text, size_t size)
{
	char path[64];

	snprintf(path, sizeof(path), "/proc/%d/status", (int)caller->pid);

	const int fd = open(path, O_RDONLY | O_CLOEXEC);
	const ssize_t count = fd < 0 ? -1 : read(fd, text, size - 1);

	if (fd >= 0)
		close(fd);
	text[count < 0 ? 0 : count] = '\0';
	return count > 0;
}

static uint64_t signal_set(const char *status, const char *key)
{
	const char *line = strstr(status, key);

	return line ? strtoull(line + strlen(key), NULL, 16) : 0;
}

/*
 * Any signal interrupts a request. Few programs expect EINTR from stat or open, so a job is given
 * up only for a signal that asks the caller to stop what it is doing.
 */
static bool is_told_to_end(const struct caller *caller)
{
	static const int ending[] = { SIGKILL, SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM };
	char status[4096];

	if (!read_status(caller, status, sizeof(status)))
		return true;

	const uint64_t pending = signal_set(status, "\nSigPnd:") | signal_set(status, "\nShdPnd:");

	for (size_t i = 0; i < COUNT(ending); i++)
		if (pending >> (ending[i] - 1) & 1)
			return true;
	return false;
}

static enum interruption interruption(const struct caller *caller)
{
	if (fuse_session_exited(mount_of(caller->request)->session))
		return GIVEN_UP;
	if (!fuse_req_interrupted(caller->request))
		return NOT_INTERRUPTED;
	return is_told_to_end(caller) ? GIVEN_UP : INTERRUPTED;
}

struct caller caller_of(fuse_req_t request)
{
	const struct fuse_ctx *context = fuse_req_ctx(request);

	return (struct caller){ .pid = context->pid,
				.uid = context->uid,
				.interruption = interruption,
				.request = request };
}
