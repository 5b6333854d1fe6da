#include "tests/support.h"

#include <fcntl.h>
#include <stdarg.h>
#include <unistd.h>

static const char *controller_in_use;
static unsigned unit_in_use;

char *text(const char *format, ...)
{
	static char **kept;
	static size_t count;
	static size_t capacity;
	va_list arguments;

	kept = array_grow(kept, &capacity, count, sizeof(*kept));
	va_start(arguments, format);
	if (!kept || vasprintf(&kept[count], format, arguments) < 0)
		abort();
	va_end(arguments);
	return kept[count++];
}

unsigned roll(unsigned below)
{
	static uint64_t state = 20261220;

	state = state * 6364136223846793005U + 1442695040888963407U;
	return (unsigned)(state >> 33) % below;
}

void use(const char *controller, unsigned unit)
{
	controller_in_use = controller;
	unit_in_use = unit;
}

static bool never(const struct caller *caller)
{
	(void)caller;
	return false;
}

#define CALLER (&(struct caller){ .pid = getpid(), .has_given_up = never })

/* Finds a node. If only its last name is missing, gives the directory and that name. */
static bool find(const char *path, struct node *node, const char **missing)
{
	char *whole = path[0] == '/' ? text("%s", path)
		      : path[0] == '.'
			      ? text("%s/unit%02u%s", controller_in_use, unit_in_use, path + 1)
			      : text("%s/%s", controller_in_use, path);
	char *rest = NULL;

	*node = (struct node){ .kind = NODE_ROOT, .room = &room };
	for (char *name = strtok_r(whole, "/", &rest); name; name = strtok_r(NULL, "/", &rest)) {
		struct node child;

		if (!node_lookup(node, name, &child)) {
			*missing = *rest ? NULL : name;
			return false;
		}
		*node = child;
	}
	return true;
}

bool exists(const char *path)
{
	struct node node;
	const char *missing = NULL;

	return find(path, &node, &missing);
}

struct handle *open_node(const char *path, int flags, int *code)
{
	struct handle *handle = calloc(1, sizeof(*handle));
	const char *missing = NULL;
	struct node node;

	handle->writing = (flags & O_ACCMODE) != O_RDONLY;
	if (find(path, &node, &missing)) {
		handle->node = node;
		handle->id = node_id(&node);
		*code = handle->writing && !node_type(&node)->write ? EPERM
			: node_type(&node)->open ? node_type(&node)->open(handle, flags)
						 : 0;
	} else {
		*code = handle->writing && missing && node_type(&node)->create
				? node_type(&node)->create(&node, missing, handle)
				: ENOENT;
	}
	if (!*code)
		return handle;
	free(handle);
	return NULL;
}

int write_node(struct handle *handle, uint64_t offset, const void *bytes, size_t size)
{
	return node_type(&handle->node)
		->write(handle, CALLER, offset, (struct bytes){ bytes, size });
}

int read_node(struct handle *handle, uint64_t offset, size_t size, struct bytes *out)
{
	*out = (struct bytes){ 0 };
	return node_type(&handle->node)->read(handle, CALLER, offset, size, out);
}

int flush_node(struct handle *handle)
{
	return node_type(&handle->node)->flush ? node_type(&handle->node)->flush(handle, CALLER)
					       : 0;
}

void close_node(struct handle *handle)
{
	if (node_type(&handle->node)->release)
		node_type(&handle->node)->release(handle);
	buffer_free(&handle->text);
	free(handle);
}

int try_read(const char *path, struct buffer *content)
{
	int code = 0;
	struct handle *handle = open_node(path, O_RDONLY, &code);
	struct bytes piece = { .size = 1 };

	buffer_clear(content);
	if (!handle)
		return code;
	if (node_type(&handle->node)->show)
		code = node_show(&handle->node, content);
	while (!node_type(&handle->node)->show && !code && piece.size) {
		code = read_node(handle, content->size, 5000, &piece);
		buffer_append(content, piece.data, piece.size);
	}
	if (!code) {
		struct stat status;

		ck_assert(node_stat(&handle->node, &status) == 0);
		ck_assert_int_eq(status.st_size, content->size);
	}
	close_node(handle);
	return code;
}

int read_errno(const char *path)
{
	struct buffer content = { 0 };
	const int code = try_read(path, &content);

	buffer_free(&content);
	return code;
}

int try_write(const char *path, const void *bytes, size_t size)
{
	int code = 0;
	struct handle *handle = open_node(path, O_WRONLY | O_TRUNC, &code);

	if (!handle)
		return code;
	code = write_node(handle, 0, bytes, size);

	const int flushed = flush_node(handle);

	close_node(handle);
	return code ? code : flushed;
}

int put(const char *path, const char *content)
{
	return try_write(path, content, strlen(content));
}

int control(const char *lines)
{
	return put("control", lines);
}

int panel(const char *line)
{
	return put("./panel", line);
}

void load(const char *objects, const char *settings)
{
	static unsigned serial;
	const char *path = text("reel%u.tap", ++serial);

	tape(path, objects);
	OK(panel(text("load %s %s", path, settings)));
}

static const char *cat_as(const char *path, bool hex)
{
	struct buffer content = { 0 };
	struct buffer digits = { 0 };
	const int code = try_read(path, &content);

	ck_assert_msg(code == 0, "%s: %s", path, strerror(code));
	for (size_t i = 0; hex && i < content.size; i++)
		buffer_printf(&digits, "%02X", content.data[i]);

	const char *result = text("%s", buffer_text(hex ? &digits : &content));

	buffer_free(&content);
	buffer_free(&digits);
	return result;
}

const char *cat(const char *path)
{
	return cat_as(path, false);
}

const char *cat_hex(const char *path)
{
	return cat_as(path, true);
}

const char *value(const char *path, const char *key)
{
	const char *line = strstr(text("\n%s", cat(path)), text("\n%s=", key));

	if (!line)
		return "(no such key)";
	line += strlen(key) + 2;

	const int quoted = *line == '\'';

	return text("%.*s", (int)strcspn(line, "\n") - 2 * quoted, line + quoted);
}

const char *list(const char *path)
{
	const char *names = "";
	const char *missing = NULL;
	char name[NAME_MAX + 1];
	struct node directory;
	struct node child;

	ck_assert_msg(find(path, &directory, &missing), "there is no %s", path);
	for (size_t i = 0; node_type(&directory)->child_at(&directory, i, &child, name); i++)
		if (node_exists(&child))
			names = text("%s%s%s", names, *names ? " " : "", name);
	return names;
}

long long now_ns(void)
{
	return (long long)room_find(&room, controller_in_use)->clock.now_ns;
}
