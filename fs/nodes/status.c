#include "fs/nodes/status.h"

#include <errno.h>
#include <sys/param.h>

/*
 * Names and sizes on a reel are lent to the kernel for a moment, and a change at the panel waits
 * that moment out. Telling the kernel to forget them instead can deadlock with a lookup. The slack
 * is there because the kernel counts in ticks, from when it gets the reply.
 */
#define LEASE_NS       MILLISECONDS(30)
#define LEASE_SLACK_NS MILLISECONDS(25)

/* What cat and cp are advised to read at a time. */
enum { USUAL_READ = 128 * 1024, LARGE_READ = 1024 * 1024 };

static bool holds_its_reel(const struct node *node)
{
	return node->type->reach != REACH_NOTHING;
}

static double lease_seconds(const struct node *node)
{
	if (!node->type->of_the_reel)
		return S_ISDIR(node->type->mode) ? FOREVER_SECONDS : 0;
	/* Writing changes a reel with no visit to the panel. */
	if (holds_its_reel(node) && node_reel(node) && node_reel(node)->settings.ring)
		return 0;
	if (node->type->is_settled && node->type->is_settled(node))
		return FOREVER_SECONDS;
	node->room->leased_until_ns = wall_clock_ns() + LEASE_NS + LEASE_SLACK_NS;
	return (double)LEASE_NS / (double)SECONDS(1);
}

void outlast_leases(const struct room *room)
{
	const uint64_t until_ns = room->mount_point ? room->leased_until_ns : 0;
	const struct timespec until = { (time_t)(until_ns / SECONDS(1)),
					(long)(until_ns % SECONDS(1)) };

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
		continue;
}

static struct timespec usual_time(const struct node *node)
{
	struct timespec when = { .tv_sec = node->room->started };

	if (!S_ISREG(node->type->mode) || !node->unit)
		return when;
	if (node->type->show)
		when.tv_sec = node->room->stations[node->unit->machine->number]->active;
	if (!holds_its_reel(node))
		return when;

	const struct timespec of_reel = berth_time(node_berth(node), node->unit);

	return !node_is_made_whole(node) || of_reel.tv_sec >= when.tv_sec ? of_reel : when;
}

static int find_facts(const struct node *node, struct facts *facts)
{
	/* One link, for a directory, tells find not to count on the number. */
	*facts = (struct facts){ .modified = usual_time(node),
				 .mode = node->type->mode,
				 .links = 1 };
	if (node_is_made_whole(node)) {
		/* The size must be true: bash reads just so much of a file that it sources. */
		struct buffer text = { 0 };
		const int code = node_show(node, &text);

		facts->size = text.size;
		buffer_free(&text);
		if (code)
			return code;
	}
	return node->type->measure ? node->type->measure(node, facts) : 0;
}

int node_describe(const struct node *node, struct description *description)
{
	const struct appearance *appearance = &node->room->appearance;
	struct facts facts;
	const int code = find_facts(node, &facts);

	if (code)
		return code;

	/* The lease comes first: a reel that goes after this line will wait it out. */
	const double seconds = lease_seconds(node);

	if (!holds_its_reel(node) && !node_exists(node))
		return ESTALE;
	*description = (struct description){
		.node = *node,
		.status = {
			.st_ino = node_inode(node),
			.st_mode = S_ISLNK(facts.mode) ? facts.mode : facts.mode & ~appearance->mask,
			.st_nlink = facts.links,
			.st_uid = appearance->user,
			.st_gid = appearance->group,
			.st_size = (off_t)facts.size,
			.st_blksize = facts.size >= LARGE_FILE ? LARGE_READ : USUAL_READ,
			.st_blocks = (blkcnt_t)howmany(facts.size, S_BLKSIZE),
			.st_atim = facts.modified,
			.st_mtim = facts.modified,
			.st_ctim = facts.modified,
		},
		.dated = facts.dated,
		.flawed = facts.flawed,
		.name_seconds = seconds,
		.status_seconds = node_is_made_whole(node) && !S_ISLNK(facts.mode) ? 0 : seconds,
	};
	description->node.generation = node_generation(node);
	description->node.turn = NULL;
	return 0;
}
