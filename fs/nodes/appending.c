#include "fs/nodes/appending.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>

#include "formats/base/bounds.h"

struct appender {
	struct append *append;
	size_t serial;
	uint64_t size;
	pid_t turned_away; /* the latest to try to open it again */
	struct appender *next;
};

int appending_start(const struct node *directory, struct handle *handle,
		    const struct append_request *request)
{
	struct berth *berth = node_berth(directory);
	struct appender *appender = calloc(1, sizeof(*appender));
	struct error error = { .code = ENOMEM };

	if (!appender || !(appender->append = append_open(directory->unit, request, &error))) {
		free(appender);
		return error.code;
	}
	appender->serial = berth->append_serial++ % MAX_ENTRIES;
	appender->next = berth->appenders;
	berth->appenders = appender;
	handle->node = node_beside(directory, &append_node, FORM_BIN, appender->serial);
	handle->state = appender;
	berth->receipt = (struct receipt){ .maker = directory->turn->caller->pid,
					   .serial = appender->serial };
	return 0;
}

static struct appender *appender_of(const struct node *node)
{
	struct appender *appender = node_berth(node)->appenders;

	while (appender && appender->serial != node->number)
		appender = appender->next;
	return appender;
}

static bool is_open(const struct node *node)
{
	return appender_of(node) != NULL;
}

/* install, rsync and others go back to the name to set its mode, so for its maker it lingers. */
static bool is_there(const struct node *node)
{
	const struct receipt *receipt = &node_berth(node)->receipt;

	return is_open(node) ||
	       (receipt->serial == node->number && receipt->maker == node->turn->caller->pid);
}

static int measure(const struct node *node, struct facts *facts)
{
	facts->size = is_open(node) ? appender_of(node)->size : node_berth(node)->receipt.size;
	clock_gettime(CLOCK_REALTIME, &facts->modified);
	return 0;
}

static int abandon(const struct appender *appender, int code, const char *cause)
{
	struct error error;

	error_set(&error, code, "%s", cause);
	append_abandon(appender->append, &error);
	return error.code;
}

/* Adds bytes, or zeros for NULL, in pieces so small that no drive keeps the controller for long. */
static int add(const struct node *node, const uint8_t *bytes, uint64_t size)
{
	enum { PIECE = 16 * 1024 };
	static const uint8_t zeros[PIECE];
	struct appender *appender = appender_of(node);
	struct error error;

	for (uint64_t done = 0; done < size; done += PIECE) {
		const size_t piece = MIN(PIECE, size - done);
		bool yielded = false;

		if (!append_write(appender->append, bytes ? bytes + done : zeros, piece, &error))
			return error.code;
		appender->size += piece;
		if (bytes)
			continue;
		if (!turn_pause(node->turn, &yielded))
			return abandon(appender, EINTR, "interrupted while filling a hole");
		if (yielded && !is_open(node))
			return ESTALE;
	}
	return 0;
}

/* Extends the file with zeros, as after a seek. It cannot be shortened. */
static int resize(const struct node *node, uint64_t size)
{
	const struct appender *appender = appender_of(node);

	if (!appender)
		return ESTALE;
	if (size < appender->size)
		return abandon(
			appender, ESPIPE,
			"the writer went back in the file; write it elsewhere, and copy it here");
	if (size - appender->size > RATIO_FREE_SIZE)
		return abandon(appender, EFBIG, "the writer left a hole of over 1 GiB");
	return add(node, NULL, size - appender->size);
}

static int write_on(struct handle *handle, uint64_t offset, struct bytes *bytes)
{
	int code = resize(&handle->node, offset);

	if (!code)
		code = add(&handle->node, bytes->data, bytes->size);
	turn_keep_pace(handle->node.turn);
	return code;
}

static int flush(struct handle *handle)
{
	const struct appender *appender = handle->state;
	struct error error;
	const int code = append_flush(appender->append, &error) ? 0 : error.code;

	/* A process that is exiting cannot be interrupted, so the ending takes no real time. */
	handle->node.unit->owed_ns = 0;
	return code;
}

static void release(struct handle *handle)
{
	struct appender *appender = handle->state;
	struct berth *berth = node_berth(&handle->node);
	struct appender **link = &berth->appenders;

	if (berth->receipt.serial == appender->serial)
		berth->receipt.size = appender->size;
	while (*link != appender)
		link = &(*link)->next;
	*link = appender->next;
	append_close(appender->append);
	free(appender);
}

/*
 * A second writer would start again from offset 0. On ESTALE the kernel looks the name up anew,
 * and so starts the next file. One who comes straight back came by way of /proc.
 */
static int open_again(struct handle *handle, int flags)
{
	struct appender *appender = appender_of(&handle->node);
	const pid_t caller = handle->node.turn->caller->pid;

	(void)flags;
	if (appender && appender->turned_away == caller)
		return EPERM;
	if (appender)
		appender->turned_away = caller;
	return ESTALE;
}

const struct node_type append_node = {
	.kind = NODE_APPEND,
	.mode = S_IFREG | 0644,
	.reach = REACH_REEL,
	.exists = is_there,
	.measure = measure,
	.open = open_again,
	.write = write_on,
	.resize = resize,
	.flush = flush,
	.release = release,
};
