#include "tests/fuzz/rig.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <syslog.h>
#include <unistd.h>

#include "fs/room/log.h"

static struct room room;

/* So that nothing sleeps on the real clock. */
static enum interruption always(const struct caller *caller)
{
	(void)caller;
	return INTERRUPTED;
}

#define CALLER (&(struct caller){ .pid = getpid(), .uid = getuid(), .interruption = always })

uint8_t take_byte(struct bytes *input)
{
	if (input->size == 0)
		return 0;
	input->size--;
	return *input->data++;
}

void take_tape(struct bytes *input, struct buffer *image)
{
	while (input->size > 0) {
		const uint8_t wanted = take_byte(input);
		const uint8_t length[4] = { (uint8_t)MIN(wanted, input->size) };

		buffer_append(image, length, 4);
		if (length[0] == 0)
			continue;
		buffer_append(image, input->data, length[0]);
		buffer_fill(image, 0, length[0] % 2);
		buffer_append(image, length, 4);
		input->data += length[0];
		input->size -= length[0];
	}
}

const char *in_memory(struct bytes content)
{
	static char path[32];
	static int fd = -1;

	if (fd < 0)
		fd = memfd_create("input", 0);
	if (ftruncate(fd, 0) < 0 || !write_fully(fd, 0, content.data, content.size))
		abort();
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	return path;
}

/* A ringed image needs a name, and a directory for its journal. */
static const char *image_path(void)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/reelfs-fuzz-%d", getenv("TMPDIR") ?: "/tmp", getpid());
	return path;
}

struct node rig_open(unsigned choice, struct bytes image, const char *settings)
{
	const int fd = open(image_path(), O_WRONLY | O_CREAT | O_TRUNC, 0600);
	char line[PATH_MAX + 256];
	struct error error;
	size_t types = 1;

	if (fd < 0 || !write_fully(fd, 0, image.data, image.size) || close(fd) < 0)
		abort();
	while (controller_at(types))
		types++;
	/* Nearly every input earns a warning. */
	log_to_syslog();
	setlogmask(LOG_MASK(LOG_EMERG));
	room_init(&room);

	struct machine *machine = room_add(&room, controller_at(choice % types), NULL, &error);
	struct unit *last = &machine->units[machine->unit_count - 1];
	const struct node unit = { .type = &unit_node,
				   .room = &room,
				   .unit = choice / types % 2 ? last : machine->units };

	room_open(&room);
	snprintf(line, sizeof(line), "load %s %s\n", image_path(), settings);
	rig_write(&unit, "panel", (struct bytes){ (uint8_t *)line, strlen(line) });
	return unit;
}

void rig_close(void)
{
	char tail[PATH_MAX + 8];

	room_free(&room);
	snprintf(tail, sizeof(tail), "%s.tail", image_path());
	unlink(tail);
	unlink(image_path());
}

bool rig_find(const struct node *directory, const char *name, struct node *child)
{
	struct description found;

	if (call_look_up(directory, name, CALLER, &found))
		return false;
	*child = found.node;
	return true;
}

int rig_write(const struct node *directory, const char *name, struct bytes content)
{
	const size_t half = content.size / 2;
	struct description made;
	struct handle handle;
	struct node node;
	int code = rig_find(directory, name, &node)
			   ? call_open(&handle, &node, O_WRONLY | O_TRUNC, CALLER)
			   : call_create(&handle, directory, name, CALLER, &made);

	if (code)
		return code;
	code = call_write(&handle, 0, &(struct bytes){ content.data, half }, CALLER);
	if (!code)
		code = call_write(&handle, half,
				  &(struct bytes){ content.data + half, content.size - half },
				  CALLER);
	if (!code)
		code = call_flush(&handle, CALLER);
	call_release(&handle);
	return code;
}

static void read_whole(const struct node *node)
{
	enum { ENOUGH = 1024 * 1024 };
	struct bytes piece = { .size = 1 };
	struct description found;
	struct handle handle;
	uint64_t size = 0;
	int code = call_open(&handle, node, O_RDONLY, CALLER);

	if (code)
		return;
	for (; !code && piece.size && size < ENOUGH; size += piece.size)
		code = call_read(&handle, size, 4096, CALLER, &piece);
	if (!code && !piece.size && !node_is_made_whole(node) &&
	    (call_stat(node, CALLER, &found) || (uint64_t)found.status.st_size != size))
		abort();
	call_release(&handle);
}

struct children {
	struct node nodes[16];
	size_t count, most;
};

static bool take_child(void *context, const struct listed *entry)
{
	struct children *children = context;

	children->nodes[children->count++] = entry->description.node;
	return children->count < children->most;
}

void rig_walk(const struct node *node)
{
	const bool records = node->type == &records_node || node->type == &file_records_node;
	struct children children = { .most = records ? 3 : COUNT(children.nodes) };
	const struct list_request listing = { .from = 2, .take = take_child, .context = &children };

	if (!S_ISDIR(node->type->mode)) {
		read_whole(node);
		return;
	}
	call_list(node, CALLER, &listing);
	for (size_t i = 0; i < children.count; i++)
		if (children.nodes[i].type != &unit_node)
			rig_walk(&children.nodes[i]);
}
