/* The calls on open files. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/param.h>
#include <syslog.h>

#include "fs/nodes/calls.h"
#include "fs/nodes/status.h"
#include "fs/nodes/visit.h"
#include "fs/room/log.h"

/* A writer is told only an errno, so the cause also goes to whoever mounted. */
static int end_write(struct visit *visit, int code)
{
	struct machine *machine = visit->node.unit ? visit->node.unit->machine : NULL;
	struct error cause = { 0 };

	visit_end(visit, code);
	if (code && machine) {
		lock_take(&machine->lock);
		cause = *machine->complaint;
		lock_release(&machine->lock);
	}
	if (code && cause.code == code)
		log_message(LOG_NOTICE, "%s: %s", machine->name, cause.text);
	return code;
}

int call_open(struct handle *handle, const struct node *node, int flags,
	      const struct caller *caller)
{
	struct visit visit;
	int code = visit_begin(&visit, node, caller);

	*handle = (struct handle){ .node = visit.node,
				   .writing = (flags & O_ACCMODE) != O_RDONLY,
				   .uncached = node_is_made_whole(node) };
	if (!code && handle->writing && node->type->gives_way && node->type->gives_way(&visit.node))
		code = ESTALE; /* on which the kernel looks the name up anew */
	if (!code && (handle->writing || flags & O_TRUNC))
		code = visit_to_write(&visit);
	if (!code)
		handle->node.generation = node_generation(&visit.node);
	if (!code && node->type->open)
		code = node->type->open(handle, flags);
	return handle->writing ? end_write(&visit, code) : visit_end(&visit, code);
}

int call_create(struct handle *handle, const struct node *directory, const char *name,
		const struct caller *caller, struct description *made)
{
	struct visit visit;
	int code = visit_begin(&visit, directory, caller);

	*handle = (struct handle){ .writing = true, .uncached = true };
	if (!code)
		code = directory->type->create ? visit_to_write(&visit) : EPERM;
	if (!code)
		code = directory->type->create(&visit.node, name, handle);
	if (!code)
		code = node_describe(&handle->node, made);
	/* No lookup finds such a name, so the kernel must remember it for its maker. */
	if (!code && !isdigit((uint8_t)name[0]))
		made->name_seconds = FOREVER_SECONDS;
	return end_write(&visit, code);
}

/* A report is made when it is read from its start, and stays as it was for the rest. */
static int read_report(struct handle *handle, uint64_t offset, size_t size,
		       const struct caller *caller, struct bytes *out)
{
	struct buffer *text = &handle->text;
	int code = 0;

	if (offset == 0 || !handle->shown) {
		struct visit visit;

		code = visit_begin(&visit, &handle->node, caller);
		code = visit_end(&visit, code ? code : node_show(&visit.node, text));
		handle->shown = code == 0;
	}
	if (!code && offset < text->size)
		*out = (struct bytes){ text->data + offset, MIN(size, text->size - offset) };
	return code;
}

int call_read(struct handle *handle, uint64_t offset, size_t size, const struct caller *caller,
	      struct bytes *out)
{
	struct visit visit;

	*out = (struct bytes){ 0 };
	if (node_is_made_whole(&handle->node))
		return read_report(handle, offset, size, caller, out);
	if (!handle->node.type->read)
		return EBADF;

	int code = visit_begin(&visit, &handle->node, caller);

	handle->node.turn = &visit.turn;
	if (!code) {
		code = handle->node.type->read(handle, offset, size, out);
		node_touch(&visit.node);
		turn_keep_pace(&visit.turn);
	}
	return visit_end(&visit, code);
}

static void resume(struct visit *visit, struct handle *handle, const struct caller *caller)
{
	visit_start(visit, &handle->node, caller);
	handle->node.turn = &visit->turn;
}

int call_write(struct handle *handle, uint64_t offset, struct bytes *bytes,
	       const struct caller *caller)
{
	struct visit visit;

	resume(&visit, handle, caller);

	const int code = handle->node.type->write(handle, offset, bytes);

	node_touch(&visit.node);
	return end_write(&visit, code);
}

int call_control(struct handle *handle, unsigned command, void *argument,
		 const struct caller *caller)
{
	struct visit visit;

	if (!handle->node.type->control)
		return ENOTTY;
	resume(&visit, handle, caller);

	const int code = handle->node.type->control(handle, command, argument);

	node_touch(&visit.node);
	turn_keep_pace(&visit.turn);
	return end_write(&visit, code);
}

int call_flush(struct handle *handle, const struct caller *caller)
{
	struct visit visit;

	if (!handle->writing || !handle->node.type->flush)
		return 0;
	resume(&visit, handle, caller);
	return end_write(&visit, handle->node.type->flush(handle));
}

void call_release(struct handle *handle)
{
	const struct caller nobody = { 0 };
	struct visit visit;

	if (handle->node.type->release) {
		resume(&visit, handle, &nobody);
		handle->node.type->release(handle);
		visit_end(&visit, 0);
	}
	buffer_free(&handle->text);
}
