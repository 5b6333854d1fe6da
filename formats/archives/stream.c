#include "formats/archives/stream.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

uint64_t stream_size(const struct stream *stream)
{
	return stream_failed(stream) ? 0 : stream->track->size;
}

bool stream_has_memory(struct stream *stream, bool enough)
{
	if (!enough && !stream_failed(stream))
		error_set(&stream->error, ENOMEM, "out of memory");
	return enough;
}

bool stream_locate(const struct stream *stream, size_t number, struct stream_block *block)
{
	if (stream_failed(stream) || number >= stream->track->block_count)
		return false;

	const struct span *span = track_span_of(stream->track, number);

	*block = (struct stream_block){
		.at = span->at + (number - span->block) * span->size,
		.size = span->size,
		.bad = span->bad,
		.begins_file = span->begins_file && number == span->block,
	};
	return true;
}

uint64_t stream_file_end(const struct stream *stream, size_t *block)
{
	const struct track *track = stream->track;
	const struct span *end = track->spans + track->span_count;
	const struct span *span = track_span_of(track, *block) + 1;

	while (span < end && !span->begins_file)
		span++;
	*block = span < end ? span->block : track->block_count;
	return span < end ? span->at : track->size;
}

uint64_t stream_block_end(const struct stream *stream, uint64_t at)
{
	struct stream_block block;

	if (at < stream->track->size &&
	    stream_locate(stream, track_block_at(stream->track, at), &block))
		return block.at + block.size;
	return MAX(at, track_end_after(stream->track, at));
}

uint64_t stream_next_unit(const struct stream *stream, uint64_t at, size_t unit)
{
	const struct track *track = stream->track;

	if (at >= track->size || track->spans->size % unit != 0)
		return at + unit;
	return MIN(at + unit, MAX(stream_block_end(stream, at), at + 1));
}

static bool deliver(struct stream *stream, size_t part, size_t entry, struct delivery *delivery)
{
	const struct image *image = stream->track->parts[part].image;
	struct error error;
	bool ok = false;

	if (stream->supply.get) {
		ok = stream->supply.get(stream->supply.context, part, entry, delivery, &error);
	} else {
		delivery->chars = fetch_chars(&stream->fetcher, image, entry, &error);
		delivery->count = entry_length(image, entry);
		ok = delivery->chars;
	}
	if (!ok) {
		stream->error = error;
	} else if (delivery->bad) {
		stream->misread = true;
		stream->complaint = error;
	}
	return ok;
}

/* Whatever the supply makes of a block, it keeps the size that the track gives it. */
static bool read_block(struct stream *stream, size_t number, struct buffer *out)
{
	const struct span *span = track_span_of(stream->track, number);
	struct delivery delivery = { 0 };

	if (!pause_take(stream->pause, &stream->error) ||
	    !deliver(stream, span->part, span->entry + (number - span->block), &delivery))
		return false;
	lens_apply(out, stream->track->lens,
		   image_frame_bits(stream->track->parts[span->part].image), delivery.chars,
		   delivery.count);
	if (out->size < span->size) {
		if (!delivery.bad)
			error_set(&stream->complaint, EIO, "the control delivered a short block");
		stream->misread = true;
		buffer_fill(out, 0, span->size - out->size);
	}
	out->size = span->size;
	return stream_has_memory(stream, !out->failed);
}

static bool hold_block(struct stream *stream, uint64_t at)
{
	const size_t number = track_block_at(stream->track, at);
	struct stream_block block;

	if (!stream_locate(stream, number, &block))
		return false;
	stream->held_at = block.at;
	return read_block(stream, number, &stream->held);
}

static bool hold_rebuilt(struct stream *stream, uint64_t at)
{
	const struct rebuilt *rebuilt = track_rebuilt_at(stream->track, at);
	const size_t *sources = stream->track->sources + rebuilt->first_source;

	stream->held_at = rebuilt->at;
	buffer_fill(&stream->held, 0, rebuilt->size);
	for (size_t i = 0; i < rebuilt->source_count; i++) {
		if (!read_block(stream, sources[i], &stream->scratch))
			return false;
		for (size_t j = MIN(stream->held.size, stream->scratch.size); j > 0; j--)
			stream->held.data[j - 1] ^= stream->scratch.data[j - 1];
	}
	return stream_has_memory(stream, !stream->held.failed);
}

/* The spool stands in for a decompressor that could start anywhere; its input is still read. */
static bool read_chunk_input(struct stream *stream, size_t index)
{
	const struct track *track = stream->track;
	const size_t last = track_block_at(track, track->chunks[index].tape_end - 1);

	for (size_t block = index ? track_block_at(track, track->chunks[index - 1].tape_end - 1)
				  : 0;
	     block <= last; block++)
		if (!read_block(stream, block, &stream->scratch))
			return false;
	return true;
}

static bool hold_chunk(struct stream *stream, uint64_t at)
{
	const struct track *track = stream->track;
	const size_t index = (at - UNPACKED_BASE) / UNPACKED_CHUNK;
	const uint64_t start = (uint64_t)index * UNPACKED_CHUNK;
	const size_t size = MIN(track->unpacked_size - start, UNPACKED_CHUNK);

	stream->held_at = UNPACKED_BASE + start;
	if (!(stream->supply.get ? read_chunk_input(stream, index)
				 : pause_take(stream->pause, &stream->error)) ||
	    !stream_has_memory(stream, buffer_resize(&stream->held, size)))
		return false;
	return pread(track->spool->fd, stream->held.data, size,
		     (off_t)track->chunks[index].spooled_at) == (ssize_t)size ||
	       FAIL(&stream->error, EIO, "cannot read the temporary file of unpacked data");
}

static bool hold(struct stream *stream, uint64_t at)
{
	buffer_clear(&stream->held);
	stream->misread = false;
	if (at >= UNPACKED_BASE)
		return hold_chunk(stream, at);
	return at >= REBUILT_BASE ? hold_rebuilt(stream, at) : hold_block(stream, at);
}

const uint8_t *stream_piece(struct stream *stream, uint64_t at, size_t *size)
{
	if (stream_failed(stream) || at >= track_end_after(stream->track, at))
		return NULL;
	if (at - stream->held_at >= stream->held.size && !hold(stream, at)) {
		buffer_clear(&stream->held);
		return NULL;
	}
	*size = stream->held.size - (at - stream->held_at);
	return stream->held.data + (at - stream->held_at);
}

const uint8_t *stream_peek(struct stream *stream, uint64_t at, size_t size)
{
	const uint64_t end = track_end_after(stream->track, at);
	struct buffer *joined = &stream->joined;

	if (stream_failed(stream) || at > end || size > end - at)
		return NULL;
	for (buffer_clear(joined); joined->size < size;) {
		size_t count = 0;
		const uint8_t *bytes = stream_piece(stream, at + joined->size, &count);

		if (!bytes || (joined->size == 0 && count >= size))
			return bytes;
		buffer_append(joined, bytes, MIN(count, size - joined->size));
		if (!stream_has_memory(stream, !joined->failed))
			return NULL;
	}
	return size ? joined->data : (const uint8_t *)"";
}

bool stream_block(struct stream *stream, size_t number, struct stream_block *block)
{
	if (!stream_locate(stream, number, block))
		return false;
	block->bytes = stream_peek(stream, block->at, block->size);
	return block->bytes;
}

bool stream_is_bad(const struct stream *stream, uint64_t at, uint64_t size)
{
	const struct track *track = stream->track;

	if (!track->has_bad || at >= track->size || size == 0)
		return false;
	for (const struct span *span = track_span_of(track, track_block_at(track, at));
	     span < track->spans + track->span_count && span->at < at + size; span++)
		if (span->bad)
			return true;
	return false;
}

bool stream_is_cut_off(const struct stream *stream)
{
	const struct track_part *last = &stream->track->parts[stream->track->part_count - 1];

	return last->file >= last->image->marks && last->image->container != &raw_container;
}

void stream_free(struct stream *stream)
{
	buffer_free(&stream->held);
	buffer_free(&stream->joined);
	buffer_free(&stream->spliced);
	buffer_free(&stream->scratch);
	fetcher_free(&stream->fetcher);
}
