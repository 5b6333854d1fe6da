#include "fs/nodes/reels.h"

#include <bsd/string.h>

bool reel_at(const struct node *directory, size_t index, const struct node_type *type,
	     struct node *child, char name[NAME_MAX + 1])
{
	struct room *room = directory->room;

	if (index / MAX_UNITS >= room->machine_count)
		return false;
	*child = node_beside(directory, type, directory->form, 0);
	child->unit = &room->stations[index / MAX_UNITS]->machine->units[index % MAX_UNITS];
	strlcpy(name, room_notice(room, child->unit).name, NAME_MAX + 1);
	return true;
}

bool reel_named(const struct node *directory, const char *name, const struct node_type *type,
		struct node *child)
{
	*child = node_beside(directory, type, directory->form, 0);
	child->unit = room_unit_named(directory->room, name);
	return child->unit != NULL;
}

uint64_t reel_load_serial(const struct node *node)
{
	return room_notice(node->room, node->unit).loaded;
}

bool reel_is_mounted(const struct node *node)
{
	return reel_load_serial(node) != 0;
}

static bool link_at(const struct node *node, size_t index, struct node *child,
		    char name[NAME_MAX + 1])
{
	return reel_at(node, index, &link_node, child, name);
}

static bool link_named(const struct node *node, const char *name, struct node *child)
{
	return reel_named(node, name, &link_node, child);
}

const struct node_type reels_node = {
	.kind = NODE_REELS,
	.mode = S_IFDIR | 0755,
	.child_at = link_at,
	.child_named = link_named,
};

static void show_link(const struct node *node, struct buffer *out)
{
	buffer_printf(out, "../%s/unit%02u", node->unit->machine->name, node->unit->index + 1);
}

const struct node_type link_node = {
	.kind = NODE_LINK,
	.mode = S_IFLNK | 0777,
	.of_the_reel = true,
	.exists = reel_is_mounted,
	.generation = reel_load_serial,
	.show = show_link,
};
