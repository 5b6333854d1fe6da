/* The fixed part of the tree: the root, reels/, the controllers and their units. */
#include <bsd/string.h>
#include <stdio.h>

#include "engine/host/panel.h"
#include "engine/machine/control.h"
#include "fs/nodes/node.h"

struct fixed_child {
	const char *name;
	enum node_kind kind;
	enum form form;
};

static bool root_child(const struct node *node, size_t index, struct node *child,
		       char name[NAME_MAX + 1])
{
	struct room *room = node->room;

	if (index > room->machine_count)
		return false;
	*child = (struct node){ index ? NODE_CONTROLLER : NODE_REELS, room,
				index ? room->machines[index - 1]->units : NULL, FORM_BIN, 0 };
	strlcpy(name, index ? room->machines[index - 1]->name : "reels", NAME_MAX + 1);
	return true;
}

const struct node_type root_node = { S_IFDIR | 0555, .child_at = root_child };

static bool reels_child(const struct node *node, size_t index, struct node *child,
			char name[NAME_MAX + 1])
{
	struct room *room = node->room;

	if (index / MAX_UNITS >= room->machine_count)
		return false;
	*child = (struct node){ NODE_LINK, room,
				&room->machines[index / MAX_UNITS]->units[index % MAX_UNITS],
				FORM_BIN, 0 };
	strlcpy(name, node_reel(child) ? node_reel(child)->name : "", NAME_MAX + 1);
	return true;
}

const struct node_type reels_node = { S_IFDIR | 0555, .child_at = reels_child };

static void show_link(const struct node *node, struct buffer *out)
{
	buffer_printf(out, "../%s/unit%02u", node->unit->machine->name, node->unit->index + 1);
}

static uint32_t link_generation(const struct node *node)
{
	return node->unit->load_count;
}

const struct node_type link_node = { S_IFLNK | 0777, true, node_has_reel, link_generation,
				     .show = show_link };

/* Gives the fixed children, then the controller's reports; `*index` is left at what is beyond. */
static bool listed_child(const struct node *node, const struct fixed_child *fixed, size_t count,
			 size_t *index, struct node *child, char name[NAME_MAX + 1])
{
	const struct report *reports = node->unit->machine->type->reports;

	if (*index < count) {
		*child = node_beside(node, fixed[*index].kind, fixed[*index].form, 0);
		strlcpy(name, fixed[*index].name, NAME_MAX + 1);
		return true;
	}
	*index -= count;
	for (size_t row = 0; reports[row].name; row++) {
		if (reports[row].per_unit == (node->kind == NODE_UNIT) && (*index)-- == 0) {
			*child = node_beside(node, NODE_REPORT, FORM_BIN, row);
			strlcpy(name, reports[row].name, NAME_MAX + 1);
			return true;
		}
	}
	return false;
}

static bool controller_child(const struct node *node, size_t index, struct node *child,
			     char name[NAME_MAX + 1])
{
	static const struct fixed_child fixed[] = {
		{ "control", NODE_CONTROL, FORM_BIN }, { "status", NODE_STATUS, FORM_BIN },
		{ "data.bin", NODE_DATA, FORM_BIN },   { "data.oct", NODE_DATA, FORM_OCT },
		{ "data.txt", NODE_DATA, FORM_TXT },   { "functions", NODE_FUNCTIONS, FORM_BIN },
		{ "trace", NODE_TRACE, FORM_BIN },
	};
	struct machine *machine = node->unit->machine;

	if (listed_child(node, fixed, COUNT(fixed), &index, child, name))
		return true;
	if (index >= machine->unit_count)
		return false;
	*child = (struct node){ NODE_UNIT, node->room, &machine->units[index], FORM_BIN, 0 };
	snprintf(name, NAME_MAX + 1, "unit%02zu", index + 1);
	return true;
}

const struct node_type controller_node = { S_IFDIR | 0555, .child_at = controller_child };

static bool unit_child(const struct node *node, size_t index, struct node *child,
		       char name[NAME_MAX + 1])
{
	static const struct fixed_child fixed[] = {
		{ "panel", NODE_PANEL, FORM_BIN },	 { "info", NODE_INFO, FORM_BIN },
		{ "position", NODE_POSITION, FORM_BIN }, { "index", NODE_INDEX, FORM_BIN },
		{ "errors", NODE_ERRORS, FORM_BIN },	 { "map.svg", NODE_MAP, FORM_BIN },
		{ "tail.bin", NODE_TAIL, FORM_BIN },	 { "files", NODE_FILES, FORM_BIN },
		{ "records", NODE_RECORDS, FORM_BIN },	 { "datasets", NODE_DATASETS, FORM_BIN },
	};

	return listed_child(node, fixed, COUNT(fixed), &index, child, name);
}

const struct node_type unit_node = { S_IFDIR | 0555, .child_at = unit_child };

static void show_status(const struct node *node, struct buffer *out)
{
	control_show_status(node->unit->machine, out);
}

static void show_functions(const struct node *node, struct buffer *out)
{
	control_show_functions(node->unit->machine, out);
}

static void show_trace(const struct node *node, struct buffer *out)
{
	trace_show(node->unit->machine, out);
}

static void show_position(const struct node *node, struct buffer *out)
{
	unit_show_position(node->unit, out);
}

static bool report_exists(const struct node *node)
{
	const struct report *report = &node->unit->machine->type->reports[node->number];

	return !report->present || report->present(node->unit);
}

static void show_report(const struct node *node, struct buffer *out)
{
	node->unit->machine->type->reports[node->number].show(node->unit->machine, node->unit, out);
}

const struct node_type status_node = { S_IFREG | 0444, .show = show_status };
const struct node_type functions_node = { S_IFREG | 0444, .show = show_functions };
const struct node_type trace_node = { S_IFREG | 0444, .show = show_trace };
const struct node_type position_node = { S_IFREG | 0444, .show = show_position };
const struct node_type report_node = { S_IFREG | 0444, .exists = report_exists,
				       .show = show_report };
