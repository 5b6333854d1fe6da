#include "fs/nodes/visit.h"

#include <errno.h>

#include "fs/room/sets.h"

void visit_start(struct visit *visit, const struct node *node, const struct caller *caller)
{
	const enum reach reach = node->type->reach;

	visit->node = *node;
	visit->node.turn = &visit->turn;
	turn_init(&visit->turn, node->room, caller);
	if (reach == REACH_MACHINE)
		turn_add_machine(&visit->turn, node->unit->machine);
	else if (reach != REACH_NOTHING)
		turn_add_unit(&visit->turn, node->unit);
	turn_take(&visit->turn);
}

static int ready(struct visit *visit)
{
	const struct node *node = &visit->node;

	if (node->type->reach == REACH_SET)
		set_gather(&visit->turn, node->unit);

	return node_is_current(node) ? 0 : ESTALE;
}

int visit_begin(struct visit *visit, const struct node *node, const struct caller *caller)
{
	visit_start(visit, node, caller);
	return ready(visit);
}

static bool is_at_a_reel(const struct node *node)
{
	return node->type->reach == REACH_REEL || node->type->reach == REACH_SET;
}

int visit_move(struct visit *visit, const struct node *node)
{
	if (is_at_a_reel(&visit->node) && is_at_a_reel(node) && visit->node.unit == node->unit) {
		visit->node = *node;
		visit->node.turn = &visit->turn;
		return ready(visit);
	}
	turn_leave(&visit->turn);
	return visit_begin(visit, node, visit->turn.caller);
}

int visit_end(struct visit *visit, int code)
{
	turn_leave(&visit->turn);
	return code;
}

int visit_may_write(const struct visit *visit)
{
	const struct node *node = &visit->node;

	if (!node->type->write && !node->type->create)
		return EPERM;
	return visit->turn.caller->uid == node->room->owner ? 0 : EACCES;
}

int visit_to_write(const struct visit *visit)
{
	const struct node *node = &visit->node;
	const int code = visit_may_write(visit);

	if (code && node->unit && visit->turn.caller->uid == node->room->owner)
		machine_complain(node->unit->machine, code,
				 "that cannot be written; files/next.txt appends to a reel, and "
				 "'load PATH' on a panel mounts one");
	return code;
}
