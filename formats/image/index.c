#include "formats/image/index.h"

#include <errno.h>
#include <inttypes.h>

#include "formats/base/bounds.h"

bool index_start(struct image *image, struct error *error)
{
	image->entries = array_grow(NULL, &image->entry_capacity, 0, sizeof(*image->entries));
	image->files = array_grow(NULL, &image->file_capacity, 0, sizeof(*image->files));
	if (!image->entries || !image->files)
		return FAIL_MEMORY(error);
	image->entries[0] = (struct entry){ 0 };
	image->files[0] = (struct tape_file){ 0 };
	return true;
}

static bool add_gap(struct image *image, uint64_t offset, uint64_t frames, struct error *error)
{
	const uint64_t through = image_erased_before(image, image->count, true) + frames;

	if (image->gap_count == 0 || image->gaps[image->gap_count - 1].entry != image->count) {
		struct gap *gaps = array_grow(image->gaps, &image->gap_capacity, image->gap_count,
					      sizeof(*gaps));

		if (!gaps)
			return FAIL_MEMORY(error);
		image->gaps = gaps;
		gaps[image->gap_count++] = (struct gap){ .entry = image->count, .offset = offset };
	}
	image->gaps[image->gap_count - 1].frames_through = through;
	return true;
}

/* The last file that is allowed may still have its mark, and the second that ends the tape. */
enum { MOST_MARKS = MAX_FILES + 1 };

static bool too_many_files(struct error *error)
{
	return FAIL(error, EFBIG, "over the limit of %zu tape files", MAX_FILES);
}

static bool within_limits(size_t entries, size_t marks, bool adding_mark, struct error *error)
{
	if (entries >= MAX_ENTRIES)
		return FAIL(error, EFBIG, "over the limit of %zu records", MAX_ENTRIES);
	return marks + adding_mark <= MOST_MARKS || too_many_files(error);
}

/* A record past the last file that is allowed can be read, but not written. */
bool index_has_room(const struct image *image, size_t entry, const struct object *object,
		    struct error *error)
{
	const size_t file = image_file_of(image, entry);
	const bool mark = object->kind == OBJECT_MARK;

	return object->kind == OBJECT_GAP || (within_limits(entry, file, mark, error) &&
					      (mark || file < MAX_FILES || too_many_files(error)));
}

static bool add_file(struct image *image, struct error *error)
{
	struct tape_file *files =
		array_grow(image->files, &image->file_capacity, image->marks + 1, sizeof(*files));

	if (!files)
		return FAIL_MEMORY(error);
	image->files = files;
	files[++image->marks] =
		(struct tape_file){ .first = image->count + 1, .stamp = image->revision };
	return true;
}

static bool add_entry(struct image *image, uint64_t offset, const struct object *object,
		      struct error *error)
{
	const bool mark = object->kind == OBJECT_MARK;

	if (!within_limits(image->count, image->marks, mark, error))
		return false;
	if (object->length > MAX_BLOCK)
		return FAIL(error, EFBIG,
			    "the block at offset %" PRIu64 " is over the limit of 64 MiB", offset);
	if (image->count + 1 >= image->entry_capacity) {
		struct entry *grown = array_grow(image->entries, &image->entry_capacity,
						 image->count + 1, sizeof(*grown));

		if (!grown)
			return FAIL_MEMORY(error);
		image->entries = grown;
	}
	if (mark && !add_file(image, error))
		return false;
	if (!mark) {
		image->file_count = image->marks + 1;
		image->files[image->marks].stamp = image->revision;
	}

	struct entry *entry = &image->entries[image->count++];

	entry[0].offset_and_flags = offset << ENTRY_FLAG_BITS | (mark ? ENTRY_MARK : object->flags);
	entry[1].frames_before = entry[0].frames_before + object->length;
	return true;
}

bool index_add(struct image *image, uint64_t offset, const struct object *object,
	       struct error *error)
{
	if (object->kind == OBJECT_GAP ? !add_gap(image, offset, object->length, error)
				       : !add_entry(image, offset, object, error))
		return false;
	image->entries[image->count].offset_and_flags = (offset + object->size) << ENTRY_FLAG_BITS;
	return true;
}

bool index_add_flaw(struct image *image, struct flaw flaw, struct error *error)
{
	if (image->flaw_count >= MAX_FLAWS)
		return FAIL(error, EFBIG, "damaged in more than the limit of %zu places",
			    MAX_FLAWS);

	struct flaw *flaws =
		array_grow(image->flaws, &image->flaw_capacity, image->flaw_count, sizeof(flaw));

	if (!flaws)
		return FAIL_MEMORY(error);
	image->flaws = flaws;
	flaws[image->flaw_count++] = flaw;
	return true;
}

bool index_condemn(struct image *image, size_t entry, const char *kind, const char *detail,
		   struct error *error)
{
	const struct flaw flaw = {
		.entry = entry, .offset = entry_offset(image, entry), .kind = kind, .detail = detail
	};

	entry_add_flags(image, entry, ENTRY_BROKEN);
	return index_add_flaw(image, flaw, error);
}

void index_cut(struct image *image, size_t entry, uint64_t offset)
{
	const size_t file = image_file_of(image, entry);
	size_t kept = 0;

	if (entry < file_end(image, file))
		image->files[file].stamp = image->revision;
	image->marks = file;
	image->count = entry;
	if (image->unpacked_count > entry)
		image->unpacked_count = entry;
	image->entries[entry].offset_and_flags = offset << ENTRY_FLAG_BITS;
	image->tail_offset = offset;
	if (image->file_count > file) {
		image->file_count = file + 1;
		while (image->file_count > 0 && file_records(image, image->file_count - 1) == 0)
			image->file_count--;
	}
	while (image->gap_count > 0 && image->gaps[image->gap_count - 1].entry > entry)
		image->gap_count--;
	for (size_t i = 0; i < image->flaw_count; i++)
		if (image->flaws[i].offset < offset)
			image->flaws[kept++] = image->flaws[i];
	image->flaw_count = kept;
}
