#include "formats/archives/unix/serial.h"

#include <archive_entry.h>
#include <string.h>
#include <sys/param.h>

#include "formats/archives/saveset.h"
#include "formats/archives/unix/unpack.h"

enum { HEAD_SIZE = 64 * UNIX_BLOCK, USUAL_TAPE_BLOCK = 20 * UNIX_BLOCK };

struct serial {
	struct listing *listing;
	struct stream *stream;
	const struct serial_format *format;
	uint64_t start, end; /* of the addresses that hold the archive */

	bool met_zeros; /* where the latest archive ended */
	struct archive *archive;
	uint64_t opened_at, fed;
	struct buffer input;
};

size_t serial_find_start(struct stream *stream, const struct serial_format *format,
			 struct buffer *head)
{
	const bool in_blocks = stream_block_end(stream, 0) % UNIX_BLOCK == 0;
	const size_t size = MIN(in_blocks ? HEAD_SIZE : UNIX_BLOCK, stream_size(stream));

	if (is_compressed(stream)) {
		unpack_head(stream, head, HEAD_SIZE);
	} else {
		const uint8_t *bytes = stream_peek(stream, 0, size);

		buffer_append(head, bytes, bytes ? size : 0);
	}
	for (size_t at = 0; at < head->size; at += UNIX_BLOCK)
		if (format->is_header(head->data + at, head->size - at))
			return at;
	return SIZE_MAX;
}

static bool is_header_at(const struct serial *serial, uint64_t at)
{
	const size_t size = at < serial->end ? MIN(serial->end - at, UNIX_BLOCK) : 0;
	const uint8_t *bytes = size ? stream_peek(serial->stream, at, size) : NULL;

	return bytes && serial->format->is_header(bytes, size);
}

static uint64_t find_header(const struct serial *serial, uint64_t at, uint64_t end)
{
	while (at < end && !stream_failed(serial->stream) && !is_header_at(serial, at))
		at = stream_next_unit(serial->stream, at, serial->format->alignment);
	return MIN(at, end);
}

/* libarchive keeps the bytes while the stream is used for other things, so it gets a copy. */
static la_ssize_t feed(struct archive *archive, void *context, const void **bytes)
{
	enum { MOST_AT_ONCE = 4096 };
	struct serial *serial = context;
	size_t size = 0;
	const uint8_t *piece = stream_piece(serial->stream, serial->fed, &size);

	(void)archive;
	buffer_clear(&serial->input);
	buffer_append(&serial->input, piece, MIN(size, MOST_AT_ONCE));
	stream_has_memory(serial->stream, !serial->input.failed);
	serial->fed += serial->input.size;
	*bytes = serial->input.data;
	return (la_ssize_t)serial->input.size;
}

/* It may skip past the end, which shows where a member that is cut off should have ended. */
static la_int64_t skip(struct archive *archive, void *context, la_int64_t size)
{
	struct serial *serial = context;

	(void)archive;
	if ((uint64_t)size > REBUILT_BASE / 2 - serial->fed % REBUILT_BASE)
		return 0;
	serial->fed += (uint64_t)size;
	return size;
}

static uint64_t position(const struct serial *serial)
{
	return serial->opened_at + (uint64_t)archive_filter_bytes(serial->archive, 0);
}

static bool is_zeros(struct stream *stream, uint64_t at, size_t size)
{
	const uint8_t *bytes = stream_peek(stream, at, size);

	return bytes && (size == 0 || (bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0));
}

/* Returns the address past the last byte of data. */
static uint64_t splice_data(struct splice *data, struct archive_entry *entry, uint64_t at)
{
	const uint64_t size = (uint64_t)MAX(archive_entry_size(entry), 0);
	la_int64_t offset = 0, length = 0;

	if (archive_entry_sparse_reset(entry) == 0) {
		splice_add(data, at, size);
		return at + data->size;
	}
	while (archive_entry_sparse_next(entry, &offset, &length) == ARCHIVE_OK &&
	       (uint64_t)offset >= data->size) {
		splice_hole(data, (uint64_t)offset - data->size);

		const uint64_t before = data->size;

		splice_add(data, at, (uint64_t)length);
		at += data->size - before;
	}
	splice_hole(data, size - MIN(size, data->size));
	return at;
}

/* In some kinds of cpio, the data of a file with several names comes with the last. */
static void add_hard_link(struct listing *listing, const struct member_facts *facts,
			  const char *target)
{
	const uint32_t file = listing_find(listing, target, '/');

	if (file == NO_MEMBER) {
		splice_lose(&listing->data, listing->data.size == 0);
		listing_file(listing, facts);
		return;
	}
	if (listing->saveset->members[file].size == 0)
		listing_fill(listing, file, facts);
	listing_alias(listing, file, facts);
}

static void add_entry(struct listing *listing, struct archive_entry *entry, uint64_t at)
{
	const char *path = archive_entry_pathname(entry);
	const char *hard_link = archive_entry_hardlink(entry);
	const char *link = archive_entry_symlink(entry);
	const unsigned type = archive_entry_filetype(entry);
	const struct member_facts facts = unix_facts(path ? path : "", archive_entry_perm(entry),
						     archive_entry_mtime(entry), at);

	if (type == AE_IFDIR)
		listing_directory(listing, &facts);
	else if (type == AE_IFLNK)
		listing_link(listing, &facts, link ? link : "");
	else if (hard_link && (type == AE_IFREG || type == 0))
		add_hard_link(listing, &facts, hard_link);
	else if (type == AE_IFREG)
		listing_file(listing, &facts);
	splice_cut(&listing->data, 0);
}

/*
 * When no header follows a member, either that header is damaged or blocks of the data are missing.
 * Returns the address up to which the data is in its place.
 */
static uint64_t in_place_until(const struct serial *serial, uint64_t start, uint64_t end,
			       uint64_t next)
{
	struct stream *stream = serial->stream;

	if (next >= serial->end || is_header_at(serial, next) || start >= UNPACKED_BASE)
		return next;
	for (uint64_t at = start;
	     stream_is_bad(stream, at, end - MIN(at, end)) && !stream_failed(stream);
	     at = stream_block_end(stream, at))
		if (stream_is_bad(stream, at, 1))
			return MIN(stream_block_end(stream, at), next);

	const size_t seen = MIN(UNIX_BLOCK, serial->end - next);
	const uint8_t *bytes = stream_peek(stream, next, seen);

	if (stream_is_bad(stream, next, 1) || (bytes && serial->format->was_header(bytes, seen)))
		return next;
	/*
	 * Zeros where its padding or the archive's end belongs show that the member is in place.
	 * But a header within it shows that it is not, unless the member is itself an archive.
	 */
	if ((is_zeros(stream, next, seen) || (end < next && is_zeros(stream, end, next - end))) &&
	    (is_header_at(serial, start) || find_header(serial, start, next) == next))
		return next;
	return MIN(stream_block_end(stream, start - 1), next);
}

/* Returns where to look for the next header. */
static uint64_t take_member(struct serial *serial, struct archive_entry *entry, uint64_t at)
{
	struct listing *listing = serial->listing;
	struct splice *data = &listing->data;
	const uint64_t start = position(serial);
	/* In cpio the target of a link counts as its data, but has been read with the header. */
	const uint64_t end =
		archive_entry_filetype(entry) == AE_IFLNK ? start : splice_data(data, entry, start);
	const uint64_t next = archive_read_data_skip(serial->archive) == ARCHIVE_OK
				      ? position(serial)
				      : serial->end;
	const uint64_t sure = in_place_until(serial, start, MIN(end, next), next);

	if (sure < MIN(end, next)) {
		const uint64_t size = data->size;

		splice_cut(data, sure - start);
		splice_lose(data, size - data->size);
	} else if (serial->format->data_holds &&
		   !serial->format->data_holds(serial->stream, at, data)) {
		listing_condemn(listing, start, data->size, "a member fails its checksum");
	}
	add_entry(listing, entry, at);
	return sure;
}

/* Old programs fill their last block with what the block before had there. */
static uint64_t past_stale_bytes(const struct serial *serial, uint64_t at, uint64_t block_size)
{
	const uint64_t end =
		MIN(serial->opened_at + roundup(at - serial->opened_at, block_size), serial->end);
	uint8_t earlier[UNIX_BLOCK];

	for (uint64_t unit = at; unit < end; unit += sizeof(earlier)) {
		const size_t size = MIN(sizeof(earlier), end - unit);
		const uint8_t *bytes =
			unit - serial->opened_at >= block_size
				? stream_peek(serial->stream, unit - block_size, size)
				: NULL;

		if (!bytes)
			return at;
		memcpy(earlier, bytes, size);
		bytes = stream_peek(serial->stream, unit, size);
		if (!bytes || memcmp(bytes, earlier, size) != 0)
			return at;
	}
	return end;
}

static uint64_t past_padding(const struct serial *serial, uint64_t at)
{
	const uint64_t tape_block = stream_block_end(serial->stream, 0);

	return MAX(past_stale_bytes(serial, at, USUAL_TAPE_BLOCK),
		   past_stale_bytes(serial, at, MAX(tape_block, 1)));
}

/* Reads members for as long as one follows another. Returns where that ends. */
static uint64_t take_members(struct serial *serial, uint64_t at)
{
	const size_t end_size = serial->format->end_size;
	struct archive_entry *entry = NULL;

	while (at < serial->end && at == position(serial) && is_header_at(serial, at)) {
		const int result = archive_read_next_header(serial->archive, &entry);

		if (result == ARCHIVE_EOF && position(serial) > at)
			return past_padding(serial, position(serial));
		if (result != ARCHIVE_OK && result != ARCHIVE_WARN)
			break;
		at = take_member(serial, entry, at);
	}
	if (at >= serial->end) {
		listing_note(serial->listing, serial->end - 1,
			     "the archive lacks its end, and may be cut off");
		return at;
	}
	serial->met_zeros =
		end_size && is_zeros(serial->stream, at, MIN(end_size, serial->end - at));
	if (serial->met_zeros)
		return past_padding(serial, at + end_size);
	listing_note(serial->listing, at, "a header is damaged or missing here");
	return at;
}

static uint64_t take_archive(struct serial *serial, uint64_t at)
{
	if (serial->met_zeros)
		listing_remark(serial->listing, at,
			       "members follow the zeros that end an archive; either two were "
			       "joined, or some members are lost");
	serial->met_zeros = false;
	serial->archive = archive_read_new();
	serial->opened_at = serial->fed = at;
	if (stream_has_memory(serial->stream, serial->archive) &&
	    serial->format->support(serial->archive) == ARCHIVE_OK &&
	    archive_read_open2(serial->archive, serial, NULL, feed, skip, NULL) == ARCHIVE_OK)
		at = take_members(serial, at);
	archive_read_free(serial->archive);
	return at;
}

void serial_list(struct listing *listing, const struct serial_format *format)
{
	struct serial serial = { .listing = listing, .stream = listing->stream, .format = format };

	if (is_compressed(serial.stream)) {
		unpack_all(listing);
		serial.start = UNPACKED_BASE;
	}
	serial.end = track_end_after(serial.stream->track, serial.start);
	for (uint64_t at = serial.start, from = at;
	     at < serial.end && !stream_failed(serial.stream);) {
		const uint64_t header = find_header(&serial, from, serial.end);
		const uint64_t end = header < serial.end ? take_archive(&serial, header) : header;

		/* What looked like a header and gave nothing is a leftover with the rest. */
		from = end > header ? end : header + format->alignment;
		if (end > header || header == serial.end) {
			listing_leftover(listing, at, header - at);
			at = end;
		}
	}
	buffer_free(&serial.input);
}
