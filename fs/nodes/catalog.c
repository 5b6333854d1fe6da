/* catalog: a row for each reel. `ls -l` makes it, so it tells only what is quick to learn. */
#include <errno.h>
#include <inttypes.h>
#include <sys/param.h>

#include "formats/base/formula.h"
#include "fs/nodes/visit.h"
#include "fs/room/contents.h"
#include "fs/room/survey.h"

static void put_text(struct buffer *out, const struct reel *reel, const char *text)
{
	buffer_put_cell(out, *text ? text : "-", *text && !reel->settings.no_guard);
	buffer_puts(out, "\t");
}

static bool has_kind_before(const struct contents *contents, size_t exhibit)
{
	for (size_t i = exhibit; i-- > 0;)
		if (contents->exhibits[i].claim.format == contents->exhibits[exhibit].claim.format)
			return true;
	return false;
}

static void put_kinds(struct buffer *out, const struct contents *contents)
{
	const size_t start = out->size;

	for (size_t i = 0; i < contents->count; i++)
		if (contents->exhibits[i].claim.format && !has_kind_before(contents, i))
			buffer_printf(out, "%s%s", out->size > start ? "," : "",
				      exhibit_kind(&contents->exhibits[i]));
	buffer_puts(out, out->size > start ? "\n" : "-\n");
}

static bool compose_row(const struct node *node, const struct pause *pause, struct buffer *out,
			struct error *error)
{
	const struct reel *reel = node_reel(node);
	struct survey survey;

	if (!reel)
		return true;
	if (!survey_reel(&survey, node->turn, node->unit, pause, error))
		return false;

	const struct contents *contents =
		contents_of(node->turn, node->unit, CONTENTS_RECOGNISED, pause, error);
	const struct volume *volume = unit_volume(node->unit);

	if (!contents)
		return false;
	put_text(out, reel, reel->name);
	buffer_printf(out, "%s/unit%02u\t", node->unit->machine->name, node->unit->index + 1);
	put_text(out, reel, reel->image->source.path);
	buffer_printf(out, "%s\t%s\t%u\t%s\t", reel->image->container->name, survey.compression,
		      reel->image->tracks, survey.labels);
	put_text(out, reel, volume->serial);
	put_text(out, reel, survey.code);
	buffer_printf(out, "%zu\t%zu\t%zu\t%" PRIu64 "\t%zu\t%zu\t", reel->image->file_count,
		      survey.records, survey.bad_records, survey.bytes, volume->dataset_count,
		      survey.incomplete_datasets);
	put_kinds(out, contents);
	return true;
}

const struct node_type catalog_row_node = {
	.kind = NODE_CATALOG_ROW,
	.mode = S_IFREG | 0444,
	.reach = REACH_SET,
	.compose = compose_row,
};

/* Each row is made, and kept, in a turn at its own unit. */
static int add_row(const struct node *catalog, struct unit *unit, struct buffer *out)
{
	const struct node node = { .type = &catalog_row_node, .room = catalog->room, .unit = unit };
	struct buffer row = { 0 };
	struct visit visit;
	bool yielded = false;

	if (!turn_pause(catalog->turn, &yielded))
		return EINTR;

	int code = visit_begin(&visit, &node, catalog->turn->caller);

	code = visit_end(&visit, code ? code : node_show(&visit.node, &row));
	buffer_append(out, row.data, row.size);
	buffer_free(&row);
	return code;
}

static bool compose_catalog(const struct node *node, const struct pause *pause, struct buffer *out,
			    struct error *error)
{
	int code = 0;

	(void)pause;
	buffer_puts(
		out,
		"reel\tunit\timage\tcontainer\tcompression\ttracks\tlabels\tvolume\tcode\t"
		"files\trecords\tbad_records\tbytes\tdatasets\tincomplete_datasets\tarchives\n");
	for (struct unit *unit = room_next_unit(node->room, NULL); unit && !code;
	     unit = room_next_unit(node->room, unit))
		if (room_notice(node->room, unit).loaded)
			code = add_row(node, unit, out);
	return !code || FAIL(error, code, "a reel cannot be described");
}

static int date_catalog(const struct node *node, struct facts *facts)
{
	for (unsigned i = 0; i < node->room->machine_count; i++)
		facts->modified.tv_sec =
			MAX(facts->modified.tv_sec, node->room->stations[i]->changed);
	return 0;
}

const struct node_type catalog_node = {
	.kind = NODE_CATALOG,
	.mode = S_IFREG | 0444,
	.compose = compose_catalog,
	.measure = date_catalog,
};
