/* datasets/. */
#include <bsd/string.h>
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "formats/base/unicode.h"
#include "fs/nodes/appending.h"
#include "fs/nodes/reading.h"
#include "fs/room/names.h"
#include "fs/room/sets.h"

static const enum form forms[] = { FORM_DATA, FORM_CSV, FORM_JSONL, FORM_LAYOUT, FORM_TXT };

enum { SHORT_NAME = 1 }; /* as a node's item */

static struct part first_part(const struct node *node)
{
	return (struct part){ node->unit, &unit_volume(node->unit)->datasets[node->number] };
}

static bool is_labelled(const struct node *node)
{
	return unit_volume(node->unit)->standard != NULL;
}

static bool is_on_reel(const struct node *node)
{
	return node->number < unit_volume(node->unit)->dataset_count;
}

static bool has_layout(const struct node *node)
{
	const struct dataset *dataset = first_part(node).dataset;

	return dataset->file_count > 0 &&
	       reel_file_settings(node_reel(node), dataset->first_file).recipe.layout;
}

static bool dataset_exists(const struct node *node)
{
	return is_on_reel(node) && (!form_needs_layout(node->form) || has_layout(node));
}

static bool datasets_child(const struct node *node, size_t index, struct node *child,
			   char name[NAME_MAX + 1])
{
	const size_t variant = index % (COUNT(forms) + 1);
	const bool info = variant == COUNT(forms);

	*child = node_beside(node, info ? &dataset_info_node : &dataset_node,
			     info ? FORM_BIN : forms[variant], index / (COUNT(forms) + 1));
	if (!is_on_reel(child))
		return false;
	dataset_name(name, unit_volume(node->unit), child->number);
	strlcat(name, info ? ".info" : form_suffix(child->form), NAME_MAX + 1);
	return true;
}

/* The latest data set of a name, or SIZE_MAX. */
static size_t number_named(const struct volume *volume, const char *name, size_t length)
{
	size_t number = volume->dataset_count;

	while (number-- > 0)
		if (strlen(volume->datasets[number].name) == length &&
		    strncasecmp(volume->datasets[number].name, name, length) == 0)
			break;
	return number;
}

/* Gives the node of a data set whose listed name has this ending: -NAME.txt, or just .txt. */
static bool child_ending(const struct node *node, size_t number, const char *ending,
			 struct node *child)
{
	char listed[NAME_MAX + 1];

	for (size_t variant = 0; number != SIZE_MAX && variant <= COUNT(forms); variant++)
		if (datasets_child(node, number * (COUNT(forms) + 1) + variant, child, listed) &&
		    strcmp(ending, *ending == '-' ? strchr(listed, '-') : strrchr(listed, '.')) ==
			    0)
			return true;
	return false;
}

/* Besides 0001-NAME.txt, the short names 1.txt and NAME.txt are found. */
static bool datasets_child_named(const struct node *node, const char *name, struct node *child)
{
	struct berth *berth = node_berth(node);
	const char *suffix = strrchr(name, '.');
	size_t number = 0;
	const char *rest = name_take_number(name, &number);

	if (rest && *rest == '-')
		return child_ending(node, number, rest, child);
	if (!suffix || (berth->displacer && berth->displacer == node->turn->caller->pid))
		return false;
	if (rest != suffix)
		number = number_named(unit_volume(node->unit), name, (size_t)(suffix - name));

	const bool found = child_ending(node, number, suffix, child);

	child->item = SHORT_NAME;
	return found;
}

/* Writing NAME.txt adds a data set even if there is one of that name. */
static bool short_name_gives_way(const struct node *node)
{
	if (node->item == SHORT_NAME)
		node_berth(node)->displacer = node->turn->caller->pid;
	return node->item == SHORT_NAME;
}

static int create_dataset(const struct node *node, const char *name, struct handle *handle)
{
	char bare[NAME_MAX + 1];
	size_t number = 0;
	const char *rest = name_take_number(name, &number);
	const bool numbered = rest && *rest == '-';

	node_berth(node)->displacer = 0;
	strlcpy(bare, numbered ? rest + 1 : name, sizeof(bare));

	char *suffix = strrchr(bare, '.');

	if (!suffix || (strcmp(suffix, ".txt") != 0 && strcmp(suffix, ".bin") != 0))
		return machine_complain(node->unit->machine, EPERM,
					"a new data set is named NAME.txt or NAME.bin");
	*suffix = '\0';
	return appending_start(node, handle,
			       &(struct append_request){ .text = suffix[1] == 't',
							 .number = numbered ? number + 1 : 0,
							 .name = bare });
}

const struct node_type datasets_node = {
	.kind = NODE_DATASETS,
	.mode = S_IFDIR | 0755,
	.reach = REACH_REEL,
	.of_the_reel = true,
	.exists = is_labelled,
	.child_at = datasets_child,
	.child_named = datasets_child_named,
	.create = create_dataset,
};

static uint64_t dataset_generation(const struct node *node)
{
	const struct dataset *dataset = first_part(node).dataset;
	const struct image *image = node_reel(node)->image;
	const size_t last_file = dataset->first_file + MAX(dataset->file_count, 1) - 1;
	const uint64_t of_set = dataset->continues ? set_generation(node->turn, node->unit) : 0;

	/* A write changes the tape from some place to its end, so the last file speaks for all. */
	return MAX(MAX(node->unit->epoch, of_set),
		   image->files[MIN(last_file, image->marks)].stamp);
}

static bool add_parts(const struct node *node, struct view *view)
{
	for (struct part part = first_part(node); part.dataset; part = part_after(node->turn, part))
		for (size_t i = 0; i < part.dataset->file_count; i++)
			if (!view_add(view, part.unit, part.dataset->first_file + i, NO_ENTRY))
				return false;
	return true;
}

static int take_date(const struct node *node, struct facts *facts)
{
	const time_t created = first_part(node).dataset->created;

	if (created != NO_DATE)
		facts->modified = (struct timespec){ .tv_sec = created };
	return 0;
}

static int measure_dataset(const struct node *node, struct facts *facts)
{
	take_date(node, facts);
	return reading_measure(node, add_parts, facts);
}

static int open_dataset(struct handle *handle, int flags)
{
	(void)flags;
	return reading_open(handle, add_parts);
}

const struct node_type dataset_node = {
	.kind = NODE_DATASET,
	.reach = REACH_SET,
	READ_THROUGH_THE_DRIVER,
	.exists = dataset_exists,
	.generation = dataset_generation,
	.measure = measure_dataset,
	.gives_way = short_name_gives_way,
	.open = open_dataset,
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
	const struct part first = first_part(node);
	const bool complete = first.dataset->section <= 1 && !dataset_lack(node->turn, first);
	uint64_t parts = 0;
	uint64_t blocks = 0;

	for (struct part part = first; part.dataset; part = part_after(node->turn, part)) {
		blocks += part_blocks(part);
		parts++;
	}
	buffer_put_count(out, "blocks", blocks);
	buffer_put_count(out, "reels", parts);
	buffer_put_flag(out, "complete", complete);
}

static void show_dataset_info(const struct node *node, struct buffer *out)
{
	const struct dataset *dataset = first_part(node).dataset;

	buffer_put_pair(out, "name", dataset->name);
	buffer_put_pair(out, "labels", unit_volume(node->unit)->standard);
	buffer_put_pair(out, "volume", unit_volume(node->unit)->serial);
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
	.kind = NODE_DATASET_INFO,
	.mode = S_IFREG | 0444,
	.reach = REACH_SET,
	.of_the_reel = true,
	.exists = dataset_exists,
	.measure = take_date,
	.show = show_dataset_info,
};
