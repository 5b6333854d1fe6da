/* tape: the unit as a Linux tape device. */
#include <errno.h>
#include <fcntl.h>
#include <sys/param.h>

#include "engine/host/ioctl.h"
#include "fs/nodes/status.h"

static struct device *device_of(const struct node *node)
{
	return &node_berth(node)->device;
}

/* Leaves the cause of a failure in `status`, and returns the errno. */
static int outcome(const struct node *node, bool ok, const struct error *error)
{
	machine_tell(node->unit->machine, ok ? NULL : error);
	return ok ? 0 : error->code;
}

/* With no size, sendfile and splice would find it empty, and never get as far as the refusal. */
static int measure(const struct node *node, struct facts *facts)
{
	facts->size = MAX(node_reel(node) ? node_reel(node)->image->source.size : 0, 1);
	return 0;
}

/* The kernel tells of a last close only after it has returned, so the next open may overtake it. */
static void await_last_close(const struct node *node)
{
	enum { MOST_LOOKS = 200 };

	for (int look = 0; look < MOST_LOOKS && device_of(node)->unit; look++)
		if (turn_sleep(node->turn, MILLISECONDS(5)))
			return;
}

static int open_tape(struct handle *handle, int flags)
{
	const struct node *node = &handle->node;
	struct error error;

	await_last_close(node);
	/* Moving the tape would choose where the owner's next write lands. */
	if (node->turn->caller->uid != node->room->owner && node_reel(node) &&
	    node_reel(node)->settings.ring)
		return EACCES;
	handle->uncached = handle->unseekable = true;
	if (device_open(device_of(node), node->unit, handle->writing, flags & O_NONBLOCK, &error))
		return 0;
	return outcome(node, false, &error);
}

/* A read is kept short of one full request: the kernel would ask for more, and join two blocks. */
static int read_tape(struct handle *handle, uint64_t offset, size_t size, struct bytes *out)
{
	const struct node *node = &handle->node;
	struct error error;

	(void)offset;
	if (node->turn->caller->is_page_cache)
		return machine_complain(node->unit->machine, EINVAL,
					"a tape is read with read(2), not mapped or spliced");

	const bool ok = device_read(device_of(node), MIN(size, node->room->longest_whole_read),
				    &handle->text, &error);

	*out = (struct bytes){ handle->text.data, ok ? handle->text.size : 0 };
	return outcome(node, ok, &error);
}

static int write_tape(struct handle *handle, uint64_t offset, struct bytes *bytes)
{
	const struct node *node = &handle->node;
	const size_t most = node->room->longest_whole_write;
	struct error error;

	(void)offset;
	if (bytes->size > most)
		return machine_complain(
			node->unit->machine, EINVAL,
			"a block has at most %zu bytes; the kernel may split a longer write", most);

	const int code = outcome(
		node, device_write(device_of(node), bytes->data, bytes->size, &error), &error);

	turn_keep_pace(node->turn);
	return code;
}

static bool operate(const struct node *node, const struct mtop *operation, struct error *error)
{
	if (operation->mt_op == MTSETDENSITY && node->turn->caller->uid != node->room->owner)
		return FAIL(error, EACCES,
			    "only the user who mounted may change a reel's settings");

	const uint64_t epoch = node->unit->epoch;
	const bool ok = device_operate(device_of(node), operation, error);

	if (node->unit->epoch != epoch) {
		turn_leave(node->turn);
		outlast_leases(node->room);
		turn_take(node->turn);
	}
	return ok;
}

static int control_tape(struct handle *handle, unsigned command, void *argument)
{
	const struct node *node = &handle->node;
	struct error error;

	switch (command) {
	case MTIOCTOP:
		return outcome(node, operate(node, argument, &error), &error);
	case MTIOCGET:
		device_get_status(device_of(node), argument);
		return 0;
	case MTIOCPOS:
		return outcome(node, device_get_position(device_of(node), argument, &error),
			       &error);
	default:
		return EINVAL;
	}
}

static int flush_tape(struct handle *handle)
{
	const struct node *node = &handle->node;
	struct error error;
	const bool ok = device_flush(device_of(node), &error);

	node->unit->owed_ns = 0; /* a process that is exiting cannot be interrupted */
	return ok ? 0 : outcome(node, false, &error);
}

static void release_tape(struct handle *handle)
{
	device_close(device_of(&handle->node));
	if (handle->writing)
		room_post_notice(handle->node.room, handle->node.unit);
}

const struct node_type tape_node = {
	.kind = NODE_TAPE,
	.mode = S_IFREG | 0644,
	.reach = REACH_REEL,
	.unlisted = true, /* or a crawler would move tape */
	.measure = measure,
	.open = open_tape,
	.read = read_tape,
	.write = write_tape,
	.control = control_tape,
	.flush = flush_tape,
	.release = release_tape,
};
