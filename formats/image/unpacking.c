#include "formats/image/unpacking.h"

#include <archive.h>
#include <bsd/string.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "formats/base/bounds.h"
#include "formats/containers/temporary.h"

#define PIECE (256 * KIB)

const uint8_t *unpacking_read(struct unpacking *job, size_t *count)
{
	const uint64_t offset = job->offset;

	*count = offset < job->end ? MIN(PIECE, job->end - offset) : 0;
	job->ran_out = *count == 0;
	if (job->ran_out)
		return NULL;
	job->offset += *count;
	if (job->progress)
		job->progress(job->packed->path, (unsigned)(offset * 99 / job->end));
	return window_get(&job->window, job->packed, offset, *count, &job->trouble);
}

static la_ssize_t on_read(struct archive *archive, void *context, const void **bytes)
{
	struct unpacking *job = context;
	size_t count = 0;

	(void)archive;
	*bytes = unpacking_read(job, &count);
	return job->trouble.code ? ARCHIVE_FATAL : (la_ssize_t)count;
}

static la_int64_t on_seek(struct archive *archive, void *context, la_int64_t offset, int whence)
{
	struct unpacking *job = context;
	const uint64_t base = whence == SEEK_END ? job->end : whence == SEEK_CUR ? job->offset : 0;
	const uint64_t target = base + (uint64_t)offset;

	(void)archive;
	if (target > INT64_MAX)
		return ARCHIVE_FATAL;
	job->offset = target;
	job->ran_out = false;
	return (la_int64_t)target;
}

int unpacking_attach(struct unpacking *job, struct archive *archive)
{
	archive_read_set_read_callback(archive, on_read);
	archive_read_set_seek_callback(archive, on_seek);
	archive_read_set_callback_data(archive, job);
	return archive_read_open1(archive);
}

bool unpacking_start_copy(struct unpacking *job, const char *path, const struct pause *pause,
			  struct error *error)
{
	job->unpacked =
		(struct source){ .fd = open_temporary(), .pause = pause, .temporary = true };
	if (job->unpacked.fd < 0)
		return FAIL_ERRNO(error, "cannot make a temporary file (TMPDIR)");
	job->unpacked.path = strdup(path);
	return job->unpacked.path || FAIL_MEMORY(error);
}

bool unpacking_start(struct unpacking *job, struct error *error)
{
	const struct source *packed = job->packed;
	struct source *unpacked = &job->unpacked;

	if (!unpacking_start_copy(job, packed->path, packed->pause, error))
		return false;
	unpacked->modified = packed->modified;
	unpacked->detached = packed->detached;
	unpacked->packed_size = source_stored_size(packed);
	unpacked->damage = packed->damage;
	unpacked->untrustworthy = packed->untrustworthy;
	strlcpy(unpacked->wrapper,
		packed->wrapper[0] || job->uncompressed ? packed->wrapper : job->name,
		sizeof(unpacked->wrapper));
	return true;
}

bool unpacked_size_allowed(uint64_t size, uint64_t packed_size, struct error *error)
{
	if (size > MAX_UNPACKED)
		return FAIL(error, EFBIG, "unpacks to more than the limit of 64 GiB");
	if (size > RATIO_FREE_SIZE && size / MAX_RATIO > packed_size)
		return FAIL(error, EFBIG,
			    "unpacks past the limit of 1 GiB and %d times its own size; "
			    "if it is genuine, unpack it first",
			    MAX_RATIO);
	return true;
}

bool unpacking_add(struct unpacking *job, const uint8_t *bytes, size_t count, struct error *error)
{
	struct source *unpacked = &job->unpacked;
	const bool zeros = count && !bytes[0] && memcmp(bytes, bytes + 1, count - 1) == 0;

	if (!zeros && !write_fully(unpacked->fd, unpacked->size, bytes, count))
		return FAIL_ERRNO(error, "cannot unpack to the temporary folder (TMPDIR)");
	unpacked->size += count;
	return unpacked_size_allowed(unpacked->size,
				     job->packed ? unpacked->packed_size : unpacked->size, error) &&
	       pause_take(unpacked->pause, error);
}

void unpacking_note(struct unpacking *job, bool sound, const char *format, ...)
{
	struct source *unpacked = &job->unpacked;
	va_list arguments;

	/* The worst news is the one to keep. */
	if (unpacked->untrustworthy)
		return;
	unpacked->untrustworthy = !sound;
	unpacked->damage.code = EIO;
	va_start(arguments, format);
	vsnprintf(unpacked->damage.text, sizeof(unpacked->damage.text), format, arguments);
	va_end(arguments);
	error_prefix(&unpacked->damage, "%s", job->name);
}

const char *archive_complaint(struct archive *archive)
{
	const char *text = archive_error_string(archive);

	return text ? text : "the data is truncated";
}

/* A tar leaves out the holes of a sparse file. */
static bool skip_to(struct unpacking *job, la_int64_t offset, struct error *error)
{
	job->unpacked.size = MAX(job->unpacked.size, (uint64_t)offset);
	return unpacking_add(job, NULL, 0, error);
}

bool unpacking_add_member(struct unpacking *job, struct archive *archive, struct error *error)
{
	const void *bytes = NULL;
	size_t count = 0;
	la_int64_t offset = 0;
	int result = 0;

	while ((result = archive_read_data_block(archive, &bytes, &count, &offset)) == ARCHIVE_OK)
		if (!skip_to(job, offset, error) || !unpacking_add(job, bytes, count, error))
			return false;
	if (result == ARCHIVE_EOF)
		return skip_to(job, offset, error);
	/* libarchive drops its part-filled buffer when it meets damage. */
	unpacking_note(job, job->ran_out, "the data is %s (%s); its own tool may unpack more",
		       job->ran_out ? "cut off" : "damaged", archive_complaint(archive));
	return true;
}

bool unpacking_finish(struct unpacking *job, struct error *error)
{
	struct source *unpacked = &job->unpacked;
	const int fd = unpacked->fd;

	if (job->trouble.code) {
		*error = job->trouble;
		return false;
	}
	if (ftruncate(fd, (off_t)unpacked->size) < 0)
		return FAIL_ERRNO(error, "cannot unpack to the temporary folder (TMPDIR)");
	unpacked->fd = -1;
	return source_replace(unpacked, fd, error);
}

void unpacking_free(struct unpacking *job)
{
	if (job->progress)
		job->progress(job->packed->path, 100);
	buffer_free(&job->window.bytes);
}
