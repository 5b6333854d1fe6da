/* info and index: what is on a reel, as a whole and file by file. */
#include <inttypes.h>

#include "engine/host/drive.h"
#include "formats/base/unicode.h"
#include "fs/nodes/node.h"
#include "fs/room/contents.h"
#include "fs/room/names.h"
#include "fs/room/survey.h"
#include "fs/views/view.h"

static void put_recording(struct buffer *out, const struct reel *reel, const struct survey *survey)
{
	const struct image *image = reel->image;

	buffer_put_pair(out, "container", image->container->name);
	buffer_put_pair(out, "compression", survey->compression);
	buffer_put_count(out, "tracks", image->tracks);
	buffer_put_flag(out, "parity_stored", image->parity_stored);
	if (reel->settings.density)
		buffer_put_count(out, "density", reel->settings.density);
	else
		buffer_put_pair(out, "density", "auto");
	buffer_put_flag(out, "ring", reel->settings.ring);
	buffer_put_count(out, "files", image->file_count);
	buffer_put_count(out, "records", survey->records);
	buffer_put_count(out, "bad_records", survey->bad_records);
	buffer_put_count(out, "marks", image->marks);
	buffer_put_count(out, "bytes", survey->bytes);
	buffer_put_count(out, "tail_bytes", image->source.size - image->tail_offset);
	buffer_put_flag(out, "ends_in_mark",
			image->count > 0 && entry_is_mark(image, image->count - 1));
}

static bool compose_info(const struct node *node, const struct pause *pause, struct buffer *out,
			 struct error *error)
{
	const struct reel *reel = node_reel(node);
	struct survey survey;

	buffer_put_pair(out, "image", reel ? reel->image->source.path : "");
	if (!reel)
		return true;
	if (!survey_reel(&survey, node->turn, node->unit, pause, error))
		return false;

	const struct volume *volume = unit_volume(node->unit);

	put_recording(out, reel, &survey);
	buffer_put_pair(out, "code", survey.code);
	buffer_put_pair(out, "labels", survey.labels);
	buffer_put_pair(out, "volume", volume->serial);
	buffer_put_pair(out, "owner", volume->owner);
	buffer_put_count(out, "datasets", volume->dataset_count);
	buffer_put_count(out, "incomplete_datasets", survey.incomplete_datasets);
	if (survey.suggestion)
		buffer_put_pair(out, "suggestion", survey.suggestion);
	return true;
}

const struct node_type info_node = {
	.kind = NODE_INFO,
	.mode = S_IFREG | 0444,
	.reach = REACH_SET,
	.compose = compose_info,
};

static const char *parity_of(const struct image *image, size_t file,
			     const struct file_summary *summary)
{
	if (image->tracks == 9)
		return "odd";
	if (!image->parity_stored)
		return "none";
	if (summary->even == 0)
		return "odd";
	return summary->even == file_records(image, file) ? "even" : "mixed";
}

static void put_row(struct buffer *out, struct unit *unit, size_t file, const char *kind)
{
	struct reel *reel = unit->transport.reel;
	const struct image *image = reel->image;
	const struct file_summary summary = catalog_summary(&reel->catalog, file);
	const struct decision decision = catalog_decision(&reel->catalog, file);
	const struct manner manner = unit_manner(unit, file);
	const struct recipe recipe = file_presentation(unit, file, &manner, FORM_TXT).recipe;
	const struct volume *volume = catalog_volume(&reel->catalog);
	const struct dataset *dataset = volume_dataset_of(volume, file);
	const size_t records = file_records(image, file);
	char name[NAME_MAX + 1] = "-";

	if (dataset)
		dataset_name(name, volume, (size_t)(dataset - volume->datasets));
	buffer_printf(out, "%zu\t%zu\t%" PRIu64 "\t%zu\t%zu\t%zu\t%s\t", file + 1, records,
		      image->entries[file_end(image, file)].frames_before -
			      image->entries[image->files[file].first].frames_before,
		      summary.shortest, summary.longest, summary.bad,
		      parity_of(image, file, &summary));
	buffer_put_visible(out, recipe.code->name);
	buffer_printf(out, "\t%s\t%s\t%u\t%s\t%s\t%s\t%s\n",
		      basis_name(manner.code ? BY_SETTING : decision.code_by), recipe.format->name,
		      recipe.lrecl, basis_name(decision.format_by),
		      records == 0			   ? "empty"
		      : volume_is_label_file(volume, file) ? "labels"
		      : decision.binary			   ? "binary"
							   : "text",
		      name, kind);
}

static bool compose_index(const struct node *node, const struct pause *pause, struct buffer *out,
			  struct error *error)
{
	buffer_puts(out, "file\trecords\tbytes\tshortest\tlongest\tbad_records\tparity\t"
			 "code\tcode_by\trecfm\tlrecl\trecfm_by\tcontent\tdataset\tkind\n");
	if (node_reel(node) &&
	    !contents_of(node->turn, node->unit, CONTENTS_RECOGNISED, pause, error))
		return false;
	for (size_t file = 0; node_reel(node) && file < node_reel(node)->image->file_count;
	     file++) {
		put_row(out, node->unit, file,
			exhibit_kind(exhibit_at(node->turn, node->unit, file)));
		if (!pause_take(pause, error))
			return false;
	}
	return true;
}

const struct node_type index_node = {
	.kind = NODE_INDEX,
	.mode = S_IFREG | 0444,
	.reach = REACH_SET,
	.compose = compose_index,
};
