#include "formats/archives/track.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "formats/base/rank.h"
#include "formats/base/words.h"

static enum packing packing_of(enum lens lens)
{
	if (lens == LENS_BINARY)
		return PACKING_BINARY;
	return lens == LENS_CORE_DUMP ? PACKING_CORE_DUMP : PACKING_ANSI_ASCII;
}

static size_t lens_size(enum lens lens, unsigned frame_bits, size_t count)
{
	return lens & LENS_WORDS ? PACKED_FRAMES * packed_count(packing_of(lens), frame_bits, count)
				 : count;
}

void lens_apply(struct buffer *out, enum lens lens, unsigned frame_bits, const uint8_t *frames,
		size_t count)
{
	const size_t size = lens_size(lens, frame_bits, count);

	buffer_clear(out);
	buffer_reserve(out, size);
	if (lens & LENS_WORDS && (lens != LENS_CORE_DUMP || frame_bits != 8)) {
		for (size_t i = 0; i < size / PACKED_FRAMES; i++)
			packed_append(out, PACKING_CORE_DUMP,
				      packed_word(packing_of(lens), frame_bits, frames, count, i));
		return;
	}
	buffer_append(out, frames, size);
	for (size_t at = PACKED_FRAMES - 1; lens == LENS_CORE_DUMP && at < out->size;
	     at += PACKED_FRAMES)
		out->data[at] &= 017;
	for (size_t at = 1; lens == LENS_SWAPPED && at < out->size; at += 2) {
		out->data[at - 1] = frames[at];
		out->data[at] = frames[at - 1];
	}
}

static bool add_block(struct track *track, struct span span)
{
	const struct span *last = span.begins_file ? NULL : &track->spans[track->span_count - 1];

	if (!last || last->size != span.size || last->bad != span.bad) {
		struct span *spans = array_grow(track->spans, &track->span_capacity,
						track->span_count, sizeof(span));

		if (!spans)
			return false;
		track->spans = spans;
		spans[track->span_count++] = span;
	}
	track->block_count++;
	track->size += span.size;
	track->has_bad |= span.bad;
	return true;
}

bool track_add(struct track *track, struct track_part part)
{
	const struct image *image = part.image;
	const size_t first = image->files[part.file].first;
	const size_t end = file_end(image, part.file);
	struct track_part *parts =
		array_grow(track->parts, &track->part_capacity, track->part_count, sizeof(part));

	if (!parts)
		return false;
	track->parts = parts;
	for (size_t entry = first; entry < end; entry++) {
		const struct span span = {
			.at = track->size,
			.block = track->block_count,
			.part = track->part_count,
			.entry = entry,
			.size = (uint32_t)lens_size(track->lens, image_frame_bits(image),
						    entry_length(image, entry)),
			.bad = entry_flags(image, entry) & (ENTRY_BAD | ENTRY_MIXED),
			.begins_file = entry == first,
		};

		if (!add_block(track, span))
			return false;
	}
	parts[track->part_count++] = part;
	return true;
}

void track_reset(struct track *track, enum lens lens)
{
	track->lens = lens;
	track->part_count = track->span_count = track->block_count = 0;
	track->size = 0;
	track->has_bad = false;
}

void track_free(struct track *track)
{
	free(track->parts);
	free(track->spans);
	free(track->rebuilt);
	free(track->sources);
	free(track->chunks);
	*track = (struct track){ 0 };
}

const struct span *track_span_of(const struct track *track, size_t block)
{
	return &track->spans[RANK(track->spans, track->span_count, struct span, block, block) - 1];
}

const struct rebuilt *track_rebuilt_at(const struct track *track, uint64_t at)
{
	return &track->rebuilt[RANK(track->rebuilt, track->rebuilt_count, struct rebuilt, at, at) -
			       1];
}

uint64_t track_end_after(const struct track *track, uint64_t at)
{
	if (at >= UNPACKED_BASE)
		return UNPACKED_BASE + track->unpacked_size;
	if (at < REBUILT_BASE)
		return track->size;
	if (track->rebuilt_count == 0)
		return REBUILT_BASE;

	const struct rebuilt *last = &track->rebuilt[track->rebuilt_count - 1];

	return last->at + last->size;
}

size_t track_block_at(const struct track *track, uint64_t at)
{
	if (at >= track_end_after(track, at))
		return track->block_count - 1;
	if (at >= UNPACKED_BASE)
		at = track->chunks[(at - UNPACKED_BASE) / UNPACKED_CHUNK].tape_end - 1;
	else if (at >= REBUILT_BASE)
		return track->sources[track_rebuilt_at(track, at)->first_source];

	const struct span *span =
		&track->spans[RANK(track->spans, track->span_count, struct span, at, at) - 1];

	return span->block + (at - span->at) / span->size;
}
