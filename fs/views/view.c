#include "fs/views/view.h"

#include <stdlib.h>

#include "engine/host/drive.h"
#include "formats/base/rank.h"

struct presentation file_presentation(struct unit *unit, size_t file, const struct manner *manner,
				      enum form form)
{
	struct presentation presentation = reel_presentation(unit->transport.reel, file, form);

	presentation.shape = manner->shape;
	if (manner->code && form != FORM_BIN && form != FORM_OCT)
		recipe_translate(&presentation.recipe, manner->code);
	return presentation;
}

static void destroy(struct kept *kept)
{
	struct view *view = (struct view *)kept;

	free(view->extents);
	free(view->bookmarks.items);
	free(view);
}

struct view *view_create(void)
{
	struct view *view = malloc(sizeof(*view));

	if (view)
		*view = (struct view){ .kept = { .users = 1, .destroy = destroy }, .plain = true };
	return view;
}

bool view_add(struct view *view, struct unit *unit, size_t file, size_t entry)
{
	const struct image *image = unit->transport.reel->image;
	const struct manner manner = unit_manner(unit, file);
	struct extent *extents = array_grow(view->extents, &view->extent_capacity,
					    view->extent_count, sizeof(*extents));

	if (!extents)
		return false;
	view->extents = extents;
	extents[view->extent_count] = (struct extent){
		.unit = unit,
		.file = file,
		.first = entry == NO_ENTRY ? image->files[file].first : entry,
		.count = entry == NO_ENTRY ? file_records(image, file) : 1,
		.first_block = view->block_count,
		.manner = manner,
		.plain = entry == NO_ENTRY ? unit_reads_file_plainly(unit, &manner, file)
					   : unit_reads_plainly(unit, &manner, entry),
	};
	view->plain &= extents[view->extent_count].plain;
	view->block_count += extents[view->extent_count++].count;
	return true;
}

void view_choose_form(struct view *view, enum form form)
{
	const struct extent *extent = view->extents;

	if (view->extent_count == 0) {
		view->presentation.form = FORM_BIN;
		return;
	}
	/* An empty first part tells nothing about the rest. */
	while (extent->count == 0 && extent + 1 < view->extents + view->extent_count)
		extent++;
	view->presentation = file_presentation(extent->unit, extent->file, &extent->manner, form);
	view->carry_on = reel_file_settings(extent->unit->transport.reel, extent->file).carry_on;
	/* A data set has the layout of its first part, even if that is empty. */
	if (extent != view->extents)
		view->presentation.recipe.layout =
			reel_file_settings(view->extents->unit->transport.reel, view->extents->file)
				.recipe.layout;
	if (form == FORM_LAYOUT)
		view->extent_count = view->block_count = 0;
	if (form == FORM_DATA && recipe_is_transparent(&view->presentation.recipe))
		view->presentation.form = FORM_BIN;
}

const struct extent *view_extent_of(const struct view *view, size_t block)
{
	const size_t rank =
		RANK(view->extents, view->extent_count, struct extent, first_block, block);

	return &view->extents[rank - 1];
}

struct bookmark view_bookmark(const struct view *view, uint64_t offset)
{
	if (view->by_frame) {
		const struct extent *extent = view->extents;
		const struct image *image = extent->unit->transport.reel->image;
		const uint64_t start = image->entries[extent->first].frames_before;
		const size_t entry = image_entry_at_frame(
			image, extent->first, extent->first + extent->count, start + offset);

		return (struct bookmark){ .offset = image->entries[entry].frames_before - start,
					  .block = entry - extent->first };
	}

	/* Strictly before, so that a bad block that gave no bytes is not stepped over. */
	const size_t passed = offset ? RANK(view->bookmarks.items, view->bookmarks.count,
					    struct bookmark, offset, offset - 1)
				     : 0;

	return passed ? view->bookmarks.items[passed - 1] : (struct bookmark){ 0 };
}
