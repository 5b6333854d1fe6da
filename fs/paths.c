#include "fs/paths.h"

#include <bsd/string.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

struct caller own_caller(void)
{
	return (struct caller){ .uid = getuid() };
}

int find_reel_directory(struct room *room, const char *top, const struct unit *unit,
			struct description *found)
{
	const struct caller caller = own_caller();
	const struct node root = root_of(room);
	struct description tree;
	const int code = call_look_up(&root, top, &caller, &tree);

	return code ? code : call_look_up(&tree.node, room_notice(room, unit).name, &caller, found);
}

int read_unit_report(struct room *room, struct unit *unit, const struct node_type *type,
		     struct buffer *out)
{
	const struct caller caller = own_caller();
	const struct node node = { .type = type, .room = room, .unit = unit };
	struct handle handle;
	struct bytes bytes;
	int code = call_open(&handle, &node, O_RDONLY, &caller);

	if (code)
		return code;
	code = call_read(&handle, 0, SIZE_MAX, &caller, &bytes);
	buffer_append(out, bytes.data, bytes.size);
	call_release(&handle);
	return code;
}

/* Some entries of a directory. */
struct batch {
	struct {
		char name[NAME_MAX + 1];
		struct node node;
	} entries[64];
	size_t count, next;
};

static bool add_to_batch(void *context, const struct listed *entry)
{
	struct batch *batch = context;

	strlcpy(batch->entries[batch->count].name, entry->name, NAME_MAX + 1);
	batch->entries[batch->count++].node = entry->description.node;
	batch->next = entry->next;
	return batch->count < COUNT(batch->entries);
}

int each_entry(const struct node *directory, entry_function *take, void *context)
{
	const struct caller caller = own_caller();
	struct batch *batch = malloc(sizeof(*batch));
	struct list_request request = { .from = DOT_ENTRIES,
					.take = add_to_batch,
					.context = batch };
	int code = batch ? 0 : ENOMEM;

	for (bool more = !code; more; request.from = batch->next) {
		batch->count = batch->next = 0;
		code = call_list(directory, &caller, &request);
		more = !code && batch->count == COUNT(batch->entries);
		for (size_t i = 0; i < batch->count; i++) {
			struct description found;
			const int failure = call_stat(&batch->entries[i].node, &caller, &found);

			take(context, batch->entries[i].name, failure ? NULL : &found, failure);
		}
	}
	free(batch);
	return code;
}
