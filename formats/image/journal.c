#include "formats/image/journal.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <libdeflate.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "formats/base/bounds.h"

struct header {
	char magic[16];
	uint64_t inode;
	uint64_t offset;
	uint64_t size;
	uint32_t crc_before;
	uint32_t crc;
};

static void name_journal(char name[PATH_MAX], const char *image_path)
{
	snprintf(name, PATH_MAX, "%s.undo", image_path);
}

static bool make_header(struct header *header, const struct source *source, uint64_t offset,
			const struct buffer *ending, struct error *error)
{
	uint8_t before[4096];
	const size_t size = MIN(offset, sizeof(before));

	if (!source_read(source, offset - size, before, size, error))
		return false;
	*header = (struct header){
		.magic = "reelfs undo 1\n",
		.inode = htole64(source->seen.st_ino),
		.offset = htole64(offset),
		.size = htole64(ending->size),
		.crc_before = htole32(libdeflate_crc32(0, before, size)),
		.crc = htole32(libdeflate_crc32(0, ending->data, ending->size)),
	};
	return true;
}

/* Syncs and closes a new file if `written`; otherwise, or if that fails, removes it. */
static bool finish_file(int fd, const char *name, bool written, struct error *error)
{
	const bool ok = (written && fdatasync(fd) == 0) || FAIL_ERRNO(error, name);

	close(fd);
	if (ok)
		sync_directory_of(name);
	else
		unlink(name);
	return ok;
}

bool journal_write(const struct source *source, uint64_t offset, const struct buffer *ending,
		   struct error *error)
{
	char name[PATH_MAX];
	struct header header;

	if (!make_header(&header, source, offset, ending, error))
		return false;
	name_journal(name, source->path);

	const int fd =
		open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, source->seen.st_mode & 0666);

	if (fd < 0)
		return FAIL(error, errno, "cannot create the journal %s: %s", name,
			    strerror(errno));
	return finish_file(fd, name,
			   write_fully(fd, 0, &header, sizeof(header)) &&
				   write_fully(fd, sizeof(header), ending->data, ending->size),
			   error);
}

void journal_remove(const struct source *source)
{
	char name[PATH_MAX];

	name_journal(name, source->path);
	if (unlink(name) == 0)
		sync_directory_of(name);
}

static bool read_journal(struct source *source, int fd)
{
	struct header found;
	struct header expected;
	struct error ignored;

	if (read(fd, &found, sizeof(found)) != sizeof(found))
		return false;

	const uint64_t size = le64toh(found.size);

	source->patch_at = le64toh(found.offset);
	return size <= 4 * MAX_BLOCK && source->patch_at <= source->size &&
	       buffer_resize(&source->patch, size) &&
	       read(fd, source->patch.data, size) == (ssize_t)size &&
	       make_header(&expected, source, source->patch_at, &source->patch, &ignored) &&
	       memcmp(&found, &expected, sizeof(found)) == 0;
}

static int open_journal(const struct source *source)
{
	char name[PATH_MAX];

	name_journal(name, source->path);
	return open(name, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOFOLLOW);
}

void journal_overlay(struct source *source)
{
	const int fd = open_journal(source);

	if (fd < 0)
		return;
	source->patched = read_journal(source, fd);
	if (source->patched)
		source->size = source->patch_at + source->patch.size;
	close(fd);
}

/* A crash while a journal was being made leaves it short, and the image untouched. */
static bool journal_is_torn(const struct source *source)
{
	struct header found;
	struct stat status;
	const int fd = open_journal(source);

	if (fd < 0)
		return false;

	const ssize_t count = fstat(fd, &status) == 0 ? read(fd, &found, sizeof(found)) : -1;

	close(fd);
	return count == 0 ||
	       (count == sizeof(found) && memcmp(found.magic, "reelfs undo 1\n", 14) == 0 &&
		(uint64_t)status.st_size - sizeof(found) < le64toh(found.size));
}

bool journal_set_aside(const char *image_path, struct error *error)
{
	char name[PATH_MAX];
	char aside[PATH_MAX + 16];

	name_journal(name, image_path);
	for (unsigned n = 2;; n++) {
		snprintf(aside, sizeof(aside), "%s.%u", name, n);
		if (access(aside, F_OK) < 0)
			return access(name, F_OK) < 0 || rename(name, aside) == 0 ||
			       FAIL_ERRNO(error, name);
	}
}

bool journal_apply(struct source *source, struct error *error)
{
	if (source->patched) {
		struct source on_disk = *source;

		/* If the image was worked on elsewhere since the crash, these bytes may matter. */
		on_disk.patched = false;
		on_disk.size = (uint64_t)source->seen.st_size;
		if ((on_disk.size > source->patch_at &&
		     !journal_keep_tail(&on_disk, source->patch_at, error)) ||
		    !source_rewrite(source, source->patch_at, source->patch.data,
				    source->patch.size, error) ||
		    !source_sync(source, error))
			return false;
		source->patched = false;
		buffer_free(&source->patch);
	} else if (!journal_is_torn(source)) {
		return journal_set_aside(source->path, error);
	}
	journal_remove(source);
	return true;
}

bool journal_keep_tail(const struct source *source, uint64_t offset, struct error *error)
{
	const mode_t mode = source->seen.st_mode & 0666;
	char name[PATH_MAX];
	uint8_t piece[16384];
	bool written = true;
	int fd = -1;

	snprintf(name, sizeof(name), "%s.tail", source->path);
	for (unsigned n = 2; (fd = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode)) < 0 &&
			     errno == EEXIST;
	     n++)
		snprintf(name, sizeof(name), "%s.tail.%u", source->path, n);
	if (fd < 0)
		return FAIL(error, errno, "cannot keep the bytes of tail.bin as %s: %s", name,
			    strerror(errno));
	for (uint64_t at = offset; written && at < source->size; at += sizeof(piece)) {
		const size_t size = MIN(sizeof(piece), source->size - at);

		written = source_read(source, at, piece, size, error) &&
			  write_fully(fd, at - offset, piece, size);
	}
	return finish_file(fd, name, written, error);
}
