/* The directories, links and files of an archive, in contents/ and originals/. */
#include <bsd/string.h>
#include <errno.h>
#include <stdlib.h>

#include "fs/nodes/contents.h"
#include "fs/nodes/reading.h"
#include "fs/views/member.h"

struct node member_node_of(const struct node *tree, const struct exhibit *exhibit, uint32_t member)
{
	static const struct node_type *const types[] = {
		[MEMBER_FILE] = &member_file_node,
		[MEMBER_DIRECTORY] = &member_directory_node,
		[MEMBER_LINK] = &member_link_node,
	};
	const enum member_type type =
		member == NO_MEMBER ? MEMBER_FILE : exhibit->saveset->members[member].type;
	struct node node = node_beside(tree, types[type], tree->form, exhibit->file);

	node.item = (uint64_t)member + 1;
	return node;
}

static bool member_exists(const struct node *node)
{
	const struct exhibit *exhibit = node_exhibit(node);

	return exhibit && exhibit_saveset(exhibit) && node->item <= exhibit->saveset->member_count;
}

static const struct saveset *saveset_of(const struct node *node)
{
	return node_exhibit(node)->saveset;
}

static struct member *member_of(const struct node *node)
{
	return &saveset_of(node)->members[node->item - 1];
}

static int describe_member(const struct node *node, struct facts *facts)
{
	const struct member *member = member_of(node);
	const time_t date = exhibit_date(node->unit, node_exhibit(node), member);

	facts->modified = date == NO_DATE ? berth_time(node_berth(node), node->unit)
					  : (struct timespec){ .tv_sec = date };
	facts->dated = date != NO_DATE;
	facts->links = member->links;
	if (member->executable)
		facts->mode |= S_IXUSR | S_IXGRP | S_IXOTH;
	return 0;
}

#define A_MEMBER                                                                                   \
	.reach = REACH_SET, .of_the_reel = true, .listed_in_full = true, .exists = member_exists,  \
	.generation = exhibit_generation

static bool child_of_name(const struct node *node, uint32_t name, struct node *child)
{
	if (name != NO_NAME)
		*child = member_node_of(node, node_exhibit(node),
					saveset_of(node)->tree.names[name].member);
	return name != NO_NAME;
}

static bool member_child(const struct node *node, size_t index, struct node *child,
			 char name[NAME_MAX + 1])
{
	const struct tree *tree = &saveset_of(node)->tree;
	const uint32_t found = tree_child(tree, member_of(node)->first, index);

	if (found != NO_NAME)
		strlcpy(name, tree_text(tree, tree->names[found].text), NAME_MAX + 1);
	return child_of_name(node, found, child);
}

static bool member_child_named(const struct node *node, const char *name, struct node *child)
{
	return child_of_name(node, tree_find(&saveset_of(node)->tree, member_of(node)->first, name),
			     child);
}

static struct node directory_above(const struct node *node)
{
	const uint32_t name = member_of(node)->first;
	struct node parent = node_beside(node, &reel_contents_node, node->form, 0);

	if (name != 0)
		child_of_name(node, saveset_of(node)->tree.names[name].parent, &parent);
	return parent;
}

/* Members may be missing without a trace, so the top of the archive answers for them. */
static int describe_directory(const struct node *node, struct facts *facts)
{
	facts->flawed = member_of(node)->first == 0 &&
			(saveset_of(node)->has_losses ||
			 exhibit_lacks_data(node->turn, node->unit, node_exhibit(node)));
	return describe_member(node, facts);
}

const struct node_type member_directory_node = {
	.kind = NODE_MEMBER_DIRECTORY,
	.mode = S_IFDIR | 0755,
	A_MEMBER,
	.measure = describe_directory,
	.walked = true,
	.child_at = member_child,
	.child_named = member_child_named,
	.parent = directory_above,
};

static void show_target(const struct node *node, struct buffer *out)
{
	buffer_puts(out, tree_text(&saveset_of(node)->tree, member_of(node)->first));
}

const struct node_type member_link_node = {
	.kind = NODE_MEMBER_LINK,
	.mode = S_IFLNK | 0777,
	A_MEMBER,
	.measure = describe_member,
	.show = show_target,
};

static int find_size(const struct node *node, uint64_t *size)
{
	struct member *member = member_of(node);
	struct watch watch;
	struct error error;

	if (!member_measure(saveset_of(node), member, node_guise(node), watch_start(&watch, node),
			    &error))
		return error.code;
	*size = member->sizes[node_guise(node)];
	return 0;
}

static int measure_file(const struct node *node, struct facts *facts)
{
	describe_member(node, facts);

	const int code = find_size(node, &facts->size);

	facts->flawed = !code && member_fault(member_of(node));
	return code;
}

/* The leftovers lie beside it, in the reel's own directory. */
static bool is_in_archive_directory(const struct node *node)
{
	return node->item - 1 != saveset_of(node)->leftover;
}

/* The archive is current, so each of its images is on a unit of the turn. */
static struct unit *unit_with(const void *turn, const struct image *image)
{
	struct unit *unit = turn_next_unit(turn, NULL);

	while (!unit->transport.reel || unit->transport.reel->image != image)
		unit = turn_next_unit(turn, unit);
	return unit;
}

static bool is_flawed(const struct member *member)
{
	return member->damaged || member->malformed;
}

static int open_file(struct handle *handle, int flags)
{
	const struct node *node = &handle->node;
	struct error error;
	uint64_t size = 0;

	(void)flags;
	if (!drive_available(node->unit, ERRAND_READ, &error))
		return note_refusal(node->unit, &error);

	const int code = find_size(node, &size);
	struct member_cursor *cursor = code ? NULL : malloc(sizeof(*cursor));

	if (!cursor)
		return code ? code : ENOMEM;

	const struct member *member = member_of(node);
	const bool may_fail = is_flawed(member) || !member_reads_plainly(saveset_of(node), member,
									 unit_with, node->turn);

	member_cursor_open(cursor, saveset_of(node), member, node_guise(node),
			   reel_file_settings(node_reel(node), node->number).carry_on);
	handle->state = cursor;
	handle->uncached = must_bypass_cache(node, size, may_fail && !cursor->carry_on);
	return 0;
}

static int read_file(struct handle *handle, uint64_t offset, size_t size, struct bytes *out)
{
	const struct turn *turn = handle->node.turn;
	struct member_cursor *cursor = handle->state;

	cursor->carry_on |= handle->salvaging;
	return member_cursor_read(cursor, unit_with, turn, offset, size,
				  turn->caller->is_page_cache, out);
}

static void release_file(struct handle *handle)
{
	member_cursor_free(handle->state);
	free(handle->state);
}

const struct node_type member_file_node = {
	.kind = NODE_MEMBER_FILE,
	.mode = S_IFREG | 0644,
	A_MEMBER,
	.measure = measure_file,
	.is_settled = is_in_archive_directory,
	.open = open_file,
	.read = read_file,
	.release = release_file,
};
