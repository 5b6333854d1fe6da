#include "formats/containers/source.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/param.h>
#include <unistd.h>

#include "formats/base/bounds.h"
#include "formats/base/serial.h"

bool source_replace(struct source *source, int fd, struct error *error)
{
	if (source->fd >= 0)
		close(source->fd);
	source->fd = fd;
	if (fstat(fd, &source->seen) < 0)
		return FAIL_ERRNO(error, "cannot examine");
	source->size = (uint64_t)source->seen.st_size;
	source->serial = serial_next();
	return true;
}

bool source_open(struct source *source, const char *path, struct error *error)
{
	struct stat status;

	*source = (struct source){ .fd = -1 };
	/* Look first: merely opening a real tape drive may rewind it. */
	if (stat(path, &status) < 0)
		return FAIL(error, errno, "%s", strerror(errno));
	if (!S_ISREG(status.st_mode))
		return FAIL(error, EINVAL, "%s, not a tape image",
			    S_ISDIR(status.st_mode) ? "a directory" : "not a regular file and so");

	/* Only a file's owner may leave its time of access alone, which also saves time. */
	const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK |
					  (status.st_uid == geteuid() ? O_NOATIME : 0));

	if (fd < 0)
		return FAIL(error, errno, "%s", strerror(errno));
	source->path = realpath(path, NULL);
	if (!source->path)
		source->path = strdup(path);
	if (!source_replace(source, fd, error) || !(source->path || FAIL_MEMORY(error))) {
		source_close(source);
		return false;
	}
	source->modified = source->seen.st_mtime;
	return true;
}

void source_close(struct source *source)
{
	if (source->fd >= 0)
		close(source->fd);
	free(source->path);
	buffer_free(&source->patch);
	*source = (struct source){ .fd = -1 };
}

bool source_set_writable(struct source *source, bool writable, struct error *error)
{
	char self[40];

	if (writable == source->writable)
		return true;
	if (source->wrapper[0])
		return FAIL(error, EROFS,
			    "a %s-compressed image is read-only; unpack it to use ring=yes",
			    source->wrapper);
	if (!writable) {
		source->writable = false;
		flock(source->fd, LOCK_UN);
		return source_sync(source, error);
	}
	/* Through the descriptor, so that it is this very file whatever its name is by now. */
	snprintf(self, sizeof(self), "/proc/self/fd/%d", source->fd);

	const int fd = open(self, O_RDWR | O_CLOEXEC);

	if (fd < 0)
		return FAIL_ERRNO(error, "ring=yes needs to write it");
	if (flock(fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK) {
		close(fd);
		return FAIL(error, EBUSY, "locked: it is already mounted with its write ring");
	}
	close(source->fd);
	source->fd = fd;
	source->writable = true;
	return true;
}

static bool changed_outside(struct error *error)
{
	return FAIL(error, EIO, "the image was changed from outside; load it again");
}

static bool check_file(const struct source *source, struct stat *now, struct error *error)
{
	if (fstat(source->fd, now) < 0)
		return FAIL(error, EIO, "cannot examine the image: %s", strerror(errno));
	if (now->st_size != source->seen.st_size || now->st_mtime != source->seen.st_mtime ||
	    now->st_mtim.tv_nsec != source->seen.st_mtim.tv_nsec)
		return changed_outside(error);
	return true;
}

bool source_unchanged(const struct source *source, struct error *error)
{
	struct stat now;

	return check_file(source, &now, error);
}

bool source_read(const struct source *source, uint64_t offset, void *to, size_t size,
		 struct error *error)
{
	uint8_t *next = to;

	if (!pause_take(source->pause, error))
		return false;
	if (source->patched && offset + size > source->patch_at) {
		const uint64_t from = MAX(offset, source->patch_at);

		memcpy(next + (from - offset), source->patch.data + (from - source->patch_at),
		       offset + size - from);
		size = from - offset;
	}
	while (size > 0) {
		const ssize_t count = pread(source->fd, next, size, (off_t)offset);

		if (count == 0)
			return changed_outside(error);
		if (count < 0 && errno == EINTR)
			continue;
		if (count < 0)
			return FAIL(error, EIO, "cannot read the image: %s", strerror(errno));
		next += count;
		offset += (size_t)count;
		size -= (size_t)count;
	}
	return true;
}

bool write_fully(int fd, uint64_t offset, const void *bytes, size_t size)
{
	for (size_t done = 0; done < size;) {
		const ssize_t count = pwrite(fd, (const uint8_t *)bytes + done, size - done,
					     (off_t)(offset + done));

		if (count < 0 && errno != EINTR)
			return false;
		done += count < 0 ? 0 : (size_t)count;
	}
	return true;
}

bool source_fit_to_write(const struct source *source, struct error *error)
{
	struct stat now;
	struct stat named;

	if (!check_file(source, &now, error))
		return false;
	/* The name is looked up once for each run of writes. */
	if (now.st_nlink == 0 ||
	    (!source->unsynced && (stat(source->path, &named) < 0 || named.st_ino != now.st_ino ||
				   named.st_dev != now.st_dev)))
		return FAIL(error, EIO, "the image was moved, replaced or removed; load it again");
	return true;
}

bool source_rewrite(struct source *source, uint64_t offset, const void *bytes, size_t size,
		    struct error *error)
{
	if (!source_fit_to_write(source, error))
		return false;
	/* Cut first: a crash must not leave old blocks behind the new ones. */
	if (offset < (uint64_t)source->seen.st_size) {
		if (ftruncate(source->fd, (off_t)offset) < 0)
			return FAIL_ERRNO(error, "cannot shorten the image");
		source->serial = serial_next();
	}

	bool ok = write_fully(source->fd, offset, bytes, size);

	if (!ok) {
		error_set(error, errno == EFBIG || errno == EDQUOT ? ENOSPC : errno,
			  "cannot write the image: %s", strerror(errno));
		if (ftruncate(source->fd, (off_t)offset) < 0)
			error_prefix(error, "part of a block remains");
	}
	source->unsynced = true;
	source->size = offset + (ok ? size : 0);
	if (fstat(source->fd, &source->seen) < 0)
		ok = FAIL_ERRNO(error, "cannot examine the image");
	source->modified = source->seen.st_mtime;
	return ok;
}

bool source_sync(struct source *source, struct error *error)
{
	if (source->unsynced && fdatasync(source->fd) < 0)
		return FAIL_ERRNO(error, "cannot sync the image");
	source->unsynced = false;
	return true;
}

int open_temporary(void)
{
	const char *chosen = getenv("TMPDIR");
	const char *const places[] = { chosen && *chosen ? chosen : "/var/tmp", "/tmp" };
	char name[PATH_MAX];

	for (size_t i = 0; i < COUNT(places); i++) {
		snprintf(name, sizeof(name), "%s/reelfs-XXXXXX", places[i]);

		const int fd = mkostemp(name, O_CLOEXEC);

		if (fd >= 0) {
			unlink(name);
			return fd;
		}
	}
	return -1;
}

void sync_directory_of(const char *path)
{
	char *copy = strdup(path);
	const int fd = copy ? open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;

	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
	free(copy);
}

const uint8_t *window_fill(struct window *window, const struct source *source, uint64_t offset,
			   size_t size, struct error *error)
{
	/* Skipping less than NEAR bytes costs less than another system call. */
	enum { NEAR = 2048, LEAST_AHEAD = 32, MOST_AHEAD = 192 * 1024 };
	const bool sequential = window->serial == source->serial && offset >= window->offset &&
				offset <= window->offset + window->bytes.size + NEAR;

	window->serial = 0;
	if (offset > source->size || size > source->size - offset) {
		changed_outside(error);
		return NULL;
	}
	window->ahead = sequential ? MIN(2 * window->ahead + size, MOST_AHEAD) : LEAST_AHEAD;
	size = MIN(MAX(size, window->ahead), source->size - offset);
	if (!buffer_resize(&window->bytes, size)) {
		error_set(error, ENOMEM, "out of memory");
		return NULL;
	}
	if (!source_read(source, offset, window->bytes.data, size, error))
		return NULL;
	/* A mere look at a header is covered by the check that ends the indexing. */
	if (size > LEAST_AHEAD && !source_unchanged(source, error))
		return NULL;
	window->offset = offset;
	window->serial = source->serial;
	return window->bytes.data;
}
