/* Following a container's chain of objects, and finding it again where it is broken. */
#include "formats/image/walk.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "formats/base/bounds.h"
#include "formats/containers/recognise.h"
#include "formats/image/index.h"
#include "formats/image/inflate.h"

enum {
	SALVAGE_REACH = 256 * 1024,
	MOST_SALVAGES = 2000, /* after which the cheaper search alone keeps the work linear */
	MARKS_KEPT = 8,	      /* of a run of zeros that reaches the end of the file */
	LONGEST_RUN_OF_MARKS = 72,
};

struct walk {
	struct image *image;
	const struct container *container;
	struct probe probe;
	uint64_t offset;
	uint64_t last_length;
	size_t marks_in_a_row;
	size_t salvages;
	bool finished;
	struct error *error;
};

/* Where the chain breaks at the logical end of a tape, a longer one was there before. */
static bool at_old_data(const struct walk *walk)
{
	return walk->marks_in_a_row >= 2 && walk->image->file_count > 0;
}

/* Adds a flaw at the place that the walk has reached. */
static bool note(struct walk *walk, struct flaw flaw)
{
	flaw.entry = walk->image->count;
	flaw.offset = walk->offset;
	return index_add_flaw(walk->image, flaw, walk->error);
}

static bool note_harmless(struct walk *walk, uint64_t size, const char *kind, const char *detail)
{
	return note(walk, (struct flaw){
				  .size = size, .kind = kind, .detail = detail, .harmless = true });
}

/* Notes bytes in which no block can be found. */
static bool note_break(struct walk *walk, uint64_t size, const char *kind, const char *detail)
{
	const bool old = at_old_data(walk);

	if (old)
		detail = "old data after the end: two marks close the tape, and what follows is "
			 "probably left from an earlier use";
	return note(walk,
		    (struct flaw){ .size = size, .kind = kind, .detail = detail, .old_data = old });
}

static bool note_object(struct walk *walk, const struct object *object)
{
	if (object->flags & ENTRY_BARE)
		return note_break(walk, object->size, "lost", object->fault);
	if (object->flags & ENTRY_BROKEN) {
		const char *fault =
			object->fault ? object->fault : "the lengths recorded for it disagree";

		return note(
			walk,
			(struct flaw){ .size = object->size, .kind = "broken", .detail = fault });
	}
	return !object->oddity || note_harmless(walk, object->size, "zeros", object->oddity);
}

static bool accept(struct walk *walk, const struct object *object)
{
	if (!note_object(walk, object))
		return false;
	if (object->kind != OBJECT_PRIVATE &&
	    !index_add(walk->image, walk->offset, object, walk->error))
		return false;
	walk->marks_in_a_row = object->kind == OBJECT_MARK ? walk->marks_in_a_row + 1 : 0;
	if (object->kind == OBJECT_BLOCK)
		walk->last_length = object->length;
	walk->offset += object->size;
	return true;
}

/*
 * The rest of the file, if there is any, is zeros. The marks before it are part of the same zeros,
 * so the flaw goes with the last file that has data.
 */
static bool leave_padding(struct walk *walk)
{
	struct image *image = walk->image;
	const uint64_t size = walk->probe.source->size - walk->offset;
	const size_t last_file = image->file_count ? image->file_count - 1 : 0;
	const struct flaw flaw = { .entry = file_end(image, last_file),
				   .offset = walk->offset,
				   .size = size,
				   .kind = "padding",
				   .detail = "zeros fill the rest of the image",
				   .harmless = true };

	walk->finished = true;
	return size == 0 || index_add_flaw(image, flaw, walk->error);
}

/* The rest of the file is no block. */
static bool leave_tail(struct walk *walk, const char *detail, bool harmless)
{
	const uint64_t size = walk->probe.source->size - walk->offset;

	if (probe_past_zeros(&walk->probe, walk->offset) == walk->probe.source->size)
		return leave_padding(walk);
	walk->finished = true;
	walk->image->tail_offset = walk->offset;
	return harmless ? note_harmless(walk, size, "tail", detail)
			: note_break(walk, size, "tail", detail);
}

/* `fault` may be NULL, if the container gave no reason. */
static bool accept_lost(struct walk *walk, uint64_t end, const char *fault)
{
	enum { DENSITY_MARKER = 4 };

	if (!fault)
		fault = "no block can be made out; the bytes stand as a record";
	if (walk->offset == 0 && end <= DENSITY_MARKER) {
		const bool ok = note_harmless(walk, end, "stray", "bytes before the first block");

		walk->offset = end;
		return ok;
	}
	while (walk->offset < end) {
		const uint64_t size = MIN(end - walk->offset, MAX_BLOCK);

		if (!accept(walk, &(struct object){ .kind = OBJECT_BLOCK,
						    .size = size,
						    .length = size,
						    .flags = ENTRY_BROKEN | ENTRY_BARE,
						    .fault = fault }))
			return false;
	}
	return true;
}

/* Marks that are mere zeros confirm nothing, so the search passes over those that it meets. */
static uint64_t back_over_marks(struct walk *walk, uint64_t found)
{
	enum { MOST_MARKS = 3 };
	const size_t size = walk->container->header_size;
	uint64_t start = found;

	while (walk->container->zeros_are_marks && start >= walk->offset + size &&
	       walk->container->parse(&walk->probe, start - size).kind == OBJECT_MARK) {
		start -= size;
		if (found - start > MOST_MARKS * size)
			return found; /* more likely zeros in the lost data */
	}
	return start;
}

static void take_back_marks(struct walk *walk)
{
	struct image *image = walk->image;
	const size_t first = image->count - walk->marks_in_a_row;

	walk->offset = entry_offset(image, first);
	walk->marks_in_a_row = 0;
	index_cut(image, first, walk->offset);
	image->tail_offset = image->source.size;
}

static struct object salvage(struct walk *walk, uint64_t offset)
{
	if (!walk->container->salvage)
		return (struct object){ 0 };
	return walk->container->salvage(&walk->probe, offset,
					walk->salvages++ < MOST_SALVAGES ? SALVAGE_REACH : 0);
}

/* A length word wiped to zeros was taken for a mark. Two marks are more likely the end. */
static bool salvage_behind_mark(struct walk *walk, struct object *object)
{
	if (!walk->container->zeros_are_marks || walk->marks_in_a_row != 1)
		return false;
	*object = salvage(walk, entry_offset(walk->image, walk->image->count - 1));
	if (object->kind == OBJECT_INVALID)
		return false;
	take_back_marks(walk);
	return true;
}

/* Whether `entry` is a block whose length is not among those just before entry `before`. */
static bool is_novel(const struct image *image, size_t entry, size_t before)
{
	enum { RECENT = 64 };

	for (size_t other = before - MIN(before, RECENT); other < before; other++)
		if (entry_length(image, other) == entry_length(image, entry))
			return false;
	return !entry_is_mark(image, entry);
}

static bool follows_equal_blocks(const struct image *image, size_t entry)
{
	return entry >= 3 && !entry_is_mark(image, entry - 1) &&
	       entry_length(image, entry - 1) == entry_length(image, entry - 2) &&
	       entry_length(image, entry - 1) == entry_length(image, entry - 3);
}

/*
 * A wrong length leads into data, whose bytes pass for lengths until one overruns the file. So the
 * last block is in doubt if its length is new, and so are all new ones since a run of equal blocks.
 */
static bool doubt_last_blocks(struct walk *walk)
{
	enum { MOST_DOUBTED = 1024 };
	struct image *image = walk->image;
	size_t from = image->count;

	if (image->count < 2)
		return true;
	if (is_novel(image, from - 1, from - 1))
		from--;
	for (size_t first = image->count - 1; first > 0 && image->count - first <= MOST_DOUBTED;
	     first--) {
		size_t entry = first;

		if (entry_is_mark(image, first))
			break;
		if (!follows_equal_blocks(image, first))
			continue;
		while (entry < image->count && is_novel(image, entry, first))
			entry++;
		if (entry == image->count)
			from = first;
	}
	for (; from < image->count; from++)
		if (!index_condemn(
			    image, from, "broken",
			    "its length is unlike those before, and the chain breaks after it",
			    walk->error))
			return false;
	return true;
}

static bool recover(struct walk *walk)
{
	const uint64_t size = walk->probe.source->size;
	struct object object = salvage(walk, walk->offset);
	const char *fault = object.fault;

	if (object.kind != OBJECT_INVALID || salvage_behind_mark(walk, &object))
		return accept(walk, &object);
	if (probe_past_zeros(&walk->probe, walk->offset) == size)
		return leave_padding(walk);
	if (walk->container->lengths_unchecked && !doubt_last_blocks(walk))
		return false;

	const uint64_t found = probe_find_chain(&walk->probe, walk->container, walk->offset + 1,
						size, walk->last_length);

	if (found == size)
		return leave_tail(
			walk,
			fault ? fault
			      : "a length that is wrong or overruns the image; see tail.bin",
			false);
	return accept_lost(walk, MAX(back_over_marks(walk, found), walk->offset + 1), fault);
}

/* A long run of zeros is padding at the end of an image, and a hole in the middle of one. */
static bool pass_zeros(struct walk *walk)
{
	const size_t step = walk->container->header_size;
	const uint64_t end = probe_past_zeros(&walk->probe, walk->offset);
	const uint64_t marks = (end - walk->offset) / step;

	if (end == walk->probe.source->size)
		return leave_padding(walk);
	if (walk->marks_in_a_row + marks <= LONGEST_RUN_OF_MARKS)
		return true;

	const uint64_t resume = walk->offset + marks * step;

	take_back_marks(walk);
	if (walk->container->parse(&walk->probe, resume).kind == OBJECT_BLOCK)
		return accept_lost(walk, resume, NULL);
	return recover(walk);
}

static bool step(struct walk *walk)
{
	struct object object = walk->container->parse(&walk->probe, walk->offset);

	if (object.doubtful) {
		const struct object better = salvage(walk, walk->offset);

		if (better.kind != OBJECT_INVALID)
			object = better;
	}
	if (object.kind == OBJECT_INVALID)
		return recover(walk);
	if (object.kind == OBJECT_END) {
		walk->offset += object.size;
		return leave_tail(walk, "bytes after the end-of-medium marker; see tail.bin", true);
	}
	if (!accept(walk, &object))
		return false;
	if (walk->marks_in_a_row == MARKS_KEPT && walk->container->zeros_are_marks)
		return pass_zeros(walk);
	return true;
}

static void start_probe(struct probe *probe, const struct image *image)
{
	*probe = (struct probe){ .source = &image->source, .dialect = image->dialect };
}

static bool end_probe(struct probe *probe, struct error *error)
{
	buffer_free(&probe->window.bytes);
	if (probe->error.code)
		*error = probe->error;
	return !probe->error.code;
}

bool index_walk(struct image *image, uint64_t offset, struct error *error)
{
	struct walk walk = { image, image->container, .offset = offset, .error = error };
	const size_t first = image->count;
	bool ok = true;

	start_probe(&walk.probe, image);
	image->tail_offset = image->source.size;
	while (ok && !walk.finished && walk.offset < image->source.size && !walk.probe.error.code)
		ok = step(&walk);
	image->dialect = walk.probe.dialect;
	if (walk.container->refine && walk.container->refine(&image->dialect))
		image->container = walk.container->refine(&image->dialect);
	return end_probe(&walk.probe, error) && ok && index_measure(image, first, error);
}

bool index_recognise(struct image *image, const struct container *chosen, struct error *error)
{
	struct probe probe;

	start_probe(&probe, image);
	image->container = container_recognise(&probe, chosen, error);
	image->dialect = probe.dialect;
	return end_probe(&probe, error) && image->container;
}
