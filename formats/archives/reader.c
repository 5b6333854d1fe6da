#include "formats/archives/reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "formats/base/rank.h"
#include "formats/base/unicode.h"

enum {
	WAYMARK_SPACING = 32 * 1024,
	LONGEST_PIECE = 16 * 1024,
	SAMPLE_OF_VERBATIM = 4096, /* the bytes by which a file from Unix is called text or not */
	HOLE_BYTES_PER_ILLEGIBLE = 64, /* a file that is mostly holes is no text */
};

enum soundness {
	PIECE_SOUND,
	PIECE_HOLE,
	PIECE_MISREAD, /* this time; the image has nothing against it */
	PIECE_CONDEMNED,
	PIECE_LOST,
};

struct piece {
	const uint8_t *bytes; /* NULL for zeros */
	uint64_t size;
	enum soundness soundness;
};

/* Where pieces end depends only on the data, so that every pass meets the same ones. */
static struct piece take_piece(struct member_reader *reader, uint64_t offset)
{
	struct piece piece = { .soundness = PIECE_HOLE };
	const uint64_t at = splice_address(&reader->data, offset, &piece.size);
	size_t held = 0;
	bool condemned = false;

	if (at != RUN_HOLE &&
	    (at == RUN_LOST || !(piece.bytes = stream_piece(&reader->stream, at, &held)))) {
		error_set(&reader->why, EIO, "part of the member is missing from the tape");
		piece.soundness = PIECE_LOST;
		return piece;
	}
	piece.size = MIN(piece.size, LONGEST_PIECE - offset % LONGEST_PIECE);
	if (at == RUN_HOLE)
		return piece;
	piece.size = saveset_alike(reader->saveset, at, MIN(piece.size, held), &condemned);
	piece.soundness = reader->stream.misread ? PIECE_MISREAD : PIECE_SOUND;
	if (reader->stream.misread)
		reader->why = reader->stream.complaint;
	else if (condemned)
		error_set(&reader->why, EIO, "part of the member is damaged on the tape");
	if (condemned)
		piece.soundness = PIECE_CONDEMNED;
	return piece;
}

static void put_piece(struct buffer *out, const struct piece *piece, size_t size)
{
	if (piece->bytes)
		buffer_append(out, piece->bytes, size);
	else
		buffer_fill(out, 0, size);
}

/* Damage that converts to nothing gets one character, so that there is an offset to fail at. */
static void put_stand_in(struct converter *converter)
{
	if (converter->conversion == CONVERT_TEXT)
		buffer_put_point(&converter->out, NO_CHARACTER);
	else
		buffer_fill(&converter->out, 0, 1);
}

/* Where records give their own lengths, or words go in pairs, damage shifts all that follows. */
static bool is_derailed_by(const struct converter *converter, enum soundness soundness)
{
	const struct framing *framing = converter->form.framing;

	return (soundness >= PIECE_CONDEMNED && framing && framing->variable) ||
	       (soundness == PIECE_LOST && converter->conversion != CONVERT_TEXT);
}

/* Measuring looked at the image. If other bytes were read, they may convert to another length. */
static bool differs_from_image(const struct member_reader *reader, uint64_t offset,
			       const struct piece *piece)
{
	if (!reader->stream.misread || !piece->bytes)
		return false;

	struct stream image = { .track = reader->stream.track };
	const uint8_t *bytes =
		stream_peek(&image, splice_address(&reader->data, offset, NULL), piece->size);
	const bool differs = !bytes || memcmp(bytes, piece->bytes, piece->size) != 0;

	stream_free(&image);
	return differs;
}

/* Replaces the converter's output with what the next piece gives. */
static void step(struct member_reader *reader)
{
	struct converter *converter = &reader->converter;
	struct waymark *place = &converter->place;
	const uint64_t from = place->at + converter->in.size;
	const struct piece piece = take_piece(reader, from);
	const uint64_t legible = converter->legible, illegible = converter->illegible;
	const bool lost = piece.soundness == PIECE_LOST;

	if (piece.soundness >= PIECE_MISREAD)
		reader->bad_until = from + piece.size;
	place->derailed |= is_derailed_by(converter, piece.soundness) ||
			   differs_from_image(reader, from, &piece);
	place->offset += converter->out.size;
	converter->out.size = 0;
	reader->ended = from + piece.size == converter->size;

	const bool bad = place->at < reader->bad_until;

	if (!lost)
		put_piece(&converter->in, &piece, piece.size);
	convert(converter, lost || reader->ended);
	if (lost)
		place->at += piece.size;
	if (lost || (piece.soundness == PIECE_CONDEMNED && converter->out.size == 0))
		put_stand_in(converter);
	if (bad)
		converter->sound = 0;
	if (converter->sound == 0) {
		converter->legible = legible;
		converter->illegible = illegible;
	}
	if (piece.soundness == PIECE_HOLE)
		converter->illegible += piece.size / HOLE_BYTES_PER_ILLEGIBLE;
}

static enum conversion_kind conversion_of(const struct member *member, enum guise guise)
{
	const struct member_form *form = &member->form;

	if (guise == GUISE_READY && member->is_text && !form->verbatim)
		return CONVERT_TEXT;
	if (form->unit == UNIT_NINE_BITS)
		return CONVERT_WORDS;
	return form->framing && !form->framing->kept ? CONVERT_RECORDS : CONVERT_NOTHING;
}

void reader_open(struct member_reader *reader, const struct saveset *saveset,
		 const struct member *member, enum guise guise, struct supply supply)
{
	*reader = (struct member_reader){
		.saveset = saveset,
		.member = member,
		.guise = member->is_text ? guise : GUISE_ORIGINAL,
		.data = member_data(saveset, member),
		.stream = { .track = &saveset->track, .supply = supply },
		.converter = { .conversion = conversion_of(member, guise),
			       .form = member->form,
			       .size = member->size,
			       .keep_blanks = saveset->settings.keep_blanks,
			       .descriptors = saveset->settings.descriptors },
		.ended = member->size == 0,
	};
	if (saveset->track.lens == LENS_SWAPPED && member - saveset->members == saveset->leftover) {
		reader->unswapped = saveset->track;
		reader->unswapped.lens = LENS_FRAMES;
		reader->stream.track = &reader->unswapped;
	}
}

void reader_close(struct member_reader *reader)
{
	stream_free(&reader->stream);
	converter_free(&reader->converter);
}

static bool is_working(struct member_reader *reader)
{
	return stream_has_memory(&reader->stream, !converter_failed(&reader->converter)) &&
	       !stream_failed(&reader->stream);
}

static void leave_waymark(struct member_reader *reader, struct waymarks *list)
{
	const struct converter *converter = &reader->converter;
	struct waymark place = converter->place;

	if (reader->ended || converter->record.size > 0 || place.at < reader->bad_until ||
	    place.at - (list->count ? list->items[list->count - 1].at : 0) < WAYMARK_SPACING)
		return;

	struct waymark *items =
		array_grow(list->items, &list->capacity, list->count, sizeof(place));

	if (stream_has_memory(&reader->stream, items) && items) {
		place.offset += converter->out.size;
		list->items = items;
		items[list->count++] = place;
	}
}

/* Another caller may have measured the member during a pause, with the same result. */
static void keep_waymarks(struct member_reader *reader, struct member *member, enum guise guise,
			  struct waymarks *list)
{
	if (list->count == 0 || member->measured[guise])
		return;
	if (!member->waymarks)
		member->waymarks = calloc(GUISES, sizeof(*list));
	if (stream_has_memory(&reader->stream, member->waymarks) && member->waymarks) {
		member->waymarks[guise] = *list;
		*list = (struct waymarks){ 0 };
	}
}

/* Converts the member, or `limit` bytes of it, and gives up on text as soon as it is none. */
static bool survey(struct member_reader *reader, struct waymarks *list, uint64_t limit)
{
	const struct converter *converter = &reader->converter;
	const bool text = converter->conversion == CONVERT_TEXT;
	uint64_t made = 0;

	while (!reader->ended && converter->place.at < limit && is_working(reader)) {
		if (text && !converter_sees_text(converter, false))
			return false;
		step(reader);
		leave_waymark(reader, list);
		made += converter->out.size;
	}
	/* Nothing but NULs is no text, though it converts without a fault. */
	return is_working(reader) &&
	       (!text || (converter_sees_text(converter, true) && (made || !converter->size)));
}

static bool measure_as(const struct saveset *saveset, struct member *member, enum guise guise,
		       const struct pause *pause, struct error *error)
{
	const bool sample = guise == GUISE_READY && member->form.verbatim;
	struct member_reader reader;
	struct converter *converter = &reader.converter;
	struct waymarks list = { 0 };

	reader_open(&reader, saveset, member, guise, (struct supply){ 0 });
	reader.stream.pause = pause;
	if (guise == GUISE_READY)
		converter->conversion = CONVERT_TEXT;

	const bool converts = survey(&reader, &list, sample ? SAMPLE_OF_VERBATIM : UINT64_MAX);

	if (converts && !sample)
		keep_waymarks(&reader, member, guise, &list);
	if (stream_failed(&reader.stream)) {
		*error = reader.stream.error;
	} else if (converts) {
		member->is_text |= guise == GUISE_READY;
		member->malformed |= converter->malformed;
		member->measured[guise] = true;
		member->sizes[guise] =
			sample ? member->size : converter->place.offset + converter->out.size;
	}
	free(list.items);
	reader_close(&reader);
	return !stream_failed(&reader.stream);
}

bool member_measure(const struct saveset *saveset, struct member *member, enum guise guise,
		    const struct pause *pause, struct error *error)
{
	if (guise == GUISE_READY && !member->measured[guise] && member->form.code &&
	    !member->form.verbatim && !measure_as(saveset, member, guise, pause, error))
		return false;
	if (member->measured[guise])
		return true;
	if (conversion_of(member, GUISE_ORIGINAL) == CONVERT_NOTHING)
		member->sizes[GUISE_ORIGINAL] = member->size;
	else if (!member->measured[GUISE_ORIGINAL] &&
		 !measure_as(saveset, member, GUISE_ORIGINAL, pause, error))
		return false;
	member->sizes[guise] = member->sizes[GUISE_ORIGINAL];
	member->measured[guise] = true;
	return true;
}

bool member_judge(const struct saveset *saveset, struct member *member, const struct pause *pause,
		  struct error *error)
{
	if (member->form.verbatim && member->form.code && !member->judged) {
		if (!measure_as(saveset, member, GUISE_READY, pause, error))
			return false;
		member->judged = true;
	}
	return member_measure(saveset, member, GUISE_READY, pause, error);
}

const char *member_fault(const struct member *member)
{
	if (member->damaged)
		return "is damaged or incomplete";
	if (member->malformed)
		return "has records that cannot be followed to its end";
	return member->doubted ? "has a bad header, so its name, date or size may be wrong" : NULL;
}

/* Goes to the last waymark before an offset, unless reading on is as near. */
static void approach(struct member_reader *reader, uint64_t offset)
{
	struct converter *converter = &reader->converter;
	const struct waymarks *list =
		reader->member->waymarks ? &reader->member->waymarks[reader->guise] : NULL;
	const size_t rank =
		list ? RANK(list->items, list->count, struct waymark, offset, offset) : 0;
	const struct waymark place = rank ? list->items[rank - 1] : (struct waymark){ 0 };

	if (converter->place.offset <= offset && converter->place.at >= place.at &&
	    converter->sound >= converter->out.size)
		return;
	converter->place = place;
	buffer_clear(&converter->in);
	buffer_clear(&converter->out);
	buffer_clear(&converter->record);
	reader->bad_until = 0;
	reader->ended = false;
}

static bool read_converted(struct member_reader *reader, uint64_t offset, uint64_t end,
			   bool tolerant, struct buffer *out)
{
	const struct converter *converter = &reader->converter;

	for (approach(reader, offset); is_working(reader); step(reader)) {
		const uint64_t start = converter->place.offset;
		const bool stops = !tolerant && converter->sound < converter->out.size;
		const uint64_t good_end =
			MIN(end, start + (stops ? converter->sound : converter->out.size));

		if (offset < good_end) {
			buffer_append(out, converter->out.data + (offset - start),
				      good_end - offset);
			offset = good_end;
		}
		if (offset == end)
			return true;
		if (stops && offset < start + converter->out.size)
			return false;
		if (reader->ended)
			break;
	}
	/* Misread data may convert to less than was measured. */
	if (tolerant)
		buffer_fill(out, 0, is_working(reader) ? end - offset : 0);
	return tolerant && is_working(reader);
}

static bool read_stored(struct member_reader *reader, uint64_t offset, uint64_t end, bool tolerant,
			struct buffer *out)
{
	while (offset < end) {
		const struct piece piece = take_piece(reader, offset);
		const size_t size = MIN(piece.size, end - offset);

		if (stream_failed(&reader->stream) ||
		    (piece.soundness >= PIECE_MISREAD && !tolerant))
			return false;
		put_piece(out, &piece, size);
		offset += size;
	}
	return true;
}

bool reader_read(struct member_reader *reader, uint64_t offset, size_t size, bool tolerant,
		 struct buffer *out, struct error *error)
{
	const uint64_t total = reader->member->sizes[reader->guise];
	const uint64_t end = offset + MIN(size, total - MIN(total, offset));
	struct stream *stream = &reader->stream;

	if (offset == end)
		return true;
	error_set(&reader->why, EIO, "the member's records cannot be followed from here on");

	const bool ok = reader->converter.conversion == CONVERT_NOTHING
				? read_stored(reader, offset, end, tolerant, out)
				: read_converted(reader, offset, end, tolerant, out);

	if (ok)
		return !out->failed || FAIL_MEMORY(error);
	*error = stream_failed(stream) ? stream->error : reader->why;
	/* The next read tries the tape afresh. */
	stream->error.code = 0;
	buffer_clear(&stream->held);
	reader->converter.place.offset = UINT64_MAX;
	return false;
}
