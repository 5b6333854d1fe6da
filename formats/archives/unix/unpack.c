#include "formats/archives/unix/unpack.h"

#include <archive.h>
#include <errno.h>
#include <string.h>
#include <sys/param.h>
#define ZLIB_CONST
#include <zlib.h>

#include "formats/archives/saveset.h"
#include "formats/image/unpacking.h"

enum { MAGIC_SIZE = 6, GZIP_ONLY = 16 + MAX_WBITS };

/* libarchive does not test the checksum of gzip, so zlib reads that. */
static const struct compression {
	const char *magic;
	int (*support)(struct archive *archive);
} compressions[] = {
	{ "\x1F\x8B\x08", NULL },
	{ "\x1F\x9D", archive_read_support_filter_compress },
	{ "BZh", archive_read_support_filter_bzip2 },
	{ "\xFD\x37zXZ", archive_read_support_filter_xz },
	{ "\x28\xB5\x2F\xFD", archive_read_support_filter_zstd },
	{ "LZIP", archive_read_support_filter_lzip },
};

struct expansion {
	struct stream *stream;
	uint64_t fed;
	bool starved; /* the tape ended, or went bad, when more was wanted */
	bool ended, faulty;
	struct archive *archive;
	z_stream gzip;
	struct buffer input;
};

static const struct compression *compression_at(struct stream *stream, uint64_t at)
{
	const uint8_t *start = stream_peek(stream, at, MAGIC_SIZE);

	for (size_t i = 0; start && i < COUNT(compressions); i++)
		if (memcmp(start, compressions[i].magic, strlen(compressions[i].magic)) == 0)
			return &compressions[i];
	return NULL;
}

bool is_compressed(struct stream *stream)
{
	return compression_at(stream, 0);
}

/* Nothing that comes out after a bad block could be trusted, so the input ends there. */
static la_ssize_t feed(struct archive *archive, void *context, const void **bytes)
{
	struct expansion *job = context;
	size_t size = 0;
	const uint8_t *piece = stream_is_bad(job->stream, job->fed, 1)
				       ? NULL
				       : stream_piece(job->stream, job->fed, &size);

	(void)archive;
	buffer_clear(&job->input);
	buffer_append(&job->input, piece, size);
	stream_has_memory(job->stream, !job->input.failed);
	job->fed += job->input.size;
	job->starved = !piece;
	*bytes = job->input.data;
	return (la_ssize_t)job->input.size;
}

static void start(struct expansion *job, struct stream *stream)
{
	const struct compression *compression = compression_at(stream, 0);
	struct archive_entry *entry = NULL;

	*job = (struct expansion){ .stream = stream };
	if (!compression || !compression->support) {
		job->ended =
			!compression ||
			!stream_has_memory(stream, inflateInit2(&job->gzip, GZIP_ONLY) == Z_OK);
		return;
	}
	job->archive = archive_read_new();
	job->ended = job->faulty =
		!stream_has_memory(stream, job->archive) ||
		compression->support(job->archive) != ARCHIVE_OK ||
		archive_read_support_format_raw(job->archive) != ARCHIVE_OK ||
		archive_read_open(job->archive, job, NULL, feed, NULL) != ARCHIVE_OK ||
		archive_read_next_header(job->archive, &entry) != ARCHIVE_OK;
}

static size_t inflate_some(struct expansion *job, uint8_t *out, size_t room)
{
	z_stream *gzip = &job->gzip;

	if (gzip->avail_in == 0) {
		const void *bytes = NULL;

		gzip->avail_in = (uInt)feed(NULL, job, &bytes);
		gzip->next_in = bytes;
	}
	gzip->next_out = out;
	gzip->avail_out = (uInt)room;

	const int result = inflate(gzip, Z_NO_FLUSH);

	if (result == Z_STREAM_END)
		job->ended =
			compression_at(job->stream, job->fed - gzip->avail_in) != compressions ||
			inflateReset(gzip) != Z_OK;
	else if (result != Z_OK)
		job->ended = job->faulty = true;
	return room - gzip->avail_out;
}

static size_t filter_some(struct expansion *job, uint8_t *out, size_t room)
{
	const la_ssize_t count = archive_read_data(job->archive, out, room);

	job->ended = count <= 0;
	job->faulty = count < 0;
	return job->ended ? 0 : (size_t)count;
}

/* Appends `size` bytes, or fewer if there are no more. */
static void unpack(struct expansion *job, struct buffer *out, size_t size)
{
	uint8_t *to = buffer_reserve(out, size);
	size_t made = 0;

	job->ended |= !stream_has_memory(job->stream, to);
	while (to && made < size && !job->ended)
		made += (job->archive ? filter_some : inflate_some)(job, to + made, size - made);
	out->size += made;
}

/* Returns how much of the tape was compressed data. */
static uint64_t finish(struct expansion *job)
{
	const uint64_t used = job->archive
				      ? (uint64_t)MAX(archive_filter_bytes(job->archive, -1), 0)
				      : job->fed - job->gzip.avail_in;

	archive_read_free(job->archive);
	inflateEnd(&job->gzip);
	buffer_free(&job->input);
	return used;
}

void unpack_head(struct stream *stream, struct buffer *head, size_t size)
{
	struct expansion job;

	start(&job, stream);
	unpack(&job, head, size);
	finish(&job);
}

static void spool_chunk(struct listing *listing, const struct buffer *bytes, uint64_t fed)
{
	struct track *track = &listing->saveset->track;
	struct spool *spool = track->spool;
	struct chunk *chunks = listing_grow(listing, track->chunks, &track->chunk_capacity,
					    track->chunk_count, sizeof(*chunks));
	const struct chunk chunk = { .spooled_at = spool->size, .tape_end = fed };
	struct error error;

	if (!chunks)
		return;
	track->chunks = chunks;
	if (!spool->open)
		spool->open = (spool->fd = open_temporary()) >= 0;
	if (!spool->open || !write_fully(spool->fd, spool->size, bytes->data, bytes->size)) {
		listing_refuse(listing, "cannot unpack it to the temporary folder (TMPDIR): %s",
			       strerror(errno));
		return;
	}
	spool->size += bytes->size;
	chunks[track->chunk_count++] = chunk;
	track->unpacked_size += bytes->size;
	if (!unpacked_size_allowed(spool->size, track->parts->image->source.size, &error))
		listing_refuse(listing, "%s", error.text);
}

void unpack_all(struct listing *listing)
{
	struct stream *stream = listing->stream;
	struct buffer bytes = { 0 };
	struct expansion job;

	for (start(&job, stream);
	     !job.ended && !stream_failed(stream) && pause_take(stream->pause, &stream->error);) {
		buffer_clear(&bytes);
		unpack(&job, &bytes, UNPACKED_CHUNK);
		if (bytes.size > 0)
			spool_chunk(listing, &bytes, job.fed);
	}
	buffer_free(&bytes);

	const uint64_t used = finish(&job);

	if (job.starved && (job.faulty || job.fed < stream_size(stream)))
		listing_note(listing, job.fed, "the compressed data breaks off here");
	else if (job.faulty)
		listing_condemn(listing, UNPACKED_BASE, stream->track->unpacked_size,
				"the compressed data is damaged, so nothing that it gives is sure");
	listing_leftover(listing, used, UINT64_MAX);
}
