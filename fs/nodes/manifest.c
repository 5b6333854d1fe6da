/* manifest: a row for each file in contents/, with what its name and date cannot hold. */
#include <inttypes.h>

#include "formats/archives/reader.h"
#include "formats/base/formula.h"
#include "fs/nodes/contents.h"
#include "fs/room/names.h"

struct manifest {
	struct node tree; /* the reel's directory in contents/ */
	const struct pause *pause;
	struct buffer *out;
	struct error *error;
};

/* All but the path. */
struct manifest_row {
	const char *name, *content;
	uint64_t size;
	time_t date;
	const struct image *image;
	size_t entry;
	bool ok;
};

static void finish_row(const struct manifest *manifest, const struct exhibit *exhibit,
		       const struct manifest_row *row)
{
	const size_t file = image_file_of(row->image, row->entry);
	char date[sizeof("-2147483648-01-01T00:00:00")] = "-";
	struct tm parts;

	if (row->date != NO_DATE && gmtime_r(&row->date, &parts))
		strftime(date, sizeof(date), "%FT%T", &parts);
	buffer_puts(manifest->out, "\t");
	buffer_put_cell(manifest->out, *row->name ? row->name : "-",
			!node_reel(&manifest->tree)->settings.no_guard);
	buffer_printf(manifest->out, "\t%s\t%s\t%" PRIu64 "\t%s\t%zu\t%zu\t%s\n",
		      exhibit_kind(exhibit), row->content, row->size, date, file + 1,
		      row->entry - row->image->files[file].first + 1, row->ok ? "yes" : "no");
}

static bool put_whole(const struct manifest *manifest, const struct exhibit *exhibit)
{
	const struct node node = whole_node_of(&manifest->tree, exhibit);
	char name[NAME_MAX + 1];
	uint64_t size = 0;

	if (!measure_for_a_report(&node, &size, manifest->error))
		return false;

	const struct part part = exhibit_part(node.unit, exhibit);
	const struct image *image = node_reel(&node)->image;

	exhibit_name(name, node.unit, exhibit);
	buffer_printf(manifest->out, "%s%s", name, form_suffix(node.form));
	finish_row(manifest, exhibit,
		   &(struct manifest_row){
			   .name = part.dataset ? part.dataset->name : "",
			   .content = content_name(node.form),
			   .size = size,
			   .date = exhibit_date(node.unit, exhibit, NULL),
			   .image = image,
			   .entry = image->files[exhibit->file].first,
			   .ok = exhibit_is_whole(node.turn, node.unit, exhibit),
		   });
	return true;
}

/* With NO_NAME, the leftovers. */
static bool put_member(const struct manifest *manifest, const struct exhibit *exhibit,
		       uint32_t name)
{
	const struct saveset *saveset = exhibit->saveset;
	const struct tree *tree = &saveset->tree;
	struct member *member = name == NO_NAME ? &saveset->members[saveset->leftover]
						: saveset_member(saveset, name);
	char top[NAME_MAX + 1];
	size_t part = 0;

	if (member->type != MEMBER_FILE)
		return true;
	if (!pause_take(manifest->pause, manifest->error) ||
	    !member_judge(saveset, member, manifest->pause, manifest->error))
		return false;

	const size_t entry = saveset_entry_at(saveset, member->at, &part);

	exhibit_name(top, manifest->tree.unit, exhibit);
	buffer_puts(manifest->out, top);
	if (name == NO_NAME)
		buffer_puts(manifest->out, form_suffix(FORM_BIN));
	else
		tree_put_path(manifest->out, tree, name);
	finish_row(
		manifest, exhibit,
		&(struct manifest_row){
			.name = name == NO_NAME ? "" : tree_text(tree, tree->names[name].original),
			.content = content_name(member->is_text ? FORM_TXT : FORM_BIN),
			.size = member->sizes[GUISE_READY],
			.date = exhibit_date(manifest->tree.unit, exhibit, member),
			.image = saveset->track.parts[part].image,
			.entry = entry,
			.ok = !member_fault(member),
		});
	return true;
}

static bool put_exhibit(const struct manifest *manifest, const struct exhibit *exhibit)
{
	const struct saveset *saveset = exhibit_saveset(exhibit);

	if (!saveset)
		return exhibit->shown_before || put_whole(manifest, exhibit);
	for (uint32_t name = 0; name < saveset->tree.count; name++)
		if (!put_member(manifest, exhibit, name))
			return false;
	return saveset->leftover == NO_MEMBER || put_member(manifest, exhibit, NO_NAME);
}

static bool compose_manifest(const struct node *node, const struct pause *pause, struct buffer *out,
			     struct error *error)
{
	const struct manifest manifest = {
		node_beside(node, &reel_contents_node, FORM_OF_CONTENTS, 0), pause, out, error
	};

	buffer_puts(out, "path\tname\tformat\tcontent\tbytes\tdate\tfile\trecord\tok\n");
	if (!node_reel(node))
		return true;

	const struct contents *contents =
		contents_of(node->turn, node->unit, CONTENTS_LISTED, pause, error);

	for (size_t i = 0; contents && i < contents->count; i++)
		if (!put_exhibit(&manifest, &contents->exhibits[i]) || !pause_take(pause, error))
			return false;
	return contents != NULL;
}

const struct node_type manifest_node = {
	.kind = NODE_MANIFEST,
	.mode = S_IFREG | 0444,
	.reach = REACH_SET,
	.compose = compose_manifest,
};
