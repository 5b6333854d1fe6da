#include "formats/image/recorder.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "formats/base/bounds.h"
#include "formats/base/kernels.h"
#include "formats/base/serial.h"
#include "formats/base/words.h"
#include "formats/containers/parity.h"
#include "formats/image/fetch.h"
#include "formats/image/index.h"
#include "formats/image/journal.h"
#include "formats/image/walk.h"

static uint64_t place_offset(const struct image *image, struct place place)
{
	if (place.past_gap || !entry_gap(image, place.entry))
		return entry_offset(image, place.entry);

	size_t gap = image->gap_count - 1;

	while (image->gaps[gap].entry != place.entry)
		gap--;
	return image->gaps[gap].offset;
}

static void cut(struct image *image, struct place place, uint64_t offset)
{
	image->revision = serial_next();
	index_cut(image, place.entry, offset);
	if (!place.past_gap && entry_gap(image, place.entry))
		image->gap_count--;
}

static bool record(struct image *image, struct place place, struct object *object,
		   const uint8_t *frames, struct error *error)
{
	const size_t entry = place.entry;
	const uint64_t offset = place_offset(image, place);
	struct buffer bytes = { 0 };
	const struct encoding encoding = {
		.source = &image->source,
		.dialect = image->dialect,
		.offset = offset,
		.previous_offset = entry ? entry_offset(image, entry - 1) : 0,
		.after_block = entry && !entry_is_mark(image, entry - 1),
		.out = &bytes,
	};
	const bool stored = object->kind != OBJECT_GAP || image->container->holds_gaps;
	bool ok = image->source.writable || FAIL(error, EROFS, "the reel has no write ring");

	ok = ok && index_has_room(image, entry, object, error) &&
	     (image->savepoint.active || journal_settle(image, error)) &&
	     (!stored || image->container->encode(&encoding, object, frames, error)) &&
	     (!bytes.failed || FAIL_MEMORY(error));
	if (ok) {
		ok = source_rewrite(&image->source, offset, bytes.data, bytes.size, error);
		if (ok || image->source.size == offset)
			cut(image, place, offset);
	}
	object->size = bytes.size;
	buffer_free(&bytes);
	if (!ok)
		return false;
	if (image->container->unpack && object->kind == OBJECT_BLOCK)
		object->flags |= ENTRY_PACKED;
	image->tail_offset = image->source.size;
	return index_add(image, offset, object, error);
}

bool record_frames(struct image *image, struct place place, const uint8_t *frames, size_t count,
		   unsigned flags, struct error *error)
{
	struct object object = { .kind = OBJECT_BLOCK, .length = count };

	if (image->container->holds_flags)
		object.flags = flags & ENTRY_FLAGGED;
	if (count == 0 && !object.flags)
		return FAIL(error, EINVAL, "the %s container cannot hold an empty block",
			    image->container->name);
	if (count > MAX_BLOCK)
		return FAIL(error, EFBIG, "the block is over the limit of 64 MiB");
	if (image->parity_stored)
		object.flags |=
			parity_flags(frames, count, kernels()->check_frames(NULL, frames, count));
	return record(image, place, &object, frames, error);
}

bool record_block(struct image *image, struct place place, const uint8_t *chars, size_t count,
		  unsigned flags, struct error *error)
{
	if (!image->parity_stored && !image->mirrored)
		return record_frames(image, place, chars, count, flags, error);

	const int wanted = !(flags & ENTRY_EVEN);
	struct buffer frames = { 0 };

	buffer_append(&frames, chars, count);
	if (frames.failed)
		return FAIL_MEMORY(error);
	if (image->mirrored)
		bits_mirror(frames.data, frames.data, count, image_frame_bits(image));
	for (size_t i = 0; image->parity_stored && i < count; i++)
		frames.data[i] |= (uint8_t)((__builtin_parity(frames.data[i]) ^ wanted) << 6);

	const bool ok = record_frames(image, place, frames.data, count, flags, error);

	buffer_free(&frames);
	return ok;
}

bool record_mark(struct image *image, struct place place, struct error *error)
{
	return record(image, place, &(struct object){ .kind = OBJECT_MARK }, NULL, error);
}

bool record_gap(struct image *image, struct place place, uint64_t frames, struct error *error)
{
	const uint64_t word = 4; /* the frames that SIMH's gap marker stands for */
	struct object gap = { .kind = OBJECT_GAP, .length = roundup(frames, word) };

	return record(image, place, &gap, NULL, error);
}

/* Whether a journal failed only because none can ever be made there. */
static bool has_no_place(const struct error *error)
{
	return error->code == EACCES || error->code == EPERM || error->code == EROFS ||
	       error->code == ENAMETOOLONG;
}

/*
 * A journal is needed when records are to be written over. It is wanted in any case: what a loss
 * of power leaves after a mark can hide that mark, and half a file can pass for a whole one.
 */
static bool cover_crash(struct image *image, struct error *error)
{
	const bool needed = image->file_count &&
			    image->savepoint.entry < file_end(image, image->file_count - 1);
	struct error ignored;

	if (journal_write(image, error))
		return true;
	return journal_settle(image, &ignored) && !needed && has_no_place(error);
}

bool record_begin(struct image *image, size_t entry, struct error *error)
{
	enum { END_MARKER = 4 };
	struct savepoint *saved = &image->savepoint;
	struct source *source = &image->source;
	const uint64_t offset = place_offset(image, (struct place){ .entry = entry });
	const bool tail = image->tail_offset < source->size;
	/* Room for an end-of-medium marker; more than that after the last object is padding. */
	const uint64_t end =
		MIN(image->tail_offset, entry_offset(image, image->count) + END_MARKER);

	if (!source_unchanged(source, error) || !journal_settle(image, error) ||
	    !source_sync(source, error) ||
	    (tail && !journal_keep_tail(source, image->tail_offset, error)))
		return false;
	if (!buffer_resize(&saved->bytes, end - offset))
		return FAIL_MEMORY(error);
	saved->revision = image->revision;
	saved->entry = entry;
	saved->offset = offset;
	saved->active = source_read(source, offset, saved->bytes.data, saved->bytes.size, error) &&
			cover_crash(image, error);
	return saved->active;
}

bool record_commit(struct image *image, struct error *error)
{
	if (!source_sync(&image->source, error) || !journal_settle(image, error))
		return false;
	image->savepoint.active = false;
	return true;
}

/* The index of the blocks that came back lacks what only their frames can tell. */
static bool restore_parity(struct image *image, size_t first, struct error *error)
{
	struct fetcher fetcher = { 0 };
	bool ok = true;

	for (size_t entry = first; ok && image->parity_stored && entry < image->count; entry++) {
		if (entry_is_mark(image, entry))
			continue;

		const uint8_t *frames = fetch_frames(&fetcher, image, entry, error);
		const size_t count = entry_length(image, entry);

		ok = frames != NULL;
		if (ok)
			entry_add_flags(image, entry,
					parity_flags(frames, count,
						     kernels()->check_frames(NULL, frames, count)));
	}
	fetcher_free(&fetcher);
	return ok;
}

/* Makes the image end at `place`, followed by `ending`: at once for readers, then on the disk. */
static bool take_back(struct image *image, struct place place, uint64_t offset,
		      struct buffer *ending, struct error *error)
{
	source_overlay(&image->source, offset, ending);
	image->owes_ending = true;
	cut(image, place, offset);

	const bool indexed =
		index_walk(image, offset, error) && restore_parity(image, place.entry, error);

	return (journal_settle(image, error) ||
		FAIL_IN(error, "the end of the image is not yet put back")) &&
	       indexed;
}

bool record_roll_back(struct image *image, struct error *error)
{
	struct savepoint *saved = &image->savepoint;

	if (!saved->active)
		return true;
	saved->active = false;
	if (saved->revision == image->revision)
		return journal_settle(image, error);
	return take_back(image, (struct place){ .entry = saved->entry }, saved->offset,
			 &saved->bytes, error);
}

bool record_sync(struct image *image, struct error *error)
{
	const uint64_t offset = image->source.unsynced_from;
	struct place place = { .entry = image->count };
	struct error ignored;

	if (image->savepoint.active || source_sync(&image->source, error))
		return true;
	while (place.entry > 0 && entry_offset(image, place.entry - 1) >= offset)
		place.entry--;
	place.past_gap = place_offset(image, place) < offset;
	take_back(image, place, offset, &(struct buffer){ 0 }, &ignored);
	return false;
}
