/* files/ and records/. */
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "fs/nodes/appending.h"
#include "fs/nodes/reading.h"
#include "fs/room/names.h"

static const enum form file_forms[] = { FORM_BIN,    FORM_CSV, FORM_JSONL,
					FORM_LAYOUT, FORM_OCT, FORM_TXT };
static const enum form record_forms[] = { FORM_BIN, FORM_OCT, FORM_TXT };

static size_t file_count(const struct node *node)
{
	return node_reel(node) ? node_reel(node)->image->file_count : 0;
}

static bool file_exists(const struct node *node)
{
	return node->number < file_count(node) &&
	       (!form_needs_layout(node->form) ||
		reel_file_settings(node_reel(node), node->number).recipe.layout);
}

static uint64_t generation_of(const struct node *node, size_t file)
{
	return MAX(node->unit->epoch, node_reel(node)->image->files[file].stamp);
}

static uint64_t file_generation(const struct node *node)
{
	return generation_of(node, node->number);
}

static void put_name(char *name, const struct node *child, size_t number, size_t count,
		     unsigned digits)
{
	const char *suffix = form_suffix(child->form);

	memcpy(name_put_number(name, number, count, digits), suffix, strlen(suffix) + 1);
}

static bool files_child(const struct node *node, size_t index, struct node *child,
			char name[NAME_MAX + 1])
{
	*child = node_beside(node, &file_node, file_forms[index % COUNT(file_forms)],
			     index / COUNT(file_forms));
	put_name(name, child, child->number, file_count(node), FILE_DIGITS);
	return child->number < file_count(node);
}

static bool files_child_named(const struct node *node, const char *name, struct node *child)
{
	*child = node_beside(node, &file_node, FORM_BIN, 0);
	return name_take_suffix(name_take_number(name, &child->number), file_forms,
				COUNT(file_forms), &child->form);
}

static int create_file(const struct node *node, const char *name, struct handle *handle)
{
	size_t number = SIZE_MAX;
	const char *suffix =
		strncmp(name, "next", 4) == 0 ? name + 4 : name_take_number(name, &number);

	if (!suffix || (strcmp(suffix, ".txt") != 0 && strcmp(suffix, ".bin") != 0))
		return machine_complain(
			node->unit->machine, EPERM,
			"a new tape file is named next.txt or next.bin, or by its number");
	return appending_start(
		node, handle,
		&(struct append_request){ .text = suffix[1] == 't', .number = number + 1 });
}

const struct node_type files_node = {
	.kind = NODE_FILES,
	.mode = S_IFDIR | 0755,
	.reach = REACH_REEL,
	.child_at = files_child,
	.child_named = files_child_named,
	.create = create_file,
};

static bool add_file(const struct node *node, struct view *view)
{
	return view_add(view, node->unit, node->number, NO_ENTRY);
}

static int measure_file(const struct node *node, struct facts *facts)
{
	return reading_measure(node, add_file, facts);
}

static int open_file(struct handle *handle, int flags)
{
	(void)flags;
	return reading_open(handle, add_file);
}

const struct node_type file_node = {
	.kind = NODE_FILE,
	.reach = REACH_REEL,
	READ_THROUGH_THE_DRIVER,
	.exists = file_exists,
	.generation = file_generation,
	.measure = measure_file,
	.open = open_file,
};

static bool records_child(const struct node *node, size_t index, struct node *child,
			  char name[NAME_MAX + 1])
{
	*child = node_beside(node, &file_records_node, FORM_BIN, index);
	name_put_number(name, index, file_count(node), FILE_DIGITS);
	return file_exists(child);
}

/* The kernel allows a directory one name only, so each padding is a node of its own. */
static bool records_child_named(const struct node *node, const char *name, struct node *child)
{
	char listed[NAME_MAX + 1];
	size_t number = 0;
	const char *rest = name_take_number(name, &number);

	if (!rest || *rest || !records_child(node, number, child, listed))
		return false;
	if (strcmp(name, listed) != 0)
		child->item = strlen(name);
	return true;
}

const struct node_type records_node = {
	.kind = NODE_RECORDS,
	.mode = S_IFDIR | 0755,
	.reach = REACH_REEL,
	.child_at = records_child,
	.child_named = records_child_named,
};

static bool record_at(const struct node *node, size_t record, enum form form, struct node *child)
{
	const struct image *image = node_reel(node)->image;

	*child = node_beside(node, &record_node, form, image->files[node->number].first + record);
	return record < file_records(image, node->number);
}

static bool file_records_child(const struct node *node, size_t index, struct node *child,
			       char name[NAME_MAX + 1])
{
	const size_t record = index / COUNT(record_forms);

	if (!record_at(node, record, record_forms[index % COUNT(record_forms)], child))
		return false;
	put_name(name, child, record, file_records(node_reel(node)->image, node->number),
		 RECORD_DIGITS);
	return true;
}

static bool file_records_child_named(const struct node *node, const char *name, struct node *child)
{
	enum form form = FORM_BIN;
	size_t record = 0;

	return name_take_suffix(name_take_number(name, &record), record_forms, COUNT(record_forms),
				&form) &&
	       record_at(node, record, form, child);
}

static struct node records_of(const struct node *node)
{
	return node_beside(node, &records_node, FORM_BIN, 0);
}

const struct node_type file_records_node = {
	.kind = NODE_FILE_RECORDS,
	.mode = S_IFDIR | 0755,
	.reach = REACH_REEL,
	.of_the_reel = true,
	.exists = file_exists,
	.child_at = file_records_child,
	.child_named = file_records_child_named,
	.parent = records_of,
};

static bool record_exists(const struct node *node)
{
	const struct reel *reel = node_reel(node);

	return reel && node->number < reel->image->count &&
	       !entry_is_mark(reel->image, node->number);
}

static uint64_t record_generation(const struct node *node)
{
	return generation_of(node, image_file_of(node_reel(node)->image, node->number));
}

static bool add_record(const struct node *node, struct view *view)
{
	return view_add(view, node->unit, image_file_of(node_reel(node)->image, node->number),
			node->number);
}

static int measure_record(const struct node *node, struct facts *facts)
{
	return reading_measure(node, add_record, facts);
}

static int open_record(struct handle *handle, int flags)
{
	(void)flags;
	return reading_open(handle, add_record);
}

const struct node_type record_node = {
	.kind = NODE_RECORD,
	.reach = REACH_REEL,
	READ_THROUGH_THE_DRIVER,
	.listed_in_full = true,
	.exists = record_exists,
	.generation = record_generation,
	.measure = measure_record,
	.open = open_record,
};
