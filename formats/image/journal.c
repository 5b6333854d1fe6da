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

#define MAGIC "reelfs undo 1\n"

enum { NAME_ROOM = PATH_MAX + 32, SAMPLE = 4096 };

struct header {
	char magic[16];
	uint64_t inode;
	uint64_t offset;
	uint64_t size;
	uint32_t crc_before;
	uint32_t crc;
};

/* What lies under a journal's name. */
enum finding { FOUND_NOTHING, FOUND_FITTING, FOUND_TORN, FOUND_FOREIGN, FOUND_UNREADABLE };

struct journal {
	enum finding finding;
	uint64_t offset;
	struct buffer ending;
};

static void name_journal(char name[NAME_ROOM], const char *image_path)
{
	snprintf(name, NAME_ROOM, "%s.undo", image_path);
}

static bool make_header(struct header *header, const struct source *source, uint64_t offset,
			const struct buffer *ending, struct error *error)
{
	uint8_t before[SAMPLE];
	const size_t size = MIN(offset, sizeof(before));

	if (!source_read(source, offset - size, before, size, error))
		return false;
	*header = (struct header){
		.magic = MAGIC,
		.inode = htole64(source->seen.st_ino),
		.offset = htole64(offset),
		.size = htole64(ending->size),
		.crc_before = htole32(libdeflate_crc32(0, before, size)),
		.crc = ending->size ? htole32(libdeflate_crc32(0, ending->data, ending->size))
				    : UINT32_MAX,
	};
	return true;
}

static int create_beside(const struct source *source, const char *name)
{
	return open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, source->seen.st_mode & 0666);
}

/* Closes a new file. If it was `written`, it and its name are synced first. */
static bool finish_file(int fd, const char *name, bool written, struct error *error)
{
	const bool ok = (written && fdatasync(fd) == 0) ||
			FAIL(error, write_errno(), "cannot write %s: %s", name, strerror(errno));

	close(fd);
	return ok && sync_directory_of(name, error);
}

static bool write_journal(struct image *image, uint64_t offset, const struct buffer *ending,
			  struct error *error)
{
	char name[NAME_ROOM];
	struct header header;

	if (!make_header(&header, &image->source, offset, ending, error))
		return false;
	name_journal(name, image->source.path);

	const int fd = create_beside(&image->source, name);

	if (fd < 0)
		return FAIL(error, errno, "cannot create the journal %s: %s", name,
			    strerror(errno));
	image->journal = JOURNAL_DOUBTFUL;
	if (!finish_file(fd, name,
			 write_fully(fd, 0, &header, sizeof(header)) &&
				 write_fully(fd, sizeof(header), ending->data, ending->size),
			 error))
		return false;
	image->journal = JOURNAL_SAFE;
	return true;
}

bool journal_write(struct image *image, struct error *error)
{
	return write_journal(image, image->savepoint.offset, &image->savepoint.bytes, error);
}

static bool unlink_journal(const struct image *image, struct error *error)
{
	char name[NAME_ROOM];

	name_journal(name, image->source.path);
	return unlink(name) == 0 || errno == ENOENT ||
	       FAIL(error, errno, "cannot remove the journal %s: %s", name, strerror(errno));
}

bool journal_settle(struct image *image, struct error *error)
{
	struct source *source = &image->source;

	if (source->patched) {
		/* The ending must be safe somewhere while it is being written back. */
		if (image->journal == JOURNAL_DOUBTFUL &&
		    !(unlink_journal(image, error) &&
		      write_journal(image, source->patch_at, &source->patch, error)))
			return false;
		if (!source_write_overlay(source, error))
			return false;
	}
	image->owes_ending = false;
	if (image->journal == JOURNAL_NONE)
		return true;
	if (!unlink_journal(image, error))
		return false;
	/* A journal that came back after a loss of power would hide all that was written since. */
	image->journal = JOURNAL_DOUBTFUL;
	if (!sync_directory_of(source->path, error))
		return false;
	image->journal = JOURNAL_NONE;
	return true;
}

/* The file itself, whatever overlay it is being read through. It must not be closed. */
static struct source without_overlay(const struct source *source)
{
	struct source on_disk = *source;

	on_disk.patched = false;
	on_disk.size = (uint64_t)source->seen.st_size;
	return on_disk;
}

static bool holds_at(const struct source *source, uint64_t offset, const uint8_t *bytes,
		     size_t size)
{
	uint8_t piece[SAMPLE];
	struct error ignored;

	for (size_t at = 0; at < size; at += sizeof(piece)) {
		const size_t count = MIN(sizeof(piece), size - at);

		if (!source_read(source, offset + at, piece, count, &ignored) ||
		    memcmp(piece, bytes + at, count) != 0)
			return false;
	}
	return true;
}

/*
 * For a journal that holds the whole image. Its first block has since been cut off, or has grown
 * and still has the same data after its length.
 */
static bool begins_alike(const struct source *source, const struct buffer *ending)
{
	enum { LENGTH = 4, TRAILER_AND_MARKS = 13 };

	if (source->size <= LENGTH)
		return true;
	if (ending->size <= LENGTH + TRAILER_AND_MARKS)
		return false;
	return holds_at(source, LENGTH, ending->data + LENGTH,
			MIN(source->size, ending->size - TRAILER_AND_MARKS) - LENGTH);
}

/* The inode number of a file that was removed is soon given to a new one. */
static bool is_younger(const struct source *source, const struct stat *journal)
{
	struct statx image;

	if (statx(source->fd, "", AT_EMPTY_PATH, STATX_BTIME, &image) < 0 ||
	    !(image.stx_mask & STATX_BTIME))
		return false;
	return image.stx_btime.tv_sec != journal->st_mtim.tv_sec
		       ? image.stx_btime.tv_sec > journal->st_mtim.tv_sec
		       : image.stx_btime.tv_nsec > journal->st_mtim.tv_nsec;
}

static enum finding examine(const struct source *source, int fd, struct journal *journal)
{
	struct header found;
	struct header expected;
	struct stat status;
	struct error ignored;

	if (fstat(fd, &status) < 0 || !S_ISREG(status.st_mode))
		return FOUND_FOREIGN;

	const ssize_t count = read(fd, &found, sizeof(found));

	if (count <= 0)
		return count < 0 ? FOUND_UNREADABLE : FOUND_TORN;
	if (count != sizeof(found) || memcmp(found.magic, MAGIC, strlen(MAGIC)) != 0)
		return FOUND_FOREIGN;

	const uint64_t size = le64toh(found.size);

	journal->offset = le64toh(found.offset);
	if ((uint64_t)status.st_size - sizeof(found) < size)
		return FOUND_TORN;
	if (size > 4 * MAX_BLOCK || journal->offset > source->size)
		return FOUND_FOREIGN;
	if (!buffer_resize(&journal->ending, size) ||
	    read(fd, journal->ending.data, size) != (ssize_t)size ||
	    !make_header(&expected, source, journal->offset, &journal->ending, &ignored))
		return FOUND_UNREADABLE;
	if (journal->offset > 0 || begins_alike(source, &journal->ending))
		expected.inode = found.inode;
	else if (is_younger(source, &status))
		return FOUND_FOREIGN;
	return memcmp(&found, &expected, sizeof(found)) == 0 ? FOUND_FITTING : FOUND_FOREIGN;
}

/* The caller frees the ending. */
static struct journal read_journal(const struct source *source)
{
	struct journal journal = { .finding = FOUND_NOTHING };
	char name[NAME_ROOM];

	name_journal(name, source->path);

	const int fd = open(name, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOFOLLOW);

	if (fd >= 0) {
		journal.finding = examine(source, fd, &journal);
		close(fd);
	} else if (errno != ENOENT && errno != ENOTDIR && errno != ENAMETOOLONG) {
		journal.finding = errno == ELOOP ? FOUND_FOREIGN : FOUND_UNREADABLE;
	}
	return journal;
}

const char *journal_overlay(struct source *source)
{
	static const char *const news[] = {
		[FOUND_FITTING] = "an append was cut short; the image ends as its .undo file says",
		[FOUND_TORN] = "its .undo file is not used, being unfinished; nothing is lost",
		[FOUND_FOREIGN] = "its .undo file is not used: it is damaged, or another image's",
		[FOUND_UNREADABLE] = "its .undo file cannot be read, so the end may be missing",
	};
	struct journal journal = read_journal(source);

	if (journal.finding == FOUND_FITTING)
		source_overlay(source, journal.offset, &journal.ending);
	buffer_free(&journal.ending);
	return news[journal.finding];
}

bool journal_set_aside(const char *image_path, struct error *error)
{
	char name[NAME_ROOM];
	char aside[NAME_ROOM + 16];
	struct stat status;

	name_journal(name, image_path);
	if (lstat(name, &status) < 0)
		return true;
	for (unsigned n = 2;; n++) {
		snprintf(aside, sizeof(aside), "%s.%u", name, n);
		if (lstat(aside, &status) < 0)
			return rename(name, aside) == 0 || FAIL_ERRNO(error, name);
	}
}

static bool ends_as(const struct source *source, const struct journal *journal)
{
	return source->size == journal->offset + journal->ending.size &&
	       holds_at(source, journal->offset, journal->ending.data, journal->ending.size);
}

/* Makes the journal this image's own, or puts it out of the way. */
static bool take_over(struct image *image, const struct journal *journal, struct error *error)
{
	const struct source *source = &image->source;
	const struct source on_disk = without_overlay(source);
	const bool fits = journal->finding == FOUND_FITTING;

	if (journal->finding == FOUND_UNREADABLE)
		return FAIL(error, EIO, "its .undo file cannot be read, and must be applied first");
	if (fits ? !ends_as(source, journal) : source->patched)
		return FAIL(error, EIO, "its .undo file has come or gone; load the image again");
	if (!fits && journal->finding != FOUND_TORN)
		/* Its last writer may have died before the removal of a journal was synced. */
		return journal_set_aside(source->path, error) &&
		       sync_directory_of(source->path, error);
	/* If the image was worked on elsewhere since the crash, these bytes may matter. */
	if (fits && on_disk.size > journal->offset && !ends_as(&on_disk, journal) &&
	    !journal_keep_tail(&on_disk, journal->offset, error))
		return false;
	image->journal = fits ? JOURNAL_SAFE : JOURNAL_DOUBTFUL;
	image->owes_ending = source->patched;
	return true;
}

bool journal_apply(struct image *image, struct error *error)
{
	if (image->owes_ending)
		return journal_settle(image, error);

	const struct source on_disk = without_overlay(&image->source);
	struct journal journal = read_journal(&on_disk);
	const bool ok = take_over(image, &journal, error) && journal_settle(image, error);

	buffer_free(&journal.ending);
	return ok;
}

bool journal_keep_tail(const struct source *source, uint64_t offset, struct error *error)
{
	char name[NAME_ROOM];
	uint8_t piece[16384];
	bool written = true;
	int fd = -1;

	snprintf(name, sizeof(name), "%s.tail", source->path);
	for (unsigned n = 2; (fd = create_beside(source, name)) < 0 && errno == EEXIST; n++)
		snprintf(name, sizeof(name), "%s.tail.%u", source->path, n);
	if (fd < 0)
		return FAIL(error, errno, "cannot keep the end of the image as %s: %s", name,
			    strerror(errno));
	for (uint64_t at = offset; written && at < source->size; at += sizeof(piece)) {
		const size_t size = MIN(sizeof(piece), source->size - at);

		written = source_read(source, at, piece, size, error) &&
			  write_fully(fd, at - offset, piece, size);
	}
	if (finish_file(fd, name, written, error))
		return true;
	unlink(name);
	return false;
}
