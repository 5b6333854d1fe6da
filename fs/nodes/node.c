#include "fs/nodes/node.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>

/*
 * Names and sizes on a reel are lent to the kernel for a moment, and a change at the panel waits
 * that moment out. Telling the kernel to forget them instead can deadlock with a lookup.
 */
#define LEASE_NS MILLISECONDS(30)
#define LEASE_SLACK_NS                                                                             \
	MILLISECONDS(25) /* the kernel counts in ticks, from when it gets the reply */
#define FOREVER_SECONDS 86400.0

enum {
	FORM_SHIFT = 5,
	MACHINE_SHIFT = 8,
	UNIT_SHIFT = 17,
	NUMBER_SHIFT = 22,
	GENERATION_SHIFT = 49
};

static const struct node_type *const types[NODE_KINDS] = {
	[NODE_ROOT] = &root_node,	[NODE_REELS] = &reels_node,
	[NODE_LINK] = &link_node,	[NODE_CONTROLLER] = &controller_node,
	[NODE_CONTROL] = &control_node, [NODE_STATUS] = &status_node,
	[NODE_DATA] = &data_node,	[NODE_FUNCTIONS] = &functions_node,
	[NODE_TRACE] = &trace_node,	[NODE_REPORT] = &report_node,
	[NODE_UNIT] = &unit_node,	[NODE_PANEL] = &panel_node,
	[NODE_INFO] = &info_node,	[NODE_POSITION] = &position_node,
	[NODE_INDEX] = &index_node,	[NODE_ERRORS] = &errors_node,
	[NODE_MAP] = &map_node,		[NODE_TAIL] = &tail_node,
	[NODE_FILES] = &files_node,	[NODE_FILE] = &file_node,
	[NODE_RECORDS] = &records_node, [NODE_FILE_RECORDS] = &file_records_node,
	[NODE_RECORD] = &record_node,	[NODE_DATASETS] = &datasets_node,
	[NODE_DATASET] = &dataset_node, [NODE_DATASET_INFO] = &dataset_info_node,
	[NODE_APPEND] = &append_node,
};

const struct node_type *node_type(const struct node *node)
{
	return types[node->kind];
}

uint64_t node_inode(const struct node *node)
{
	if (!node->unit)
		return node->kind;
	return node->kind | (uint64_t)node->form << FORM_SHIFT |
	       (uint64_t)node->unit->machine->number << MACHINE_SHIFT |
	       (uint64_t)node->unit->index << UNIT_SHIFT | (uint64_t)node->number << NUMBER_SHIFT;
}

uint64_t node_id(const struct node *node)
{
	const struct node_type *type = node_type(node);

	return node_inode(node) |
	       (type->generation ? (uint64_t)type->generation(node) << GENERATION_SHIFT : 0);
}

static size_t field(uint64_t id, unsigned from, unsigned to)
{
	return id >> from & ((UINT64_C(1) << (to - from)) - 1);
}

bool node_decode(struct room *room, uint64_t id, struct node *node)
{
	const size_t machine = field(id, MACHINE_SHIFT, UNIT_SHIFT);
	const size_t unit = field(id, UNIT_SHIFT, NUMBER_SHIFT);

	*node = (struct node){
		.kind = (enum node_kind)field(id, 0, FORM_SHIFT),
		.room = room,
		.form = (enum form)field(id, FORM_SHIFT, MACHINE_SHIFT),
		.number = field(id, NUMBER_SHIFT, GENERATION_SHIFT),
	};
	if (node->kind == NODE_ROOT || node->kind == NODE_REELS)
		return true;
	if (node->kind == 0 || node->kind >= NODE_KINDS || machine >= room->machine_count ||
	    unit >= MAX_UNITS)
		return false;
	node->unit = &room->machines[machine]->units[unit];
	return node_exists(node) && node_id(node) == id;
}

bool node_exists(const struct node *node)
{
	return !node_type(node)->exists || node_type(node)->exists(node);
}

bool node_has_reel(const struct node *node)
{
	return node_reel(node) != NULL;
}

uint32_t node_reel_generation(const struct node *node)
{
	return node->unit->epoch * 251 + node_reel(node)->image->revision;
}

bool node_lookup(const struct node *directory, const char *name, struct node *child)
{
	const struct node_type *type = node_type(directory);
	char candidate[NAME_MAX + 1];

	if (type->child_named)
		return type->child_named(directory, name, child) && node_exists(child);
	for (size_t index = 0; type->child_at(directory, index, child, candidate); index++)
		if (strcmp(candidate, name) == 0 && node_exists(child))
			return true;
	return false;
}

struct node node_parent(const struct node *node)
{
	switch (node->kind) {
	case NODE_UNIT:
		return (struct node){ NODE_CONTROLLER, node->room, node->unit->machine->units,
				      FORM_BIN, 0 };
	case NODE_FILES:
	case NODE_RECORDS:
	case NODE_DATASETS:
		return node_beside(node, NODE_UNIT, FORM_BIN, 0);
	case NODE_FILE_RECORDS:
		return node_beside(node, NODE_RECORDS, FORM_BIN, 0);
	default:
		return (struct node){ NODE_ROOT, node->room, NULL, FORM_BIN, 0 };
	}
}

static struct kept_report *kept_report(const struct node *node)
{
	struct room *room = node->room;
	const struct reel *reel = node_reel(node);
	const uint32_t stamps[] = { room->revision, node->unit->epoch,
				    reel ? reel->image->revision : 0,
				    reel ? reel->incident_revision : 0 };
	struct kept_report *kept = room->reports;

	while (kept < room->reports + KEPT_REPORTS && kept->node != node_inode(node))
		kept++;
	if (kept == room->reports + KEPT_REPORTS)
		kept = &room->reports[room->next_report++ % KEPT_REPORTS];
	else if (memcmp(kept->stamps, stamps, sizeof(stamps)) == 0 && !kept->text.failed)
		return kept;
	kept->node = node_inode(node);
	memcpy(kept->stamps, stamps, sizeof(stamps));
	buffer_clear(&kept->text);
	node_type(node)->show(node, &kept->text);
	return kept;
}

int node_show(const struct node *node, struct buffer *out)
{
	buffer_clear(out);
	clock_follow_wall(node->unit->machine);
	if (node_type(node)->costly) {
		const struct buffer *text = &kept_report(node)->text;

		buffer_append(out, text->data, text->size);
		out->failed |= text->failed;
	} else {
		node_type(node)->show(node, out);
	}
	return out->failed ? ENOMEM : 0;
}

int node_stat(const struct node *node, struct stat *status)
{
	const struct node_type *type = node_type(node);
	time_t modified = node->room->started;
	uint64_t size = 0;
	int code = 0;

	if (type->measure) {
		code = type->measure(node, &size, &modified);
	} else if (type->show) {
		/* The size must be true: bash reads just so much of a file that it sources. */
		struct buffer text = { 0 };

		code = node_show(node, &text);
		size = text.size;
		buffer_free(&text);
	}
	*status = (struct stat){
		.st_ino = node_inode(node),
		.st_mode = type->mode,
		.st_nlink = 1, /* for a directory, this tells find not to count on it */
		.st_uid = node->room->owner,
		.st_gid = node->room->group,
		.st_size = (off_t)size,
		.st_blksize = size >= LARGE_FILE ? 1024 * 1024 : 128 * 1024,
		.st_blocks = (blkcnt_t)((size + 511) / 512),
		.st_atime = modified,
		.st_mtime = modified,
		.st_ctime = modified,
	};
	return code;
}

double node_lease(const struct node *node)
{
	const struct node_type *type = node_type(node);
	const struct reel *reel = node->unit ? node_reel(node) : NULL;

	if (!type->of_the_reel)
		return S_ISDIR(type->mode) ? FOREVER_SECONDS : 0;
	/* Writing changes a reel with no visit to the panel. */
	if (reel && reel->settings.ring && node->kind != NODE_LINK)
		return 0;
	node->room->leased_until_ns = wall_clock_ns() + LEASE_NS + LEASE_SLACK_NS;
	return (double)LEASE_NS / (double)SECONDS(1);
}

bool room_sleep(struct room *room, const struct caller *caller, uint64_t duration_ns)
{
	const uint64_t until_ns = wall_clock_ns() + duration_ns;
	bool wanted = true;

	room_unlock(room);
	for (uint64_t now_ns = wall_clock_ns(); wanted && now_ns < until_ns;
	     now_ns = wall_clock_ns()) {
		nanosleep(&(struct timespec){ .tv_nsec = (long)MIN(until_ns - now_ns,
								   MILLISECONDS(20)) },
			  NULL);
		wanted = !caller || !caller->has_given_up(caller);
	}
	room_lock(room);
	return wanted;
}

void room_outlast_leases(struct room *room)
{
	const uint64_t now_ns = wall_clock_ns();

	if (room->leased_until_ns > now_ns)
		room_sleep(room, NULL, room->leased_until_ns - now_ns);
}
