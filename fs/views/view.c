#include "fs/views/view.h"

#include <errno.h>
#include <stdlib.h>

#include "engine/host/drive.h"
#include "fs/nodes/datasets.h"
#include "fs/views/measure.h"

enum { WORTH_KEEPING = 4096 };

struct presentation file_presentation(struct unit *unit, size_t file, const struct manner *manner,
				      enum form form)
{
	struct reel *reel = unit->transport.reel;
	struct presentation presentation = { .form = form,
					     .shape = manner->shape,
					     .trim = !reel->settings.keep_blanks };

	if (form == FORM_BIN || form == FORM_OCT)
		return presentation;
	presentation.recipe = catalog_decision(&reel->catalog, file).recipe;
	if (manner->code)
		recipe_translate(&presentation.recipe, manner->code);
	return presentation;
}

/* Adds a whole file, or with `entry` just one record of it. */
static bool add_extent(struct view *view, struct unit *unit, size_t file, size_t entry)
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
		.epoch = unit->epoch,
		.stamp = image->files[file].stamp,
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

static bool add_extents(struct view *view, const struct node *node)
{
	if (node->kind == NODE_FILE)
		return add_extent(view, node->unit, node->number, NO_ENTRY);
	if (node->kind == NODE_RECORD)
		return add_extent(view, node->unit,
				  image_file_of(node_reel(node)->image, node->number),
				  node->number);
	for (struct part part = first_part(node); part.dataset; part = next_part(node->room, part))
		for (size_t i = 0; i < part.dataset->file_count; i++)
			if (!add_extent(view, part.unit, part.dataset->first_file + i, NO_ENTRY))
				return false;
	return true;
}

bool view_is_current(const struct view *view)
{
	for (size_t i = 0; i < view->extent_count; i++) {
		const struct extent *extent = &view->extents[i];
		const struct reel *reel = extent->unit->transport.reel;

		if (extent->unit->epoch != extent->epoch || extent->file > reel->image->marks ||
		    reel->image->files[extent->file].stamp != extent->stamp)
			return false;
	}
	return true;
}

const struct extent *view_extent_of(const struct view *view, size_t block)
{
	size_t low = 0;

	for (size_t high = view->extent_count - 1; low < high;) {
		const size_t middle = (low + high + 1) / 2;

		if (view->extents[middle].first_block <= block)
			low = middle;
		else
			high = middle - 1;
	}
	return &view->extents[low];
}

struct bookmark view_bookmark(const struct view *view, uint64_t offset)
{
	size_t passed = 0;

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
	for (size_t high = view->bookmarks.count; passed < high;) {
		const size_t middle = (passed + high) / 2;

		if (view->bookmarks.items[middle].offset < offset)
			passed = middle + 1;
		else
			high = middle;
	}
	return passed ? view->bookmarks.items[passed - 1] : (struct bookmark){ 0 };
}

static bool same_extents(const struct view *one, const struct view *other)
{
	for (size_t i = 0; i < one->extent_count && i < other->extent_count; i++)
		if (one->extents[i].unit != other->extents[i].unit ||
		    one->extents[i].file != other->extents[i].file)
			return false;
	return one->extent_count == other->extent_count;
}

static struct view **bucket_of(struct room *room, uint64_t inode)
{
	return &room->views[(inode * UINT64_C(0x9E3779B97F4A7C15) >> 40) % VIEW_BUCKETS];
}

static void sweep(struct view **link, bool all, uint64_t inode)
{
	while (*link) {
		struct view *view = *link;

		if (all || view->inode == inode || !view_is_current(view)) {
			*link = view->next;
			view_release(view);
		} else {
			link = &view->next;
		}
	}
}

static void choose_presentation(struct view *view, enum form form)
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
	if (form == FORM_DATA && recipe_is_transparent(&view->presentation.recipe))
		view->presentation.form = FORM_BIN;
}

int view_get(const struct node *node, struct view **view)
{
	struct view **bucket = bucket_of(node->room, node_inode(node));
	struct view *made = malloc(sizeof(*made));

	if (!made)
		return ENOMEM;
	*made = (struct view){ .inode = node_inode(node), .users = 1, .plain = true };

	int code = add_extents(made, node) ? 0 : ENOMEM;

	for (struct view *kept = *bucket; kept && !code; kept = kept->next) {
		if (kept->inode == made->inode && same_extents(kept, made) &&
		    view_is_current(kept)) {
			view_release(made);
			kept->users++;
			*view = kept;
			return 0;
		}
	}
	if (!code) {
		choose_presentation(made, node->form);
		code = view_measure(node->room, made);
	}
	if (code) {
		view_release(made);
		return code;
	}
	if (!made->by_frame && node->kind != NODE_RECORD &&
	    (made->bookmarks.count || made->size >= WORTH_KEEPING)) {
		sweep(bucket, false, made->inode);
		made->next = *bucket;
		made->users++;
		*bucket = made;
	}
	*view = made;
	return 0;
}

void view_release(struct view *view)
{
	if (--view->users > 0)
		return;
	free(view->extents);
	free(view->bookmarks.items);
	free(view);
}

void views_forget_stale(struct room *room, bool all)
{
	for (size_t i = 0; i < VIEW_BUCKETS; i++)
		sweep(&room->views[i], all, 0);
}
