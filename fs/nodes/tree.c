#include "fs/nodes/tree.h"

#include <bsd/string.h>
#include <stdio.h>

#include "fs/nodes/contents.h"

struct fixed_child {
	const char *name;
	const struct node_type *type;
	enum form form;
};

static const struct fixed_child in_the_root[] = {
	{ "reels", &reels_node, FORM_BIN },
	{ "contents", &contents_node, FORM_OF_CONTENTS },
	{ "originals", &contents_node, FORM_OF_ORIGINALS },
	{ "catalog", &catalog_node, FORM_BIN },
};

static const struct fixed_child in_a_controller[] = {
	{ "control", &control_node, FORM_BIN }, { "status", &status_node, FORM_BIN },
	{ "data.bin", &data_node, FORM_BIN },	{ "data.oct", &data_node, FORM_OCT },
	{ "data.txt", &data_node, FORM_TXT },	{ "functions", &functions_node, FORM_BIN },
	{ "trace", &trace_node, FORM_BIN },
};

static const struct fixed_child in_a_unit[] = {
	{ "panel", &panel_node, FORM_BIN },	  { "info", &info_node, FORM_BIN },
	{ "position", &position_node, FORM_BIN }, { "index", &index_node, FORM_BIN },
	{ "errors", &errors_node, FORM_BIN },	  { "map.svg", &map_node, FORM_BIN },
	{ "summary", &summary_node, FORM_BIN },	  { "tail.bin", &tail_node, FORM_BIN },
	{ "files", &files_node, FORM_BIN },	  { "records", &records_node, FORM_BIN },
	{ "tape", &tape_node, FORM_BIN },	  { "datasets", &datasets_node, FORM_BIN },
	{ "manifest", &manifest_node, FORM_BIN },
};

/* These two give a child from their list, or else lower `*index` by the length of it. */

static bool fixed_child(const struct node *node, const struct fixed_child *fixed, size_t count,
			size_t *index, struct node *child, char name[NAME_MAX + 1])
{
	if (*index >= count) {
		*index -= count;
		return false;
	}
	*child = node_beside(node, fixed[*index].type, fixed[*index].form, 0);
	strlcpy(name, fixed[*index].name, NAME_MAX + 1);
	return true;
}

static bool report_child(const struct node *node, bool per_unit, size_t *index, struct node *child,
			 char name[NAME_MAX + 1])
{
	const struct report *reports = node->unit->machine->type->reports;

	for (size_t row = 0; reports[row].name; row++) {
		if (reports[row].per_unit == per_unit && (*index)-- == 0) {
			*child = node_beside(node,
					     per_unit ? &unit_report_node : &controller_report_node,
					     FORM_BIN, row);
			strlcpy(name, reports[row].name, NAME_MAX + 1);
			return true;
		}
	}
	return false;
}

static bool root_child(const struct node *node, size_t index, struct node *child,
		       char name[NAME_MAX + 1])
{
	if (fixed_child(node, in_the_root, COUNT(in_the_root), &index, child, name))
		return true;
	if (index >= node->room->machine_count)
		return false;
	*child = node_beside(node, &controller_node, FORM_BIN, 0);
	child->unit = node->room->stations[index]->machine->units;
	strlcpy(name, child->unit->machine->name, NAME_MAX + 1);
	return true;
}

static bool controller_child(const struct node *node, size_t index, struct node *child,
			     char name[NAME_MAX + 1])
{
	struct machine *machine = node->unit->machine;

	if (fixed_child(node, in_a_controller, COUNT(in_a_controller), &index, child, name) ||
	    report_child(node, false, &index, child, name))
		return true;
	if (index >= machine->unit_count)
		return false;
	*child = node_beside(node, &unit_node, FORM_BIN, 0);
	child->unit = &machine->units[index];
	snprintf(name, NAME_MAX + 1, "unit%02zu", index + 1);
	return true;
}

static bool unit_child(const struct node *node, size_t index, struct node *child,
		       char name[NAME_MAX + 1])
{
	return fixed_child(node, in_a_unit, COUNT(in_a_unit), &index, child, name) ||
	       report_child(node, true, &index, child, name);
}

const struct node_type root_node = {
	.kind = NODE_ROOT,
	.mode = S_IFDIR | 0755,
	.child_at = root_child,
};

const struct node_type controller_node = {
	.kind = NODE_CONTROLLER,
	.mode = S_IFDIR | 0755,
	.child_at = controller_child,
};

const struct node_type unit_node = {
	.kind = NODE_UNIT,
	.mode = S_IFDIR | 0755,
	.reach = REACH_REEL,
	.child_at = unit_child,
};

struct node node_parent(const struct node *directory)
{
	if (directory->type->parent)
		return directory->type->parent(directory);

	struct node parent = node_beside(directory, &unit_node, FORM_BIN, 0);

	if (!directory->unit || directory->type == &controller_node) {
		parent.type = &root_node;
		parent.unit = NULL;
	} else if (directory->type == &unit_node) {
		parent.type = &controller_node;
		parent.unit = directory->unit->machine->units;
	}
	return parent;
}
