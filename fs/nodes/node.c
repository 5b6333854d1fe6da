#include "fs/nodes/node.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>

#include "formats/base/digest.h"
#include "fs/room/sets.h"

uint64_t node_place(const struct node *node)
{
	const uint64_t kind_and_form = node->type->kind | (uint64_t)node->form << PLACE_FORM;

	if (!node->unit)
		return kind_and_form;
	return kind_and_form | (uint64_t)node->unit->machine->number << PLACE_MACHINE |
	       (uint64_t)node->unit->index << PLACE_UNIT | (uint64_t)node->number << PLACE_NUMBER;
}

uint64_t node_inode(const struct node *node)
{
	if (!node_is_in_table(node))
		return node_place(node);

	const uint64_t unit_bits = (UINT64_C(1) << PLACE_NUMBER) - (UINT64_C(1) << PLACE_MACHINE);
	const uint64_t digest =
		digest_add(digest_add(node_berth(node)->name_digest, node_place(node) & ~unit_bits),
			   node->item);

	/* Above every place, and positive even to a program that takes it as signed. */
	return digest >> 2 | UINT64_C(1) << 62;
}

bool node_exists(const struct node *node)
{
	return !node->type->exists || node->type->exists(node);
}

uint64_t node_generation(const struct node *node)
{
	return node->type->generation ? node->type->generation(node) : 0;
}

bool node_is_current(const struct node *node)
{
	const uint64_t known = node->generation & GENERATION_IN_PART
				       ? (UINT64_C(1) << ID_GENERATION_BITS) - 1
				       : UINT64_MAX;

	return node_exists(node) &&
	       (!node->generation || ((node->generation ^ node_generation(node)) & known) == 0);
}

uint64_t node_reel_generation(const struct node *node)
{
	const struct reel *reel = node_reel(node);
	const uint64_t of_set =
		node->type->reach == REACH_SET ? set_generation(node->turn, node->unit) : 0;

	return MAX(MAX(node->unit->epoch, reel ? reel->image->revision : 0), of_set);
}

void node_touch(const struct node *node)
{
	node->room->stations[node->unit->machine->number]->active = time(NULL);
}

static uint64_t watched_generation(const struct node *node)
{
	return node->type->generation ? node->type->generation(node) : node_reel_generation(node);
}

static bool pause_watched(void *context, struct error *error)
{
	const struct watch *watch = context;
	const struct node *node = watch->node;
	bool yielded = false;

	if (!turn_pause(node->turn, &yielded))
		return FAIL(error, EINTR, "interrupted");
	if (yielded && node->type->reach == REACH_SET)
		set_gather(node->turn, node->unit);
	return !yielded || (node_exists(node) && watched_generation(node) == watch->generation) ||
	       FAIL(error, ESTALE, "the reel has changed");
}

const struct pause *watch_start(struct watch *watch, const struct node *node)
{
	*watch = (struct watch){ { pause_watched, watch }, node, watched_generation(node) };
	return &watch->pause;
}

struct kept_text {
	struct kept kept;
	uint32_t incident_revision;
	struct buffer text;
};

static void destroy_text(struct kept *kept)
{
	buffer_free(&((struct kept_text *)kept)->text);
	free(kept);
}

static uint32_t incident_revision(const struct node *node)
{
	return node_reel(node) ? node_reel(node)->incident_revision : 0;
}

static int compose(const struct node *node, const struct pause *pause, struct buffer *out)
{
	struct error error;

	buffer_clear(out);
	if (!node->type->compose(node, pause, out, &error))
		return error.code;
	return out->failed ? ENOMEM : 0;
}

static int compose_and_keep(const struct node *node, struct buffer *out)
{
	struct watch watch;
	int code = compose(node, watch_start(&watch, node), out);

	/* A report must end even on a reel that is being written, so it yields only so far. */
	if (code == ESTALE && node_exists(node)) {
		node->turn->never_yields = true;
		code = compose(node, watch_start(&watch, node), out);
	}

	struct kept_text *made = code ? NULL : malloc(sizeof(*made));

	if (!made)
		return code;
	*made = (struct kept_text){ { .users = 1, .destroy = destroy_text },
				    .incident_revision = incident_revision(node) };
	buffer_append(&made->text, out->data, out->size);
	if (!made->text.failed)
		shelf_put(&node_berth(node)->shelf, &made->kept, node_place(node),
			  watched_generation(node));
	kept_release(&made->kept);
	return 0;
}

static bool copy_kept(const struct node *node, struct buffer *out)
{
	struct kept_text *found = (struct kept_text *)shelf_find(
		&node_berth(node)->shelf, node_place(node), watched_generation(node));
	const bool current = found && found->incident_revision == incident_revision(node);

	if (current)
		buffer_append(out, found->text.data, found->text.size);
	if (found)
		kept_release(&found->kept);
	return current;
}

int node_show(const struct node *node, struct buffer *out)
{
	buffer_clear(out);
	if (node->type->show)
		node->type->show(node, out);
	else if (!node->unit) /* it is about no one reel, so nothing is watched or kept */
		return compose(node, NULL, out);
	else if (!copy_kept(node, out))
		return compose_and_keep(node, out);
	return out->failed ? ENOMEM : 0;
}
