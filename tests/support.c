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

#define CALLER (&(struct caller){ .pid = getpid(), .uid = getuid() })

/* Finds a node. If only its last name is missing, gives the directory and that name. */
static int find(const char *path, struct description *found, const char **missing)
{
	char *whole = path[0] == '/' ? text("%s", path)
		      : path[0] == '.'
			      ? text("%s/unit%02u%s", controller_in_use, unit_in_use, path + 1)
			      : text("%s/%s", controller_in_use, path);
	const struct node root = root_of(&room);
	char *rest = NULL;
	int code = call_stat(&root, CALLER, found);

	for (char *name = strtok_r(whole, "/", &rest); name && !code;
	     name = strtok_r(NULL, "/", &rest)) {
		const struct node directory = found->node;

		code = call_look_up(&directory, name, CALLER, found);
		*missing = code == ENOENT && !*rest ? name : NULL;
	}
	return code;
}

struct description describe(const char *path)
{
	struct description found;
	const char *missing = NULL;
	const int code = find(path, &found, &missing);

	ck_assert_msg(code == 0, "%s: %s", path, strerror(code));
	return found;
}

bool exists(const char *path)
{
	struct description found;
	const char *missing = NULL;

	return find(path, &found, &missing) != ENOENT;
}

struct handle *open_node(const char *path, int flags, int *code)
{
	struct handle *handle = malloc(sizeof(*handle));
	const char *missing = NULL;
	struct description found;
	struct description made;

	*code = find(path, &found, &missing);
	if (!*code)
		*code = call_open(handle, &found.node, flags, CALLER);
	else if (missing && (flags & O_ACCMODE) != O_RDONLY)
		*code = call_create(handle, &found.node, missing, CALLER, &made);
	if (!*code)
		return handle;
	free(handle);
	return NULL;
}

int write_node(struct handle *handle, uint64_t offset, const void *bytes, size_t size)
{
	return call_write(handle, offset, &(struct bytes){ bytes, size }, CALLER);
}

int read_node(struct handle *handle, uint64_t offset, size_t size, struct bytes *out)
{
	return call_read(handle, offset, size, CALLER, out);
}

int flush_node(struct handle *handle)
{
	return call_flush(handle, CALLER);
}

void close_node(struct handle *handle)
{
	call_release(handle);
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
	while (!code && piece.size) {
		code = read_node(handle, content->size, 5000, &piece);
		buffer_append(content, piece.data, piece.size);
	}
	if (!code) {
		struct description found;

		ck_assert(call_stat(&handle->node, CALLER, &found) == 0);
		ck_assert_int_eq(found.status.st_size, content->size);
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

	const int quoted = *line == '\'' || *line == '"';

	return text("%.*s", (int)strcspn(line, "\n") - 2 * quoted, line + quoted);
}

static bool add_name(void *names, const struct listed *entry)
{
	buffer_printf(names, " %s", entry->name);
	return true;
}

const char *list(const char *path)
{
	const struct node directory = describe(path).node;
	struct buffer names = { 0 };
	const struct list_request listing = { .from = 2, .take = add_name, .context = &names };

	ck_assert_int_eq(call_list(&directory, CALLER, &listing), 0);

	const char *result = text("%s", buffer_text(&names) + (names.size > 0));

	buffer_free(&names);
	return result;
}

long long now_ns(void)
{
	return (long long)room_find(&room, controller_in_use)->clock.now_ns;
}
