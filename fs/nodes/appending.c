#include "fs/nodes/appending.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>

#include "formats/base/bounds.h"

struct appender {
	struct append *append;
	uint64_t size;
};

int appending_start(const struct node *directory, struct handle *handle,
		    const struct append_request *request)
{
	struct room *room = directory->room;
	struct appender *appender = calloc(1, sizeof(*appender));
	struct error error = { .code = ENOMEM };

	if (!appender || !(appender->append = append_open(directory->unit, request, &error))) {
		free(appender);
		return error.code;
	}
	handle->node =
		node_beside(directory, NODE_APPEND, FORM_BIN, room->append_serial++ % MAX_ENTRIES);
	handle->state = appender;
	handle->next = room->appenders;
	room->appenders = handle;
	return 0;
}

static struct appender *appender_of(const struct node *node)
{
	for (const struct handle *handle = node->room->appenders; handle; handle = handle->next)
		if (handle->node.number == node->number)
			return handle->state;
	return NULL;
}

static bool is_open(const struct node *node)
{
	return appender_of(node) != NULL;
}

static int measure(const struct node *node, uint64_t *size, time_t *modified)
{
	*size = appender_of(node)->size;
	*modified = time(NULL);
	return 0;
}

static int add(struct appender *appender, const uint8_t *bytes, size_t size)
{
	struct error error;

	if (!append_write(appender->append, bytes, size, &error))
		return error.code;
	appender->size += size;
	return 0;
}

int appending_resize(const struct node *node, uint64_t size)
{
	static const uint8_t zeros[65536];
	struct appender *appender = appender_of(node);
	struct error error = { 0 };
	int code = 0;

	if (size < appender->size)
		error_set(&error, ESPIPE,
			  "the writer went back in the file; write it elsewhere, and copy it here");
	else if (size - appender->size > RATIO_FREE_SIZE)
		error_set(&error, EFBIG, "the writer left a hole of over 1 GiB");
	if (error.code) {
		append_abandon(appender->append, &error);
		return error.code;
	}
	while (!code && appender->size < size)
		code = add(appender, zeros, MIN(sizeof(zeros), size - appender->size));
	return code;
}

static int write_on(struct handle *handle, const struct caller *caller, uint64_t offset,
		    struct bytes bytes)
{
	struct appender *appender = handle->state;
	int code = appending_resize(&handle->node, offset);
	struct clock *clock = &handle->node.unit->machine->clock;

	if (!code)
		code = add(appender, bytes.data, bytes.size);
	/* The bytes are taken, so an interruption only cuts the wait short. */
	if (!code && clock_lead_ns(clock) &&
	    !room_sleep(handle->node.room, caller, clock_lead_ns(clock)))
		clock_set_mode(clock, clock->mode);
	return code;
}

static int flush(struct handle *handle, const struct caller *caller)
{
	const struct appender *appender = handle->state;
	struct error error;

	(void)caller;
	return append_flush(appender->append, &error) ? 0 : error.code;
}

static void release(struct handle *handle)
{
	struct appender *appender = handle->state;
	struct handle **link = &handle->node.room->appenders;

	while (*link != handle)
		link = &(*link)->next;
	*link = handle->next;
	append_close(appender->append);
	free(appender);
}

/* Only /proc still names it. A second writer would start again from offset 0. */
static int open_again(struct handle *handle, int flags)
{
	(void)handle;
	(void)flags;
	return EPERM;
}

const struct node_type append_node = {
	S_IFREG | 0644,	   .exists = is_open, .measure = measure, .open = open_again,
	.write = write_on, .flush = flush,    .release = release,
};

void appending_finish_all(struct room *room)
{
	for (struct handle *handle = room->appenders; handle; handle = handle->next)
		flush(handle, NULL);
}
