#include "formats/image/recut.h"

#include <stdlib.h>

#include "formats/base/serial.h"
#include "formats/image/index.h"
#include "formats/image/tracks.h"

static bool cut_file(struct image *fresh, const struct image *image, size_t file,
		     const struct cutter *cutter, struct error *error)
{
	const size_t mark = file_end(image, file);
	const uint64_t end = entry_offset(image, mark);
	struct object block = { OBJECT_BLOCK,
				.flags = image->source.untrustworthy ? ENTRY_BROKEN : 0 };

	for (uint64_t at = entry_offset(image, image->files[file].first); at < end;
	     at += block.size) {
		block.size = block.length =
			cutter->block_length(cutter->context, file, at, end - at, error);
		if (block.size == 0 || !index_add(fresh, at, &block, error))
			return false;
	}
	return mark == image->count ||
	       index_add(fresh, end,
			 &(struct object){ OBJECT_MARK, .size = entry_stored_size(image, mark) },
			 error);
}

static bool cut_alike(const struct image *one, const struct image *other)
{
	for (size_t entry = 0; one->count == other->count && entry < one->count; entry++)
		if (entry_length(one, entry) != entry_length(other, entry))
			return false;
	return one->count == other->count;
}

static void free_index(struct image *image)
{
	free(image->entries);
	free(image->files);
}

bool image_recut(struct image *image, const struct cutter *cutter, struct error *error)
{
	struct image fresh = *image;

	fresh.count = fresh.entry_capacity = fresh.marks = fresh.file_capacity = 0;
	fresh.file_count = fresh.gap_count = 0;
	fresh.revision = serial_next();

	bool ok = index_start(&fresh, error);

	for (size_t file = 0; ok && file <= image->marks; file++)
		ok = cut_file(&fresh, image, file, cutter, error);
	if (!ok || cut_alike(&fresh, image)) {
		free_index(&fresh);
		return ok;
	}
	free_index(image);
	*image = fresh;

	/* What is said of the file as a whole stays at its end. The survey makes the rest again. */
	image->flaw_count = 0;
	for (size_t i = 0; i < fresh.flaw_count; i++) {
		if (fresh.flaws[i].offset == image->source.size) {
			image->flaws[image->flaw_count] = fresh.flaws[i];
			image->flaws[image->flaw_count++].entry = image->count;
		}
	}
	return index_survey(image, image->tracks, 0, error);
}
