/* What a format says about the tape itself: its faults, its repairs and its leftovers. */
#include "formats/archives/listing.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "formats/archives/limits.h"
#include "formats/codes/text.h"

enum { LONGEST_SENTENCE = 400 };

void listing_refuse(struct listing *listing, const char *format, ...)
{
	char text[LONGEST_SENTENCE];
	va_list arguments;

	if (stream_failed(listing->stream))
		return;
	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	error_set(&listing->stream->error, EINVAL, "%s", text);
	listing->refused = true;
}

void *listing_grow(struct listing *listing, void *items, size_t *capacity, size_t count,
		   size_t item_size)
{
	void *grown = stream_failed(listing->stream)
			      ? NULL
			      : array_grow(items, capacity, count, item_size);

	stream_has_memory(listing->stream, grown);
	return grown;
}

PRINTF_LIKE(3, 0)
static void add_note(struct listing *listing, uint64_t at, const char *format, va_list arguments)
{
	struct saveset *saveset = listing->saveset;
	char text[LONGEST_SENTENCE] = "there are more faults than can be listed";

	if (saveset->note_count > MAX_NOTES)
		return;

	struct saveset_note *notes = listing_grow(listing, saveset->notes, &saveset->note_capacity,
						  saveset->note_count, sizeof(*notes));

	if (!notes)
		return;
	if (saveset->note_count < MAX_NOTES)
		vsnprintf(text, sizeof(text), format, arguments);
	saveset->notes = notes;
	notes[saveset->note_count++] =
		(struct saveset_note){ .at = at, .text = saveset->note_texts.size };
	buffer_append(&saveset->note_texts, text, strlen(text) + 1);
	stream_has_memory(listing->stream, !saveset->note_texts.failed);
}

void listing_note(struct listing *listing, uint64_t at, const char *format, ...)
{
	va_list arguments;

	listing->saveset->has_losses = true;
	va_start(arguments, format);
	add_note(listing, at, format, arguments);
	va_end(arguments);
}

void listing_remark(struct listing *listing, uint64_t at, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	add_note(listing, at, format, arguments);
	va_end(arguments);
}

void listing_condemn(struct listing *listing, uint64_t at, uint64_t size, const char *why)
{
	struct saveset *saveset = listing->saveset;
	struct address_range *ranges =
		listing_grow(listing, saveset->condemned, &saveset->condemned_capacity,
			     saveset->condemned_count, sizeof(*ranges));

	if (!ranges)
		return;
	saveset->condemned = ranges;
	ranges[saveset->condemned_count++] = (struct address_range){ .from = at, .to = at + size };
	if (why)
		listing_note(listing, at, "%s", why);
}

uint64_t listing_rebuild(struct listing *listing, const size_t *blocks, size_t count, size_t size)
{
	struct track *track = &listing->saveset->track;
	const struct rebuilt made = { .at = track_end_after(track, REBUILT_BASE),
				      .size = size,
				      .first_source = track->source_count,
				      .source_count = count };

	for (size_t i = 0; i < count; i++) {
		size_t *sources = listing_grow(listing, track->sources, &track->source_capacity,
					       track->source_count, sizeof(*sources));

		if (!sources)
			return made.at;
		track->sources = sources;
		sources[track->source_count++] = blocks[i];
	}

	struct rebuilt *rebuilt = listing_grow(listing, track->rebuilt, &track->rebuilt_capacity,
					       track->rebuilt_count, sizeof(made));

	if (rebuilt) {
		track->rebuilt = rebuilt;
		rebuilt[track->rebuilt_count++] = made;
	}
	return made.at;
}

static bool is_all_zeros(struct stream *stream, uint64_t at, uint64_t size)
{
	size_t count = 0;

	for (const uint8_t *bytes; size > 0 && (bytes = stream_piece(stream, at, &count));) {
		count = MIN(count, size);
		if (bytes[0] || memcmp(bytes, bytes + 1, count - 1) != 0)
			return false;
		at += count;
		size -= count;
	}
	return true;
}

void listing_leftover(struct listing *listing, uint64_t at, uint64_t size)
{
	const uint64_t end = track_end_after(listing->stream->track, at);

	if (at < end && !is_all_zeros(listing->stream, at, size))
		splice_add(&listing->leftover, at, MIN(size, end - at));
}

void listing_leftover_of(struct listing *listing, const struct splice *splice, uint64_t offset,
			 uint64_t size)
{
	bool has_data = false;

	for (uint64_t done = 0, count = 0; done < size && !has_data; done += count) {
		const uint64_t at = splice_address(splice, offset + done, &count);

		count = MIN(count, size - done);
		has_data = at < RUN_LOST && !is_all_zeros(listing->stream, at, count);
	}
	for (uint64_t count = 0; has_data && size > 0; offset += count, size -= count) {
		const uint64_t at = splice_address(splice, offset, &count);

		count = MIN(count, size);
		if (at < RUN_LOST)
			splice_add(&listing->leftover, at, count);
	}
}

const struct code *listing_code(const struct listing *listing, const char *usual)
{
	const struct code *given = listing->saveset->settings.code;
	const struct code *code = code_named(usual);

	return given && (!code || given->bits == code->bits) ? given : code;
}

void name_put(struct buffer *name, const struct code *code, const uint8_t *chars, size_t count)
{
	text_decode(name, code, chars, text_trimmed(code, chars, count), false);
}
