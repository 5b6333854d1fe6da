/* The calls on names and attributes. */
#include "fs/nodes/calls.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "fs/nodes/status.h"
#include "fs/nodes/tree.h"
#include "fs/nodes/visit.h"

struct node root_of(struct room *room)
{
	return (struct node){ .type = &root_node, .room = room };
}

static int enter(struct visit *visit, const struct node *directory, const struct caller *caller)
{
	const int code = visit_begin(visit, directory, caller);

	return code || !directory->type->prepare ? code : directory->type->prepare(&visit->node);
}

static bool find_child(const struct node *directory, const char *name, struct node *child)
{
	const struct node_type *type = directory->type;
	char candidate[NAME_MAX + 1];

	if (type->child_named)
		return type->child_named(directory, name, child) && node_exists(child);
	for (size_t index = 0; type->child_at(directory, index, child, candidate); index++)
		if (strcmp(candidate, name) == 0 && node_exists(child))
			return true;
	return false;
}

int call_look_up(const struct node *directory, const char *name, const struct caller *caller,
		 struct description *found)
{
	struct visit visit;
	struct node child;

	if (!directory->type->child_at)
		return ENOTDIR;

	int code = enter(&visit, directory, caller);

	if (!code)
		code = find_child(&visit.node, name, &child) ? visit_move(&visit, &child) : ENOENT;
	return visit_end(&visit, code ? code : node_describe(&visit.node, found));
}

int call_stat(const struct node *node, const struct caller *caller, struct description *found)
{
	struct visit visit;
	const int code = visit_begin(&visit, node, caller);

	return visit_end(&visit, code ? code : node_describe(&visit.node, found));
}

/* Modes and times are not kept, but setting them must not fail a cp or a touch. */
int call_change(const struct node *node, const uint64_t *size, const struct caller *caller,
		struct description *found)
{
	struct visit visit;
	int code = visit_begin(&visit, node, caller);

	if (!code)
		code = visit_to_write(&visit);
	if (!code && size && node->type->resize)
		code = node->type->resize(&visit.node, *size);
	return visit_end(&visit, code ? code : node_describe(&visit.node, found));
}

int call_access(const struct node *node, int wanted, const struct caller *caller)
{
	struct visit visit;
	struct description found = { .status.st_mode = node->type->mode };
	int code = visit_begin(&visit, node, caller);

	if (!code && wanted & X_OK && node_is_in_table(node))
		code = node_describe(&visit.node, &found);
	if (!code && ((wanted & W_OK && visit_may_write(&visit)) ||
		      (wanted & X_OK && !(found.status.st_mode & S_IXUSR))))
		code = EACCES;
	return visit_end(&visit, code);
}

int call_read_link(const struct node *node, const struct caller *caller, struct buffer *target)
{
	struct visit visit;

	if (!S_ISLNK(node->type->mode))
		return EINVAL;

	const int code = visit_begin(&visit, node, caller);

	return visit_end(&visit, code ? code : node_show(&visit.node, target));
}

static uint64_t free_bytes_beside(struct room *room, struct unit *unit, const struct caller *caller)
{
	struct statvfs disk = { 0 };
	struct visit visit;

	visit_start(&visit, &(struct node){ .type = &unit_node, .room = room, .unit = unit },
		    caller);

	const bool known = unit->transport.reel &&
			   fstatvfs(unit->transport.reel->image->source.fd, &disk) == 0;

	visit_end(&visit, 0);
	return known ? (uint64_t)disk.f_bavail * disk.f_frsize : 0;
}

void call_statfs(const struct node *node, const struct caller *caller, struct statvfs *space)
{
	enum { BLOCK = 1024 };
	struct room *room = node->room;
	struct unit *ringed = NULL;
	uint64_t used = 0;

	for (struct unit *unit = room_next_unit(room, NULL); unit;
	     unit = room_next_unit(room, unit)) {
		const struct notice notice = room_notice(room, unit);

		used += (notice.size + BLOCK - 1) / BLOCK;
		if (notice.ringed && (!ringed || unit == node->unit))
			ringed = unit;
	}

	const uint64_t free = ringed ? free_bytes_beside(room, ringed, caller) / BLOCK : 0;

	*space = (struct statvfs){ .f_bsize = BLOCK,
				   .f_frsize = BLOCK,
				   .f_blocks = used + free,
				   .f_bfree = free,
				   .f_bavail = free,
				   .f_namemax = NAME_MAX };
}

static bool entry_at(const struct node *directory, size_t index, struct node *child,
		     char name[NAME_MAX + 1])
{
	if (index >= DOT_ENTRIES)
		return directory->type->child_at(directory, index - DOT_ENTRIES, child, name);
	*child = index ? node_parent(directory) : *directory;
	memcpy(name, index ? ".." : ".\0", 3);
	return true;
}

static int list(const struct node *directory, const struct list_request *listing)
{
	char name[NAME_MAX + 1];
	struct node child;

	for (size_t index = listing->from; entry_at(directory, index, &child, name); index++) {
		const bool is_dot = index < DOT_ENTRIES;
		struct listed entry = { .name = name, .next = index + 1 };

		if (!is_dot && (child.type->unlisted || !node_exists(&child)))
			continue;
		if (listing->in_full && !is_dot && child.type->listed_in_full) {
			const int code = node_describe(&child, &entry.description);

			/* After these two, the directory itself may be gone. */
			if (code == ESTALE || code == EINTR)
				return code;
			entry.in_full = code == 0;
		}
		if (!entry.in_full)
			entry.description =
				(struct description){ .node = child,
						      .status = { .st_ino = node_inode(&child),
								  .st_mode = child.type->mode } };
		if (!listing->take(listing->context, &entry))
			break;
	}
	return 0;
}

int call_list(const struct node *directory, const struct caller *caller,
	      const struct list_request *listing)
{
	struct visit visit;

	if (!directory->type->child_at)
		return ENOTDIR;

	const int code = enter(&visit, directory, caller);

	return visit_end(&visit, code ? code : list(&visit.node, listing));
}
