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
static bool always(const struct caller *caller)
{
	(void)caller;
	return true;
}

#define CALLER (&(struct caller){ .pid = getpid(), .has_given_up = always })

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
	const struct node unit = { .kind = NODE_UNIT,
				   .room = &room,
				   .unit = choice / types % 2 ? last : machine->units };

	room_open(&room);
	room_lock(&room);
	snprintf(line, sizeof(line), "load %s %s\n", image_path(), settings);
	rig_write(&unit, "panel", (struct bytes){ (uint8_t *)line, strlen(line) });
	return unit;
}

void rig_close(void)
{
	char tail[PATH_MAX + 8];

	room_unlock(&room);
	room_free(&room);
	snprintf(tail, sizeof(tail), "%s.tail", image_path());
	unlink(tail);
	unlink(image_path());
}

static void finish(struct handle *handle)
{
	if (node_type(&handle->node)->release)
		node_type(&handle->node)->release(handle);
	buffer_free(&handle->text);
}

int rig_write(const struct node *directory, const char *name, struct bytes content)
{
	struct handle handle = { .writing = true };
	const size_t half = content.size / 2;
	int code = 0;

	if (!node_lookup(directory, name, &handle.node))
		code = node_type(directory)->create(directory, name, &handle);
	else if (node_type(&handle.node)->open)
		code = node_type(&handle.node)->open(&handle, O_WRONLY | O_TRUNC);
	if (code)
		return code;
	handle.id = node_id(&handle.node);

	const struct node_type *type = node_type(&handle.node);

	code = type->write(&handle, CALLER, 0, (struct bytes){ content.data, half });
	if (!code)
		code = type->write(&handle, CALLER, half,
				   (struct bytes){ content.data + half, content.size - half });
	if (!code && type->flush)
		code = type->flush(&handle, CALLER);
	finish(&handle);
	return code;
}

static void read_whole(const struct node *node)
{
	const struct node_type *type = node_type(node);
	struct handle handle = { .node = *node, .id = node_id(node) };
	struct bytes piece = { .size = 1 };
	struct stat status;
	uint64_t size = 0;
	int code = type->open ? type->open(&handle, O_RDONLY) : 0;

	if (code)
		return;
	if (type->show) {
		code = node_show(node, &handle.text);
		size = handle.text.size;
	}
	for (; !type->show && !code && piece.size; size += piece.size) {
		piece.size = 0;
		code = type->read(&handle, CALLER, size, 4096, &piece);
	}
	if (!code && !type->show && (node_stat(node, &status) || (uint64_t)status.st_size != size))
		abort();
	finish(&handle);
}

void rig_walk(const struct node *node)
{
	const struct node_type *type = node_type(node);
	const size_t most = node->kind == NODE_RECORDS || node->kind == NODE_FILE_RECORDS ? 3 : 12;
	char name[NAME_MAX + 1];
	struct node child;

	if (!type->child_at && (type->show || type->read))
		read_whole(node);
	for (size_t i = 0; type->child_at && i < most && type->child_at(node, i, &child, name); i++)
		if (node_exists(&child) && child.kind != NODE_UNIT)
			rig_walk(&child);
}
