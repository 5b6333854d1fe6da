/* datasets/. */
#include "fs/nodes/datasets.h"

#include <bsd/string.h>
#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "formats/base/unicode.h"
#include "fs/nodes/appending.h"
#include "fs/nodes/names.h"
#include "fs/nodes/reading.h"

static const enum form forms[] = { FORM_DATA, FORM_JSONL, FORM_TXT };

static const struct volume *volume_of(const struct unit *unit)
{
	static const struct volume none;

	return unit->transport.reel ? catalog_volume(&unit->transport.reel->catalog) : &none;
}

struct part first_part(const struct node *node)
{
	return (struct part){ node->unit, &volume_of(node->unit)->datasets[node->number] };
}

struct part next_part(const struct room *room, struct part part)
{
	for (struct unit *unit = room_next_unit(room, NULL); unit && part.dataset->continues;
	     unit = room_next_unit(room, unit)) {
		const struct volume *volume = volume_of(unit);

		if (unit != part.unit && volume->dataset_count > 0 &&
		    dataset_is_continued_by(part.dataset, volume->datasets))
			return (struct part){ unit, volume->datasets };
	}
	return (struct part){ 0 };
}

/* The number makes it unique, and nothing is left that a shell or a path gives meaning to. */
void dataset_name(char name[NAME_MAX + 1], const struct volume *volume, size_t number)
{
	const char *given = volume->datasets[number].name;
	char *to = name_put_number(name, number, volume->dataset_count, FILE_DIGITS);

	*to++ = '-';
	for (const char *from = *given ? given : "unnamed"; *from; from++)
		*to++ = (char)(isalnum((uint8_t)*from) || strchr(".-_#@+", *from) ? *from : '_');
	*to = '\0';
}

static bool is_labelled(const struct node *node)
{
	return volume_of(node->unit)->standard != NULL;
}

static bool dataset_exists(const struct node *node)
{
	return node->number < volume_of(node->unit)->dataset_count;
}

static bool datasets_child(const struct node *node, size_t index, struct node *child,
			   char name[NAME_MAX + 1])
{
	const size_t variant = index % (COUNT(forms) + 1);
	const bool info = variant == COUNT(forms);

	*child = node_beside(node, info ? NODE_DATASET_INFO : NODE_DATASET,
			     info ? FORM_BIN : forms[variant], index / (COUNT(forms) + 1));
	if (!dataset_exists(child))
		return false;
	dataset_name(name, volume_of(node->unit), child->number);
	strlcat(name, info ? ".info" : form_suffix(child->form), NAME_MAX + 1);
	return true;
}

static bool datasets_child_named(const struct node *node, const char *name, struct node *child)
{
	char candidate[NAME_MAX + 1];
	size_t number = 0;
	const char *rest = name_take_number(name, &number);

	for (size_t variant = 0; rest && variant <= COUNT(forms); variant++)
		if (datasets_child(node, number * (COUNT(forms) + 1) + variant, child, candidate) &&
		    strcmp(rest, strchr(candidate, '-')) == 0)
			return true;
	return false;
}

static int create_dataset(const struct node *node, const char *name, struct handle *handle)
{
	char bare[NAME_MAX + 1];
	size_t number = 0;
	const char *rest = name_take_number(name, &number);
	const bool numbered = rest && *rest == '-';

	strlcpy(bare, numbered ? rest + 1 : name, sizeof(bare));

	char *suffix = strrchr(bare, '.');

	if (!suffix || (strcmp(suffix, ".txt") != 0 && strcmp(suffix, ".bin") != 0))
		return machine_complain(node->unit->machine, EPERM,
					"a new data set is named NAME.txt or NAME.bin");
	*suffix = '\0';
	return appending_start(
		node, handle,
		&(struct append_request){ suffix[1] == 't', numbered ? number + 1 : 0, bare });
}

const struct node_type datasets_node = {
	S_IFDIR | 0755,
	true,
	is_labelled,
	.child_at = datasets_child,
	.child_named = datasets_child_named,
	.create = create_dataset,
};

static uint32_t dataset_generation(const struct node *node)
{
	uint32_t generation = 0;

	for (struct part part = first_part(node); part.dataset;
	     part = next_part(node->room, part)) {
		const struct image *image = part.unit->transport.reel->image;

		generation = generation * 31 + part.unit->epoch * 251 +
			     (uint32_t)part.dataset->file_count;
		if (part.dataset->file_count > 0)
			generation += image->files[part.dataset->first_file +
						   part.dataset->file_count - 1]
					      .stamp;
	}
	return generation;
}

static int measure_dataset(const struct node *node, uint64_t *size, time_t *modified)
{
	const time_t created = first_part(node).dataset->created;
	struct buffer text = { 0 };
	const int code = node->kind == NODE_DATASET ? reading_measure(node, size, modified)
						    : node_show(node, &text);

	if (node->kind == NODE_DATASET_INFO)
		*size = text.size;
	buffer_free(&text);
	if (created != NO_DATE)
		*modified = created;
	return code;
}

const struct node_type dataset_node = {
	READ_THROUGH_THE_DRIVER,
	.exists = dataset_exists,
	.generation = dataset_generation,
	.measure = measure_dataset,
};

static void put_date(struct buffer *out, const char *key, time_t when)
{
	char text[16] = "";
	struct tm date;

	if (when != NO_DATE && gmtime_r(&when, &date))
		strftime(text, sizeof(text), "%Y-%m-%d", &date);
	buffer_put_pair(out, key, text);
}

static void put_parts(struct buffer *out, const struct node *node)
{
	struct part last = first_part(node);
	uint64_t parts = 0;
	uint64_t blocks = 0;
	bool whole = last.dataset->section <= 1;

	for (struct part part = last; part.dataset; part = next_part(node->room, part)) {
		uint64_t own = 0;

		for (size_t i = 0; i < part.dataset->file_count; i++)
			own += file_records(part.unit->transport.reel->image,
					    part.dataset->first_file + i);
		whole = whole && part.dataset->has_trailer &&
			dataset_count_agrees(part.dataset, own);
		blocks += own;
		parts++;
		last = part;
	}
	buffer_put_count(out, "blocks", blocks);
	buffer_put_count(out, "reels", parts);
	buffer_put_flag(out, "complete", whole && !last.dataset->continues);
}

static void show_dataset_info(const struct node *node, struct buffer *out)
{
	const struct dataset *dataset = first_part(node).dataset;

	buffer_put_pair(out, "name", dataset->name);
	buffer_put_pair(out, "labels", volume_of(node->unit)->standard);
	buffer_put_pair(out, "volume", volume_of(node->unit)->serial);
	buffer_put_count(out, "section", dataset->section);
	buffer_put_count(out, "sequence", dataset->sequence);
	buffer_put_count(out, "file", dataset->first_file + 1);
	put_date(out, "created", dataset->created);
	put_date(out, "expires", dataset->expires);
	buffer_put_pair(out, "system", dataset->system);
	buffer_put_pair(out, "recfm",
			dataset->recfm[0] || !dataset->recipe.format
				? dataset->recfm
				: dataset->recipe.format->name);
	buffer_put_count(out, "lrecl", dataset->recipe.lrecl);
	buffer_put_count(out, "blksize", dataset->recipe.blksize);
	buffer_put_pair(out, "trailer",
			!dataset->has_trailer ? "missing"
			: dataset->continues  ? "eov"
					      : "eof");
	if (dataset->counted)
		buffer_put_count(out, "trailer_blocks", dataset->claimed_blocks);
	put_parts(out, node);
}

const struct node_type dataset_info_node = {
	S_IFREG | 0444, true, dataset_exists, .show = show_dataset_info, .measure = measure_dataset,
};
