/* The nodes that tell the state of a machine: status, functions, trace, position and its own. */
#include "engine/host/panel.h"
#include "engine/machine/control.h"
#include "fs/nodes/node.h"

static void show_status(const struct node *node, struct buffer *out)
{
	control_show_status(node->unit->machine, out);
}

static int open_status(struct handle *handle, int flags)
{
	(void)flags;
	control_poll(handle->node.unit->machine);
	return 0;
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
	lock_take(&node->unit->machine->lock);
	unit_show_position(node->unit, out);
	lock_release(&node->unit->machine->lock);
}

static bool report_exists(const struct node *node)
{
	struct machine *machine = node->unit->machine;
	const struct report *report = &machine->type->reports[node->number];

	lock_take(&machine->lock);

	const bool present = !report->present || report->present(node->unit);

	lock_release(&machine->lock);
	return present;
}

static void show_report(const struct node *node, struct buffer *out)
{
	struct machine *machine = node->unit->machine;

	lock_take(&machine->lock);
	machine->type->reports[node->number].show(machine, node->unit, out);
	lock_release(&machine->lock);
}

const struct node_type status_node = {
	.kind = NODE_STATUS,
	.mode = S_IFREG | 0444,
	.reach = REACH_MACHINE,
	.show = show_status,
	.open = open_status,
};

const struct node_type functions_node = {
	.kind = NODE_FUNCTIONS,
	.mode = S_IFREG | 0444,
	.show = show_functions,
};

const struct node_type trace_node = {
	.kind = NODE_TRACE,
	.mode = S_IFREG | 0444,
	.reach = REACH_MACHINE,
	.show = show_trace,
};

const struct node_type position_node = {
	.kind = NODE_POSITION,
	.mode = S_IFREG | 0444,
	.reach = REACH_REEL,
	.show = show_position,
};

const struct node_type controller_report_node = {
	.kind = NODE_CONTROLLER_REPORT,
	.mode = S_IFREG | 0444,
	.reach = REACH_MACHINE,
	.exists = report_exists,
	.show = show_report,
};

const struct node_type unit_report_node = {
	.kind = NODE_UNIT_REPORT,
	.mode = S_IFREG | 0444,
	.reach = REACH_REEL,
	.exists = report_exists,
	.show = show_report,
};
