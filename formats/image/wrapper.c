#include "formats/image/wrapper.h"

#include <archive.h>
#include <archive_entry.h>
#include <bsd/string.h>
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>
#include <zlib.h>

#include "formats/base/bounds.h"

enum { PIECE = 256 * 1024 };

static const struct wrapper {
	const char *name;
	const char *magic;
	int (*support)(struct archive *archive);
} wrappers[] = {
	{ "gzip", "\x1F\x8B\x08", archive_read_support_filter_gzip },
	{ "bzip2", "BZh", archive_read_support_filter_bzip2 },
	{ "xz", "\xFD\x37zXZ", archive_read_support_filter_xz },
	{ "zstd", "\x28\xB5\x2F\xFD", archive_read_support_filter_zstd },
	{ "lzip", "LZIP", archive_read_support_filter_lzip },
	{ "compress", "\x1F\x9D", archive_read_support_filter_compress },
	{ "zip", "PK\x03\x04", NULL },
};

struct unpacking {
	struct source *source;
	const struct wrapper *wrapper;
	struct archive *archive;
	progress_function *progress;
	uint8_t *piece;
	int fd;
	uint64_t size;
};

static const struct wrapper *recognise(const struct source *source)
{
	char head[8] = { 0 };
	struct error ignored;

	if (source->size < sizeof(head) || !source_read(source, 0, head, sizeof(head), &ignored))
		return NULL;
	/* A SIMH block of 40,223 bytes begins like compress, but for its code width. */
	if (head[0] == 0x1F && head[2] == 0)
		return NULL;
	for (size_t i = 0; i < COUNT(wrappers); i++)
		if (memcmp(head, wrappers[i].magic, strlen(wrappers[i].magic)) == 0)
			return &wrappers[i];
	return NULL;
}

/* libarchive drops its part-filled buffer when it meets damage. */
#define UNPACK_IT_FIRST "its own tool may unpack up to 64 KiB more"

static const char *complaint(struct archive *archive)
{
	const char *text = archive_error_string(archive);

	return text ? text : "the data is truncated";
}

/* Moves to the next member that could be an image, past folders and what macOS adds. */
static bool next_member(struct archive *archive)
{
	struct archive_entry *entry = NULL;

	while (archive_read_next_header(archive, &entry) >= ARCHIVE_WARN && entry) {
		const char *name = archive_entry_pathname(entry);

		if (archive_entry_filetype(entry) == AE_IFREG &&
		    !(name && strncmp(name, "__MACOSX/", 9) == 0))
			return true;
		entry = NULL;
	}
	return false;
}

static bool within_limits(const struct unpacking *job, struct error *error)
{
	if (job->size > MAX_UNPACKED)
		return FAIL(error, EFBIG, "unpacks to more than the limit of 64 GiB");
	if (job->size > RATIO_FREE_SIZE && job->size / MAX_RATIO > job->source->size)
		return FAIL(error, EFBIG,
			    "unpacks past the limit of 1 GiB and %d times its own size; "
			    "if it is genuine, unpack it first",
			    MAX_RATIO);
	return true;
}

static bool copy_member(struct unpacking *job, struct error *error)
{
	struct source *source = job->source;
	const void *bytes = NULL;
	size_t count = 0;
	la_int64_t offset = 0;
	int result = 0;

	while ((result = archive_read_data_block(job->archive, &bytes, &count, &offset)) ==
	       ARCHIVE_OK) {
		const uint8_t *data = bytes;
		const bool zeros = count && !data[0] && memcmp(data, data + 1, count - 1) == 0;

		if (!zeros && !write_fully(job->fd, job->size, bytes, count))
			return FAIL_ERRNO(error, "cannot unpack to the temporary folder (TMPDIR)");
		job->size += count;
		if (!within_limits(job, error) || !pause_take(source->pause, error))
			return false;
		if (job->progress)
			job->progress(source->path,
				      (unsigned)((uint64_t)archive_filter_bytes(job->archive, -1) *
						 99 / source->size));
	}
	if (result != ARCHIVE_EOF) {
		const char *text = complaint(job->archive);

		error_set(&source->damage, EIO, "the %s data is damaged: %s; " UNPACK_IT_FIRST,
			  job->wrapper->name, text);
		source->untrustworthy =
			!strcasestr(text, "truncated") && !strcasestr(text, "no progress");
	}
	return ftruncate(job->fd, (off_t)job->size) == 0 || FAIL_ERRNO(error, "cannot unpack");
}

/* libarchive does not verify gzip's checksum. The trailer covers the last member. */
static bool gzip_sum_holds(const struct unpacking *job)
{
	uint32_t trailer[2];
	struct error ignored;
	uint32_t sum = 0;

	if (!source_read(job->source, job->source->size - 8, trailer, 8, &ignored))
		return false;

	const uint32_t member_size = le32toh(trailer[1]);

	if (member_size > job->size)
		return false;
	for (uint64_t at = (job->size - member_size) % (UINT64_C(1) << 32); at < job->size;) {
		const ssize_t count = pread(job->fd, job->piece, PIECE, (off_t)at);

		if (count <= 0)
			return false;
		sum = libdeflate_crc32(sum, job->piece, (size_t)count);
		at += (size_t)count;
	}
	return sum == le32toh(trailer[0]);
}

/* If a gzip file is merely cut off, zlib gives the bytes that libarchive dropped. */
static bool rescue_gzip(struct unpacking *job)
{
	const int fd = job->wrapper->support == archive_read_support_filter_gzip
			       ? fcntl(job->source->fd, F_DUPFD_CLOEXEC, 0)
			       : -1;
	gzFile file = fd >= 0 && lseek(fd, 0, SEEK_SET) == 0 ? gzdopen(fd, "rb") : NULL;
	int trouble = Z_OK;

	if (!file) {
		if (fd >= 0)
			close(fd);
		return false;
	}

	const int count = gzseek(file, (z_off_t)job->size, SEEK_SET) < 0
				  ? -1
				  : gzread(file, job->piece, PIECE);

	gzerror(file, &trouble);
	gzclose(file);
	if (trouble != Z_BUF_ERROR || count < 0 || job->size + (size_t)count == 0 ||
	    !write_fully(job->fd, job->size, job->piece, (size_t)count))
		return false;
	job->size += (size_t)count;
	job->source->untrustworthy = false;
	error_set(&job->source->damage, EIO, "the gzip data is cut off");
	return true;
}

static bool unpack(struct unpacking *job, struct error *error)
{
	struct source *source = job->source;
	const char *name = job->wrapper->name;

	if (job->wrapper->support) {
		job->wrapper->support(job->archive);
		archive_read_support_format_raw(job->archive);
	} else {
		archive_read_support_format_zip(job->archive);
	}
	if (archive_read_open_fd(job->archive, source->fd, PIECE) != ARCHIVE_OK ||
	    !next_member(job->archive))
		return rescue_gzip(job) ||
		       FAIL(error, EINVAL,
			    "nothing can be unpacked from its %s data: %s; " UNPACK_IT_FIRST, name,
			    complaint(job->archive));
	if (!copy_member(job, error))
		return false;
	if (source->damage.code && !rescue_gzip(job) && job->size == 0)
		return FAIL(error, EINVAL, "%s", source->damage.text);
	if (!job->wrapper->support && next_member(job->archive))
		return FAIL(error, EINVAL, "the zip holds several files; unzip it and name one");
	if (!source->damage.code && strcmp(name, "gzip") == 0 && !gzip_sum_holds(job)) {
		error_set(&source->damage, EIO, "the gzip checksum does not match the data");
		source->untrustworthy = true;
	}
	return true;
}

bool wrapper_undo(struct source *source, progress_function *progress, struct error *error)
{
	struct unpacking job = { .source = source, .wrapper = recognise(source) };

	if (!job.wrapper)
		return true;
	job.progress = progress;
	job.fd = open_temporary();
	if (job.fd < 0)
		return FAIL_ERRNO(error, "cannot make a temporary file (TMPDIR)");
	job.archive = archive_read_new();
	job.piece = malloc(PIECE);

	const bool ok = job.archive && job.piece ? unpack(&job, error) : FAIL_MEMORY(error);

	if (progress)
		progress(source->path, 100);
	archive_read_free(job.archive);
	free(job.piece);
	if (!ok) {
		close(job.fd);
		return false;
	}
	strlcpy(source->wrapper, job.wrapper->name, sizeof(source->wrapper));
	return source_replace(source, job.fd, error);
}
