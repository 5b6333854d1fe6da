#include "formats/containers/source.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/param.h>
#include <unistd.h>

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

static const char *what_it_is(mode_t mode)
{
	if (S_ISDIR(mode))
		return "a directory, not a tape image; container=files reads it as the dumps of "
		       "one tape";
	if (S_ISFIFO(mode))
		return "a pipe, which can be read only on the command line; save it to a file "
		       "first";
	return "not a regular file, and so not a tape image; copy a tape off a drive with dd first";
}

bool source_open(struct source *source, const char *path, struct error *error)
{
	struct stat status;

	*source = (struct source){ .fd = -1 };
	/* Look first: merely opening a real tape drive may rewind it. */
	if (stat(path, &status) < 0)
		return FAIL(error, errno, "%s", strerror(errno));
	if (!S_ISREG(status.st_mode))
		return FAIL(error, EINVAL, "%s", what_it_is(status.st_mode));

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
	free(source->marks);
	buffer_free(&source->patch);
	*source = (struct source){ .fd = -1 };
}

bool source_duplicate(struct source *copy, const struct source *source, struct error *error)
{
	const size_t marks_size = source->mark_count * sizeof(*source->marks);

	*copy = *source;
	copy->path = strdup(source->path);
	copy->marks = marks_size ? malloc(marks_size) : NULL;
	copy->fd = fcntl(source->fd, F_DUPFD_CLOEXEC, 0);
	if (copy->fd < 0 || !copy->path || (marks_size && !copy->marks)) {
		error_set(error, errno, "%s", strerror(errno));
		source_close(copy);
		return false;
	}
	if (marks_size)
		memcpy(copy->marks, source->marks, marks_size);
	return true;
}

static bool changed_outside(struct error *error)
{
	return FAIL(error, EIO, "the image was changed from outside; load it again");
}

static bool same_time(struct timespec one, struct timespec other)
{
	return one.tv_sec == other.tv_sec && one.tv_nsec == other.tv_nsec;
}

static bool has_its_name(const struct source *source)
{
	struct stat named;

	return source->path && stat(source->path, &named) == 0 &&
	       named.st_ino == source->seen.st_ino && named.st_dev == source->seen.st_dev;
}

/* Whether something other than a write accounts for a new time of status change. */
static bool was_only_handled(const struct source *source, const struct stat *now)
{
	const struct stat *seen = &source->seen;

	return now->st_mode != seen->st_mode || now->st_uid != seen->st_uid ||
	       now->st_gid != seen->st_gid || now->st_nlink != seen->st_nlink ||
	       !has_its_name(source);
}

static bool check_size_and_time(const struct source *source, int fd, struct stat *now,
				struct error *error)
{
	if (fstat(fd, now) < 0)
		return FAIL(error, EIO, "cannot examine the image: %s", strerror(errno));
	return (now->st_size == source->seen.st_size &&
		same_time(now->st_mtim, source->seen.st_mtim)) ||
	       changed_outside(error);
}

/* A writer can put the time of modification back, but not that of status change. */
static bool check_file(const struct source *source, struct stat *now, struct error *error)
{
	return check_size_and_time(source, source->fd, now, error) &&
	       (same_time(now->st_ctim, source->seen.st_ctim) || was_only_handled(source, now) ||
		changed_outside(error));
}

bool source_unchanged(const struct source *source, struct error *error)
{
	struct stat now;

	return check_file(source, &now, error);
}

bool source_lock(struct source *source, struct error *error)
{
	char self[40];
	struct stat now;

	if (source->wrapper[0])
		return FAIL(error, EROFS,
			    "an image compressed with %s is read-only; unpack it to use ring=yes",
			    source->wrapper);
	if (source->temporary)
		return FAIL(error, EROFS,
			    "the reel is read-only, since its image is no file of its own; "
			    "'copy NAME.tap' on its panel makes one that takes ring=yes");
	/* Before it is opened for writing, which on overlayfs is a change of status in itself. */
	const bool unchanged = source_unchanged(source, error);

	/* Through the descriptor, so that it is this very file whatever its name is by now. */
	snprintf(self, sizeof(self), "/proc/self/fd/%d", source->fd);

	const int fd = open(self, O_RDWR | O_CLOEXEC);

	if (fd < 0)
		return FAIL_ERRNO(error, "ring=yes needs to write it");

	const bool locked = flock(fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
			    FAIL(error, EBUSY, "locked: it is already mounted with its write ring");

	if (!locked || !unchanged || !check_size_and_time(source, fd, &now, error)) {
		close(fd);
		return false;
	}
	close(source->fd);
	source->fd = fd;
	source->seen = now;
	source->writable = true;
	return true;
}

void source_unlock(struct source *source)
{
	source->writable = false;
	flock(source->fd, LOCK_UN);
}

bool source_read(const struct source *source, uint64_t offset, void *to, size_t size,
		 struct error *error)
{
	uint8_t *next = to;

	if (source->patched && size > 0 && offset + size > source->patch_at) {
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

int write_errno(void)
{
	return errno == EFBIG || errno == EDQUOT ? ENOSPC : errno;
}

bool fail_to_create(struct error *error)
{
	return FAIL(error, errno, "%s",
		    errno == EEXIST ? "it exists, and is never overwritten" : strerror(errno));
}

static bool lost_its_name(struct error *error)
{
	return FAIL(error, EIO, "the image was moved, replaced or removed; load it again");
}

bool source_fit_to_write(const struct source *source, struct error *error)
{
	struct stat now;

	if (!check_file(source, &now, error))
		return false;
	/* The name is looked up before each run of writes, and again when they are synced. */
	return (now.st_nlink > 0 && (source->unsynced || has_its_name(source))) ||
	       lost_its_name(error);
}

static bool shorten(struct source *source, uint64_t size, struct error *error)
{
	return ftruncate(source->fd, (off_t)size) == 0 ||
	       FAIL_ERRNO(error, "cannot shorten the image");
}

static bool write_at(struct source *source, uint64_t offset, const void *bytes, size_t size,
		     struct error *error)
{
	return write_fully(source->fd, offset, bytes, size) ||
	       FAIL(error, write_errno(), "cannot write the image: %s", strerror(errno));
}

static bool note_own_change(struct source *source, struct error *error)
{
	if (fstat(source->fd, &source->seen) < 0)
		return FAIL_ERRNO(error, "cannot examine the image");
	source->modified = source->seen.st_mtime;
	return true;
}

bool source_rewrite(struct source *source, uint64_t offset, const void *bytes, size_t size,
		    struct error *error)
{
	struct error second;

	if (!source_fit_to_write(source, error))
		return false;
	/* Cut first: a crash must not leave old blocks behind the new ones. */
	if (offset < (uint64_t)source->seen.st_size) {
		if (!shorten(source, offset, error))
			return false;
		source->serial = serial_next();
	}

	const bool written = write_at(source, offset, bytes, size, error);

	if (!written && !shorten(source, offset, &second))
		error_prefix(error, "part of a block remains");
	source->unsynced_from = source->unsynced ? MIN(source->unsynced_from, offset) : offset;
	source->unsynced = true;
	source->size = offset + (written ? size : 0);
	return note_own_change(source, error) && written;
}

bool source_sync(struct source *source, struct error *error)
{
	if (!source->unsynced)
		return true;
	if (!source->sync_errno && fdatasync(source->fd) < 0)
		source->sync_errno = write_errno();
	if (source->sync_errno)
		return FAIL(error, source->sync_errno, "cannot sync the image: %s",
			    strerror(source->sync_errno));
	if (!source_unchanged(source, error) || !(has_its_name(source) || lost_its_name(error)))
		return false;
	source->unsynced = false;
	return true;
}

void source_overlay(struct source *source, uint64_t offset, struct buffer *ending)
{
	buffer_free(&source->patch);
	source->patch = *ending;
	*ending = (struct buffer){ 0 };
	source->patched = true;
	source->patch_at = offset;
	source->size = offset + source->patch.size;
	source->serial = serial_next();
	source->unsynced = false;
	source->sync_errno = 0;
}

bool source_write_overlay(struct source *source, struct error *error)
{
	if (!source_unchanged(source, error))
		return false;

	/* In place, so that on a full disk no space is given up that will be needed again. */
	const bool written =
		((uint64_t)source->seen.st_size <= source->size ||
		 shorten(source, source->size, error)) &&
		write_at(source, source->patch_at, source->patch.data, source->patch.size, error) &&
		(fdatasync(source->fd) == 0 || FAIL_ERRNO(error, "cannot sync the image"));

	if (!note_own_change(source, error) || !written)
		return false;
	source->patched = false;
	buffer_free(&source->patch);
	return true;
}

bool sync_directory_of(const char *path, struct error *error)
{
	char *copy = strdup(path);
	const int fd = copy ? open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
	const bool ok = (fd >= 0 && fsync(fd) == 0) || errno == EACCES || errno == EINVAL ||
			errno == EOPNOTSUPP || errno == ENOSYS ||
			FAIL_ERRNO(error, "cannot sync the image's directory");

	if (fd >= 0)
		close(fd);
	free(copy);
	return ok;
}

const uint8_t *window_fill(struct window *window, const struct source *source, uint64_t offset,
			   size_t size, struct error *error)
{
	/* In a virtual machine, a system call costs as much as copying NEAR unwanted bytes. */
	enum { NEAR = 12 * 1024, LEAST_AHEAD = 32, MOST_AHEAD = 384 * 1024 };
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
	if (!pause_take(source->pause, error) ||
	    !source_read(source, offset, window->bytes.data, size, error))
		return NULL;
	/* A mere look at a header is covered by the check that ends the indexing. */
	if (size > LEAST_AHEAD && !source_unchanged(source, error))
		return NULL;
	window->offset = offset;
	window->serial = source->serial;
	return window->bytes.data;
}
