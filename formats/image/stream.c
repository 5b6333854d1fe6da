#include "formats/image/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "formats/base/bounds.h"
#include "formats/image/unpacking.h"

bool is_stream(const char *path)
{
	struct stat status;

	return strcmp(path, "-") == 0 || (stat(path, &status) == 0 && S_ISFIFO(status.st_mode));
}

/* Polling lets a job that is no longer wanted end, even if the writer never does. */
static bool copy(struct unpacking *job, int fd, struct error *error)
{
	enum { PATIENCE_MS = 100 };
	uint8_t piece[64 * KIB];

	while (pause_take(job->unpacked.pause, error)) {
		if (poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, PATIENCE_MS) <= 0)
			continue;

		const ssize_t count = read(fd, piece, sizeof(piece));

		if (count == 0)
			return job->unpacked.size > 0 ||
			       FAIL(error, ENODATA, "nothing came from it");
		if (count < 0 && errno != EINTR && errno != EAGAIN)
			return FAIL(error, EIO, "cannot read it: %s", strerror(errno));
		if (count > 0 && !unpacking_add(job, piece, (size_t)count, error))
			return false;
	}
	return false;
}

bool source_from_stream(struct source *source, const char *path, const struct pause *pause,
			struct error *error)
{
	const bool standard = strcmp(path, "-") == 0;

	if (standard && isatty(STDIN_FILENO))
		return FAIL(error, ENOTTY,
			    "the standard input is a terminal; pipe an image into it");

	const int fd = standard ? STDIN_FILENO : open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	struct unpacking job = { 0 };

	if (fd < 0)
		return FAIL(error, errno, "%s", strerror(errno));

	const bool ok = unpacking_start_copy(&job, standard ? STDIN_NAME : path, pause, error) &&
			copy(&job, fd, error) && unpacking_finish(&job, error);

	if (!standard)
		close(fd);
	*source = job.unpacked;
	source->packed_size = source->size;
	source->modified = time(NULL);
	source->detached = true;
	return ok;
}
