/*
 * control and panel: the nodes that are written a line at a time.
 *
 * A line runs when its newline arrives, so that write(2) can return its outcome: shells ignore
 * an error from close. An unterminated last line runs at flush.
 */
#include <errno.h>
#include <stdlib.h>

#include "engine/host/panel.h"
#include "engine/machine/control.h"
#include "fs/nodes/node.h"
#include "fs/room/operator.h"

/* The kernel cuts a longer write(2) into pieces of at least this size. */
enum { LONG_WRITE = 120 * 1024 };

struct script {
	struct line_reader lines;
	struct control_session session;
	bool mid_write; /* the last piece may not have been the whole of its write(2) */
	int owed;	/* an error that the writer has not been told of */
};

static int run_control_line(struct handle *handle, const struct caller *caller,
			    const struct line *line)
{
	struct script *script = handle->state;
	struct machine *machine = handle->node.unit->machine;

	control_start(machine, &script->session, line);
	for (uint64_t wait_ns = clock_follow_wall(machine); wait_ns > 0 && script->session.ran;
	     wait_ns = clock_follow_wall(machine)) {
		if (!room_sleep(handle->node.room, caller, wait_ns)) {
			clock_follow_wall(machine);
			clock_set_mode(&machine->clock, machine->clock.mode);
			return EINTR;
		}
	}
	return control_finish(machine, &script->session);
}

static int run_lines(struct handle *handle, const struct caller *caller,
		     bool (*take)(struct line_reader *, struct line *))
{
	struct script *script = handle->state;
	const bool control = handle->node.kind == NODE_CONTROL;
	struct line line;
	bool ran = false;
	int code = 0;

	for (; !code && take(&script->lines, &line); ran = true) {
		code = control ? run_control_line(handle, caller, &line)
			       : operator_run(&handle->node, caller, &line);
		room_yield(handle->node.room);
	}
	if (code)
		lines_discard(&script->lines);
	if (ran && !control)
		room_outlast_leases(handle->node.room);

	const int synced = ran && control ? control_sync(handle->node.unit->machine) : 0;

	return code ? code : synced;
}

static int write_script(struct handle *handle, const struct caller *caller, uint64_t offset,
			struct bytes bytes)
{
	struct script *script = handle->state;
	struct error *complaint = handle->node.unit->machine->complaint;
	int code = script->owed;

	(void)offset;
	script->owed = 0;
	if (code)
		return code;
	if (lines_feed(&script->lines, bytes.data, bytes.size, complaint)) {
		code = run_lines(handle, caller, lines_next);
	} else {
		code = complaint->code;
		lines_discard(&script->lines);
	}
	/* If a later piece fails, the writer sees a short count and sends that piece again. */
	script->owed = script->mid_write ? code : 0;
	script->mid_write = !code && bytes.size >= LONG_WRITE;
	return code;
}

static int flush_script(struct handle *handle, const struct caller *caller)
{
	return handle->state ? run_lines(handle, caller, lines_last) : 0;
}

static int open_script(struct handle *handle, int flags)
{
	(void)flags;
	if (handle->writing && !(handle->state = calloc(1, sizeof(struct script))))
		return ENOMEM;
	return 0;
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
	panel_show(node->unit, out);
}

#define SCRIPT                                                                                     \
	S_IFREG | 0644, .open = open_script, .write = write_script, .flush = flush_script,         \
			.release = release_script

const struct node_type control_node = { SCRIPT, .show = show_nothing };
const struct node_type panel_node = { SCRIPT, .show = show_panel };
