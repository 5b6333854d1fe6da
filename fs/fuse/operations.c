#include "fs/fuse/operations.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "fs/fuse/entries.h"
#include "fs/fuse/files.h"
#include "fs/fuse/handshake.h"

/* What the kernel allows in one request: the lesser of what libfuse asks for and its own limit. */
static size_t most_pages(const struct fuse_conn_info *connection, size_t page_size)
{
	const size_t asked = connection->max_write / page_size;
	FILE *file = fopen("/proc/sys/fs/fuse/max_pages_limit", "re");
	char limit[16] = "256";

	if (file && !fgets(limit, sizeof(limit), file))
		limit[0] = '\0';
	if (file)
		fclose(file);
	return MIN(asked, MAX(strtoul(limit, NULL, 10), 2));
}

/* A buffer need not start on a page, so the first piece of a split request may be a page short. */
static void find_longest_whole(const struct mount *mount, const struct fuse_conn_info *connection)
{
	const size_t page_size = (size_t)sysconf(_SC_PAGESIZE);
	const size_t longest = (most_pages(connection, page_size) - 1) * page_size;

	mount->room->longest_whole_write = longest;
	mount->room->longest_whole_read =
		mount->max_read ? MIN(longest, MAX(mount->max_read, page_size) - 1) : longest;
}

static void on_init(void *data, struct fuse_conn_info *connection)
{
	const struct mount *mount = data;

	mount->room->direct_mmap = handshake_ask(connection);
	connection->max_read = mount->max_read;
	find_longest_whole(mount, connection);
	/* A node's content never changes under one id, and its link's target neither. */
	connection->want &= ~(unsigned)FUSE_CAP_AUTO_INVAL_DATA;
	connection->want |= connection->capable & FUSE_CAP_CACHE_SYMLINKS;
	/* Wanted by default, this one makes promises about setuid files that are not kept. */
	connection->want &= ~(unsigned)FUSE_CAP_HANDLE_KILLPRIV;
	/* wants_attributes() decides this, knowing what kind of directory it is. */
	connection->want &= ~(unsigned)FUSE_CAP_READDIRPLUS_AUTO;
}

static void on_lookup(fuse_req_t request, fuse_ino_t parent, const char *name)
{
	const struct caller caller = caller_of(request);
	struct id_table *ids = &mount_of(request)->ids;
	struct fuse_entry_param entry;
	struct description found;
	struct node directory;

	if (!node_of(request, parent, &directory))
		return;

	const int code = call_look_up(&directory, name, &caller, &found);

	if (!code && found.node.type->listed_in_full)
		mount_of(request)->looked_in = parent;
	if (code || !make_entry(request, &found, &entry))
		fuse_reply_err(request, code ? code : ENOMEM);
	else if (fuse_reply_entry(request, &entry) == -ENOENT)
		ids_forget(ids, entry.ino, 1);
}

static void on_forget(fuse_req_t request, fuse_ino_t id, uint64_t lookups)
{
	ids_forget(&mount_of(request)->ids, id, lookups);
	fuse_reply_none(request);
}

static void on_forget_many(fuse_req_t request, size_t count, struct fuse_forget_data *forgets)
{
	for (size_t i = 0; i < count; i++)
		ids_forget(&mount_of(request)->ids, forgets[i].ino, forgets[i].nlookup);
	fuse_reply_none(request);
}

static void reply_with_status(fuse_req_t request, int code, const struct description *found)
{
	if (code)
		fuse_reply_err(request, code);
	else
		fuse_reply_attr(request, &found->status, found->status_seconds);
}

static void on_getattr(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	const struct caller caller = caller_of(request);
	struct description found;
	struct node node;

	(void)file;
	if (node_of(request, id, &node))
		reply_with_status(request, call_stat(&node, &caller, &found), &found);
}

static void on_setattr(fuse_req_t request, fuse_ino_t id, struct stat *wanted, int fields,
		       struct fuse_file_info *file)
{
	const struct caller caller = caller_of(request);
	const uint64_t size = (uint64_t)wanted->st_size;
	const uint64_t *new_size = fields & FUSE_SET_ATTR_SIZE ? &size : NULL;
	struct description found;
	struct node node;

	(void)file;
	if (node_of(request, id, &node))
		reply_with_status(request, call_change(&node, new_size, &caller, &found), &found);
}

static void on_access(fuse_req_t request, fuse_ino_t id, int wanted)
{
	const struct caller caller = caller_of(request);
	struct node node;

	if (node_of(request, id, &node))
		fuse_reply_err(request, call_access(&node, wanted, &caller));
}

static void on_readlink(fuse_req_t request, fuse_ino_t id)
{
	const struct caller caller = caller_of(request);
	struct buffer target = { 0 };
	struct node node;

	if (!node_of(request, id, &node))
		return;

	const int code = call_read_link(&node, &caller, &target);

	if (code)
		fuse_reply_err(request, code);
	else
		fuse_reply_readlink(request, buffer_text(&target));
	buffer_free(&target);
}

static void on_statfs(fuse_req_t request, fuse_ino_t id)
{
	const struct caller caller = caller_of(request);
	struct statvfs space;
	struct node node;

	if (!node_of(request, id, &node))
		return;
	call_statfs(&node, &caller, &space);
	fuse_reply_statfs(request, &space);
}

/* A reply to readdir, as it is filled. */
struct page {
	fuse_req_t request;
	bool plus;
	char *bytes;
	size_t size, capacity;
};

static size_t add_entry(const struct page *page, size_t room, const struct listed *listed,
			const struct fuse_entry_param *entry)
{
	char *to = page->bytes + page->size;
	const off_t next = (off_t)listed->next;

	return page->plus
		       ? fuse_add_direntry_plus(page->request, to, room, listed->name, entry, next)
		       : fuse_add_direntry(page->request, to, room, listed->name, &entry->attr,
					   next);
}

static bool take_entry(void *context, const struct listed *listed)
{
	struct page *page = context;
	const size_t room = page->capacity - page->size;
	struct fuse_entry_param entry = { .attr = listed->description.status };

	/* An entry counts as a lookup, so first see whether it fits. */
	if (add_entry(page, 0, listed, &entry) > room)
		return false;
	if (listed->in_full)
		make_entry(page->request, &listed->description, &entry);
	page->size += add_entry(page, room, listed, &entry);
	return true;
}

/*
 * Attributes in a listing save a lookup for each entry, but are wasted on a plain `ls` of a million
 * records. There the first page has them, and the rest once the reader is seen to look names up.
 */
static bool wants_attributes(struct mount *mount, const struct node *node, fuse_ino_t id,
			     off_t offset)
{
	if (offset == 0)
		mount->looked_in = 0;
	return offset == 0 || node->type->walked || mount->looked_in == id;
}

static void list(fuse_req_t request, fuse_ino_t id, size_t capacity, off_t offset, bool plus)
{
	const struct caller caller = caller_of(request);
	struct node node;

	if (!node_of(request, id, &node))
		return;

	struct page page = { request, plus, malloc(capacity), .capacity = capacity };
	const struct list_request listing = {
		.from = (size_t)offset,
		.in_full = plus && wants_attributes(mount_of(request), &node, id, offset),
		.take = take_entry,
		.context = &page,
	};
	const int code = page.bytes ? call_list(&node, &caller, &listing) : ENOMEM;

	/* Counted entries must reach the kernel. The error can come with the next page. */
	if (code && page.size == 0)
		fuse_reply_err(request, code);
	else
		fuse_reply_buf(request, page.bytes, page.size);
	free(page.bytes);
}

static void on_readdir(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
		       struct fuse_file_info *file)
{
	(void)file;
	list(request, id, size, offset, false);
}

static void on_readdirplus(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
			   struct fuse_file_info *file)
{
	(void)file;
	list(request, id, size, offset, true);
}

/* What is on a tape cannot be removed or renamed, and nothing but files can be put on it. */

static void on_remove(fuse_req_t request, fuse_ino_t parent, const char *name)
{
	(void)parent;
	(void)name;
	fuse_reply_err(request, EPERM);
}

/* The kernel may still remember the name of a finished append, which install would remove. */
static void on_unlink(fuse_req_t request, fuse_ino_t parent, const char *name)
{
	const struct caller caller = caller_of(request);
	struct description found;
	struct node directory;

	if (node_of(request, parent, &directory))
		fuse_reply_err(request, call_look_up(&directory, name, &caller, &found) == ENOENT
						? ENOENT
						: EPERM);
}

static void on_rename(fuse_req_t request, fuse_ino_t parent, const char *name,
		      fuse_ino_t new_parent, const char *new_name, unsigned flags)
{
	(void)new_parent;
	(void)new_name;
	(void)flags;
	on_remove(request, parent, name);
}

static void on_mkdir(fuse_req_t request, fuse_ino_t parent, const char *name, mode_t mode)
{
	(void)mode;
	on_remove(request, parent, name);
}

static void on_mknod(fuse_req_t request, fuse_ino_t parent, const char *name, mode_t mode,
		     dev_t device)
{
	(void)device;
	on_mkdir(request, parent, name, mode);
}

static void on_symlink(fuse_req_t request, const char *target, fuse_ino_t parent, const char *name)
{
	(void)target;
	on_remove(request, parent, name);
}

static void on_link(fuse_req_t request, fuse_ino_t id, fuse_ino_t parent, const char *name)
{
	(void)id;
	on_remove(request, parent, name);
}

const struct fuse_lowlevel_ops operations = {
	.init = on_init,
	.lookup = on_lookup,
	.forget = on_forget,
	.forget_multi = on_forget_many,
	.statfs = on_statfs,
	.getattr = on_getattr,
	.setattr = on_setattr,
	.access = on_access,
	.readlink = on_readlink,
	.readdir = on_readdir,
	.readdirplus = on_readdirplus,
	.open = on_open,
	.create = on_create,
	.read = on_read,
	.write = on_write,
	.ioctl = on_ioctl,
	.flush = on_flush,
	.fsync = on_fsync,
	.release = on_release,
	.unlink = on_unlink,
	.rmdir = on_remove,
	.rename = on_rename,
	.mkdir = on_mkdir,
	.mknod = on_mknod,
	.symlink = on_symlink,
	.link = on_link,
};
