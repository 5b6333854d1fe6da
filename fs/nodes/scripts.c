/*
 * control and panel: the nodes that are written a line at a time.
 *
 * A line runs when its newline arrives, so that write(2) can return its outcome: shells ignore
 * an error from close. An unterminated last line runs at flush.
 */
#include <errno.h>
#include <stdlib.h>

#include "engine/host/drive.h"
#include "engine/host/panel.h"
#include "engine/machine/control.h"
#include "fs/nodes/status.h"
#include "fs/room/operator.h"

/* The kernel cuts a longer write(2) into pieces of at least this size. */
enum { LONG_WRITE = 120 * 1024 };

struct script {
	struct line_reader lines;
	struct control_session session;
	bool mid_write;		   /* the last piece may not have been the whole of its write(2) */
	int owed;		   /* an error that the writer has not been told of */
	bool ran;		   /* a line, in this call */
	enum interruption stopped; /* why the wait for the latest line was cut short */
};

/* How one of the two nodes runs a line, and what it does once a call's lines have run. */
struct language {
	int (*run)(struct handle *handle, const struct line *line);
	int (*conclude)(struct handle *handle);
};

/* On the real clock, waits for the line that is running. Returns its errno, once that is known. */
static int await_control_line(struct handle *handle)
{
	struct script *script = handle->state;
	struct machine *machine = handle->node.unit->machine;

	script->stopped = NOT_INTERRUPTED;
	for (uint64_t wait_ns = clock_follow_wall(machine); wait_ns > 0 && script->session.ran;
	     wait_ns = clock_follow_wall(machine)) {
		script->stopped = turn_sleep(handle->node.turn, wait_ns);
		if (script->stopped == GIVEN_UP)
			clock_set_mode(&machine->clock,
				       machine->clock.mode); /* forgives a `wait` */
		if (script->stopped)
			return 0;
	}
	return control_finish(machine, &script->session);
}

static int run_control_line(struct handle *handle, const struct line *line)
{
	struct script *script = handle->state;

	control_start(handle->node.unit->machine, &script->session, line);

	const int code = await_control_line(handle);
	bool yielded = false;

	if (!turn_pause(handle->node.turn, &yielded))
		script->stopped = GIVEN_UP;
	return code;
}

static int sync_unit(const struct node *control, struct unit *unit)
{
	struct turn turn;
	struct error error = { 0 };

	turn_init(&turn, control->room, control->turn->caller);
	turn_add_unit(&turn, unit);
	turn_take(&turn);
	if (!unit_sync(unit, &error))
		machine_tell(unit->machine, &error);
	room_post_notice(control->room, unit);
	turn_leave(&turn);
	return error.code;
}

/* Makes what the lines wrote durable, holding one unit at a time. */
static int sync_machine(struct handle *handle)
{
	struct machine *machine = handle->node.unit->machine;
	int code = 0;

	for (unsigned i = 0; i < machine->unit_count; i++) {
		struct unit *unit = &machine->units[i];

		if (!unit->transport.reel || !unit->transport.reel->image->source.unsynced)
			continue;
		turn_leave(handle->node.turn);

		const int failure = sync_unit(&handle->node, unit);

		code = code ? code : failure;
		turn_take(handle->node.turn);
	}
	return code;
}

static int run_panel_line(struct handle *handle, const struct line *line)
{
	const struct node *node = &handle->node;

	turn_leave(node->turn);

	const int code = operator_run(node->room, node->unit, node->turn->caller, line);

	turn_take(node->turn);
	return code;
}

static int make_changes_seen(struct handle *handle)
{
	turn_leave(handle->node.turn);
	outlast_leases(handle->node.room);
	turn_take(handle->node.turn);
	return 0;
}

static const struct language *language_of(const struct handle *handle)
{
	static const struct language control = { .run = run_control_line,
						 .conclude = sync_machine };
	static const struct language panel = { .run = run_panel_line,
					       .conclude = make_changes_seen };

	return handle->node.type->kind == NODE_CONTROL ? &control : &panel;
}

static int run_line(struct handle *handle, const struct line *line)
{
	((struct script *)handle->state)->ran = true;
	return language_of(handle)->run(handle, line);
}

static int conclude(struct handle *handle, int code)
{
	struct script *script = handle->state;
	const int concluded = script->ran ? language_of(handle)->conclude(handle) : 0;

	script->ran = false;
	if (code)
		lines_discard(&script->lines);
	return code ? code : concluded;
}

/* Takes bytes as far as the next that may end a line, and runs the line if one has ended. */
static int take_piece(struct handle *handle, struct bytes bytes, size_t *taken)
{
	struct script *script = handle->state;
	const size_t from = *taken;
	struct error error;
	struct line line;
	int code = 0;

	while (++*taken < bytes.size && bytes.data[*taken - 1] != '\n' &&
	       bytes.data[*taken - 1] != '\r')
		continue;
	if (!lines_feed(&script->lines, bytes.data + from, *taken - from, &error)) {
		machine_tell(handle->node.unit->machine, &error);
		return error.code;
	}
	while (!code && !script->stopped && lines_next(&script->lines, &line))
		code = run_line(handle, &line);
	return code;
}

/*
 * EINTR would say that nothing was written, and the writer would send the same lines again. So an
 * interrupted write counts the bytes of the lines that ran, and the next goes on from there.
 */
static int write_script(struct handle *handle, uint64_t offset, struct bytes *bytes)
{
	struct script *script = handle->state;
	size_t taken = 0;
	int code = script->owed;

	(void)offset;
	script->owed = 0;
	if (code)
		return code;
	if (script->stopped == INTERRUPTED) {
		script->ran = true;
		code = await_control_line(handle);
	} else {
		script->stopped = NOT_INTERRUPTED;
	}
	while (!code && !script->stopped && taken < bytes->size) {
		const size_t before = taken;

		code = take_piece(handle, *bytes, &taken);
		taken = code == EINTR ? before : taken;
	}
	code = conclude(handle, code == EINTR && taken > 0 ? 0 : code);
	if (!code && taken == 0 && bytes->size > 0)
		code = EINTR;
	/* If a later piece fails, the writer sees a short count and sends that piece again. */
	script->owed = script->mid_write && code != EINTR ? code : 0;
	script->mid_write = !code && taken >= LONG_WRITE && taken == bytes->size;
	bytes->size = taken;
	return code;
}

static int flush_script(struct handle *handle)
{
	struct script *script = handle->state;
	struct line line;
	int code = 0;

	while (!code && script->stopped != GIVEN_UP && lines_last(&script->lines, &line))
		code = run_line(handle, &line);
	return conclude(handle, code);
}

static int open_script(struct handle *handle, int flags)
{
	(void)flags;
	if (handle->writing && !(handle->state = calloc(1, sizeof(struct script))))
		return ENOMEM;
	return 0;
}

/* Whoever can open it can hold `flock control`, and so keep the owner's scripts waiting. */
static int open_control(struct handle *handle, int flags)
{
	const struct node *node = &handle->node;

	return node->turn->caller->uid == node->room->owner ? open_script(handle, flags) : EACCES;
}

static void release_script(struct handle *handle)
{
	struct script *script = handle->state;

	if (script)
		lines_free(&script->lines);
	free(script);
}

static void show_nothing(const struct node *node, struct buffer *out)
{
	(void)node;
	(void)out;
}

static void show_panel(const struct node *node, struct buffer *out)
{
	lock_take(&node->unit->machine->lock);
	panel_show(node->unit, out);
	lock_release(&node->unit->machine->lock);
}

const struct node_type control_node = {
	.kind = NODE_CONTROL,
	.mode = S_IFREG | 0600,
	.reach = REACH_MACHINE,
	.show = show_nothing,
	.open = open_control,
	.write = write_script,
	.flush = flush_script,
	.release = release_script,
};

const struct node_type panel_node = {
	.kind = NODE_PANEL,
	.mode = S_IFREG | 0644,
	.reach = REACH_REEL,
	.show = show_panel,
	.open = open_script,
	.write = write_script,
	.flush = flush_script,
	.release = release_script,
};
