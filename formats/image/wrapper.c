#include "formats/image/wrapper.h"

#include <archive.h>
#include <archive_entry.h>
#include <endian.h>
#include <errno.h>
#include <inttypes.h>
#include <libdeflate.h>
#include <string.h>
#include <sys/param.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include "formats/base/bounds.h"

#define GZIP_MAGIC   "\x1F\x8B\x08"
#define ZSTD_MAGIC   "\x28\xB5\x2F\xFD"
#define MACOS_FOLDER "__MACOSX/"

struct wrapper {
	const char *name;
	const char *magic;
	bool (*unpack)(struct unpacking *job, const struct wrapper *wrapper, struct error *error);
	int (*filter)(struct archive *archive);

	/* Optional, for a filter that chokes on what follows its data: where that data ends. */
	uint64_t (*find_end)(struct unpacking *job);
};

/* The `size` packed bytes at an offset, or NULL. */
static const uint8_t *peek(struct unpacking *job, uint64_t offset, size_t size)
{
	if (offset + size > job->packed->size)
		return NULL;
	return window_get(&job->window, job->packed, offset, size, &job->trouble);
}

/* What tapes, tar and XMODEM fill their last block with. */
static bool is_padding(const uint8_t *byte)
{
	return byte && (*byte == 0 || *byte == 0x1A);
}

static uint64_t past_padding(struct unpacking *job, uint64_t offset)
{
	while (is_padding(peek(job, offset, 1)))
		offset++;
	return offset;
}

/* Bytes after the last whole member may be another that has lost its head. */
static void check_rest(struct unpacking *job, uint64_t offset)
{
	if (past_padding(job, offset) < job->packed->size)
		unpacking_note(job, true, "the last %" PRIu64 " bytes cannot be unpacked",
			       job->packed->size - offset);
}

/* gzip, through zlib: libarchive checks no sum, and drops what lies just before a cut. */

static void check_gzip_trailer(struct unpacking *job, uint32_t sum, uint64_t size)
{
	const uint32_t expected[] = { htole32(sum), htole32((uint32_t)size) };
	const uint8_t *trailer = peek(job, job->offset - sizeof(expected), sizeof(expected));

	if (trailer && memcmp(trailer, expected, sizeof(expected)) != 0)
		unpacking_note(job, false, "the checksum does not match the data");
}

/* Sets `whole` if the member has an end, and then leaves the job's offset just after it. */
static bool inflate_member(struct unpacking *job, z_stream *stream, struct buffer *piece,
			   bool *whole, struct error *error)
{
	const uint64_t start = job->unpacked.size;
	uint32_t sum = 0;
	int result = Z_OK;

	inflateReset(stream);
	inflateValidate(stream, 0); /* so that one wrong sum does not hide the members after it */
	stream->avail_in = 0;
	while (result == Z_OK) {
		size_t count = stream->avail_in;

		if (count == 0)
			stream->next_in = unpacking_read(job, &count);
		stream->avail_in = stream->next_in ? (uInt)count : 0;
		stream->next_out = piece->data;
		stream->avail_out = (uInt)piece->size;
		result = inflate(stream, Z_NO_FLUSH);
		count = piece->size - stream->avail_out;
		sum = libdeflate_crc32(sum, piece->data, count);
		if (!unpacking_add(job, piece->data, count, error))
			return false;
	}
	job->offset -= stream->avail_in;
	*whole = result == Z_STREAM_END;
	if (*whole)
		check_gzip_trailer(job, sum, job->unpacked.size - start);
	else if (result == Z_BUF_ERROR)
		unpacking_note(job, true, "the data is cut off");
	else
		unpacking_note(job, false, "the data is damaged (%s)",
			       stream->msg ? stream->msg : "");
	return result != Z_MEM_ERROR || FAIL_MEMORY(error);
}

static bool another_gzip_member(struct unpacking *job)
{
	const uint64_t next = past_padding(job, job->offset);
	const uint8_t *head = peek(job, next, strlen(GZIP_MAGIC));

	if (!head || memcmp(head, GZIP_MAGIC, strlen(GZIP_MAGIC)) != 0) {
		check_rest(job, job->offset);
		return false;
	}
	job->offset = next;
	return true;
}

static bool unpack_gzip(struct unpacking *job, const struct wrapper *wrapper, struct error *error)
{
	enum { GZIP_FRAMING = 16 };
	struct buffer piece = { 0 };
	z_stream stream = { 0 };
	bool ok = (buffer_resize(&piece, 256 * KIB) &&
		   inflateInit2(&stream, GZIP_FRAMING + MAX_WBITS) == Z_OK) ||
		  FAIL_MEMORY(error);

	(void)wrapper;
	for (bool more = ok; more; more = ok && more && another_gzip_member(job))
		ok = inflate_member(job, &stream, &piece, &more, error);
	inflateEnd(&stream);
	buffer_free(&piece);
	return ok;
}

/* zstd, through its own library: libarchive refuses a long window, and chokes on padding. */

static bool is_skippable_frame(const uint8_t *head)
{
	return (head[0] & 0xF0) == 0x50 && memcmp(head + 1, "\x2A\x4D\x18", 3) == 0;
}

/* Sets `whole` if the frame has an end, and then leaves the job's offset just after it. */
static bool unpack_frame(struct unpacking *job, ZSTD_DCtx *stream, struct buffer *piece,
			 bool *whole, struct error *error)
{
	ZSTD_inBuffer in = { 0 };
	size_t wanted = 1;
	bool starved = false;

	while (wanted > 0 && !ZSTD_isError(wanted) && !starved) {
		ZSTD_outBuffer out = { piece->data, piece->size, 0 };

		if (in.pos == in.size) {
			in.src = unpacking_read(job, &in.size);
			in = (ZSTD_inBuffer){ in.src, in.src ? in.size : 0, 0 };
		}
		wanted = ZSTD_decompressStream(stream, &out, &in);
		starved = !in.src && out.pos == 0;
		if (!unpacking_add(job, piece->data, out.pos, error))
			return false;
	}
	job->offset -= in.size - in.pos;
	*whole = wanted == 0;
	if (ZSTD_isError(wanted))
		unpacking_note(job, false, "the data is damaged (%s)", ZSTD_getErrorName(wanted));
	else if (!*whole)
		unpacking_note(job, true, "the data is cut off");
	return true;
}

static bool another_frame(struct unpacking *job)
{
	const uint8_t *head = peek(job, job->offset, strlen(ZSTD_MAGIC));

	if (head && (is_skippable_frame(head) || memcmp(head, ZSTD_MAGIC, strlen(ZSTD_MAGIC)) == 0))
		return true;
	check_rest(job, job->offset);
	return false;
}

static bool unpack_zstd(struct unpacking *job, const struct wrapper *wrapper, struct error *error)
{
	ZSTD_DCtx *stream = ZSTD_createDCtx();
	struct buffer piece = { 0 };
	bool ok = (stream && buffer_resize(&piece, ZSTD_DStreamOutSize())) || FAIL_MEMORY(error);

	(void)wrapper;
	if (ok)
		ZSTD_DCtx_setParameter(stream, ZSTD_d_windowLogMax,
				       ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
	for (bool more = ok; more; more = ok && more && another_frame(job))
		ok = unpack_frame(job, stream, &piece, &more, error);
	ZSTD_freeDCtx(stream);
	buffer_free(&piece);
	return ok;
}

/* The others, through libarchive. */

/* A stream ends in "YZ", so no byte of it is taken for padding. */
static uint64_t find_xz_end(struct unpacking *job)
{
	uint64_t end = job->packed->size;

	while (end > 0 && is_padding(peek(job, end - 1, 1)))
		end--;
	return end;
}

bool archive_next_file(struct archive *archive)
{
	struct archive_entry *entry = NULL;

	while (archive_read_next_header(archive, &entry) >= ARCHIVE_WARN && entry) {
		const char *name = archive_entry_pathname(entry);

		if (archive_entry_filetype(entry) == AE_IFREG &&
		    !(name && strncmp(name, MACOS_FOLDER, strlen(MACOS_FOLDER)) == 0))
			return true;
		entry = NULL;
	}
	return false;
}

static bool unpack_first_member(struct unpacking *job, struct archive *archive, struct error *error)
{
	if (unpacking_attach(job, archive) == ARCHIVE_OK && archive_next_file(archive))
		return unpacking_add_member(job, archive, error);
	unpacking_note(job, false, "%s; try its own tool", archive_complaint(archive));
	return true;
}

static bool unpack_stream(struct unpacking *job, const struct wrapper *wrapper, struct error *error)
{
	struct archive *archive = archive_read_new();

	if (!archive)
		return FAIL_MEMORY(error);
	if (wrapper->find_end)
		job->end = wrapper->find_end(job);
	wrapper->filter(archive);
	archive_read_support_format_raw(archive);

	bool ok = unpack_first_member(job, archive, error);

	/* If the filter will not have the file, libarchive hands it over as it is. */
	if (ok && job->unpacked.size && archive_filter_code(archive, 0) == ARCHIVE_FILTER_NONE)
		ok = FAIL(error, EINVAL, "its %s header is damaged", job->name);
	if (ok && !job->unpacked.damage.code)
		check_rest(job, (uint64_t)archive_filter_bytes(archive, -1));
	archive_read_free(archive);
	return ok;
}

static bool unpack_zip(struct unpacking *job, const struct wrapper *wrapper, struct error *error)
{
	struct archive *archive = archive_read_new();

	(void)wrapper;
	if (!archive)
		return FAIL_MEMORY(error);
	archive_read_support_format_zip(archive);

	const bool ok = unpack_first_member(job, archive, error);

	archive_read_free(archive);
	return ok;
}

static const struct wrapper wrappers[] = {
	{ "gzip", GZIP_MAGIC, .unpack = unpack_gzip },
	{ "bzip2", "BZh", unpack_stream, .filter = archive_read_support_filter_bzip2 },
	{ "xz", "\xFD\x37zXZ", unpack_stream, archive_read_support_filter_xz, find_xz_end },
	{ "zstd", ZSTD_MAGIC, .unpack = unpack_zstd },
	{ "lzip", "LZIP", unpack_stream, .filter = archive_read_support_filter_lzip },
	{ "compress", "\x1F\x9D", unpack_stream, .filter = archive_read_support_filter_compress },
	{ "zip", "PK\x03\x04", .unpack = unpack_zip },
};

static const struct wrapper *recognise(const struct source *source)
{
	uint8_t head[8] = { 0 };
	struct error ignored;

	if (source->size < sizeof(head) || !source_read(source, 0, head, sizeof(head), &ignored))
		return NULL;
	/* A SIMH block of 40,223 bytes begins like compress, but for its code width. */
	if (head[0] == 0x1F && head[2] == 0)
		return NULL;

	const void *start = is_skippable_frame(head) ? (const void *)ZSTD_MAGIC : head;

	for (size_t i = 0; i < COUNT(wrappers); i++)
		if (strncmp(start, wrappers[i].magic, strlen(wrappers[i].magic)) == 0)
			return &wrappers[i];
	return NULL;
}

bool wrapper_suspected(const struct source *source)
{
	return recognise(source) != NULL;
}

bool wrapper_is_zip(const struct source *source)
{
	const struct wrapper *wrapper = recognise(source);

	return wrapper && wrapper->unpack == unpack_zip;
}

bool wrapper_undo(const struct source *packed, struct source *unpacked, progress_function *progress,
		  struct error *error)
{
	const struct wrapper *wrapper = recognise(packed);

	if (!wrapper)
		return FAIL(error, EIO, "the start of the image can no longer be read");

	struct unpacking job = {
		.packed = packed, .name = wrapper->name, .end = packed->size, .progress = progress
	};
	bool ok = unpacking_start(&job, error) && wrapper->unpack(&job, wrapper, error) &&
		  unpacking_finish(&job, error);

	if (ok && job.unpacked.size == 0 && job.unpacked.damage.code)
		ok = FAIL(error, EINVAL, "nothing can be unpacked from it as %s",
			  job.unpacked.damage.text);
	unpacking_free(&job);
	if (!ok)
		source_close(&job.unpacked);
	*unpacked = job.unpacked;
	return ok;
}
