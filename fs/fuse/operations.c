/* The operations on names and attributes. */
#include "fs/fuse/operations.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fs/fuse/handshake.h"
#include "fs/nodes/appending.h"

enum { DOT_ENTRIES = 2 };

struct room *request_room(fuse_req_t request)
{
	return &((struct mount *)fuse_req_userdata(request))->room;
}

static void on_init(void *data, struct fuse_conn_info *connection)
{
	((struct mount *)data)->room.direct_mmap = handshake_ask_for_direct_mmap(connection);
	/* A node's content never changes under one id, and its link's target neither. */
	connection->want &= ~(unsigned)FUSE_CAP_AUTO_INVAL_DATA;
	connection->want |= connection->capable & FUSE_CAP_CACHE_SYMLINKS;
	/* Wanted by default, this one makes promises about setuid files that are not kept. */
	connection->want &= ~(unsigned)FUSE_CAP_HANDLE_KILLPRIV;
}

int describe_entry(const struct node *node, struct fuse_entry_param *entry)
{
	struct node still;

	*entry = (struct fuse_entry_param){ .ino = node_id(node) };

	const int code = node_stat(node, &entry->attr);

	/* Measuring lets go of the lock. */
	if (code || !node_decode(node->room, entry->ino, &still))
		return code ? code : ESTALE;
	entry->entry_timeout = node_lease(node);
	entry->attr_timeout =
		node_type(node)->show && node->kind != NODE_LINK ? 0 : entry->entry_timeout;
	return 0;
}

static int look_up(struct room *room, fuse_ino_t parent, const char *name,
		   struct fuse_entry_param *entry)
{
	struct node directory;
	struct node child;

	if (!node_decode(room, parent, &directory))
		return ESTALE;
	if (!node_type(&directory)->child_at)
		return ENOTDIR;
	return node_lookup(&directory, name, &child) ? describe_entry(&child, entry) : ENOENT;
}

static void on_lookup(fuse_req_t request, fuse_ino_t parent, const char *name)
{
	struct room *room = request_room(request);
	struct fuse_entry_param entry;

	room_lock(room);

	const int code = look_up(room, parent, name, &entry);

	room_unlock(room);
	if (code)
		fuse_reply_err(request, code);
	else
		fuse_reply_entry(request, &entry);
}

static int write_refusal(fuse_req_t request, const struct node *node)
{
	if (!node_type(node)->write && !node_type(node)->create)
		return EPERM;
	return fuse_req_ctx(request)->uid == node->room->owner ? 0 : EACCES;
}

int check_write_access(fuse_req_t request, const struct node *node)
{
	const int code = write_refusal(request, node);

	if (code && node->unit && fuse_req_ctx(request)->uid == node->room->owner)
		machine_complain(node->unit->machine, code,
				 "that cannot be written; files/next.txt appends to a reel, and "
				 "'load PATH' on a panel mounts one");
	return code;
}

/* Modes and times are not kept, but setting them must not fail a cp or a touch. */
static int change(fuse_req_t request, const struct node *node, const struct stat *wanted,
		  int fields)
{
	const int code = check_write_access(request, node);

	if (code || !(fields & FUSE_SET_ATTR_SIZE) || node->kind != NODE_APPEND)
		return code;
	return appending_resize(node, (uint64_t)wanted->st_size);
}

static void on_setattr(fuse_req_t request, fuse_ino_t id, struct stat *wanted, int fields,
		       struct fuse_file_info *file)
{
	struct room *room = request_room(request);
	struct fuse_entry_param entry;
	struct node node;

	(void)file;
	room_lock(room);

	int code = node_decode(room, id, &node) ? 0 : ESTALE;

	if (!code && wanted)
		code = change(request, &node, wanted, fields);
	if (!code)
		code = describe_entry(&node, &entry);
	room_unlock(room);
	if (code)
		fuse_reply_err(request, code);
	else
		fuse_reply_attr(request, &entry.attr, entry.attr_timeout);
}

static void on_getattr(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	on_setattr(request, id, NULL, 0, file);
}

static void on_access(fuse_req_t request, fuse_ino_t id, int wanted)
{
	struct room *room = request_room(request);
	struct node node;

	room_lock(room);

	int code = node_decode(room, id, &node) ? 0 : ESTALE;

	if (!code && ((wanted & W_OK && write_refusal(request, &node)) ||
		      (wanted & X_OK && !S_ISDIR(node_type(&node)->mode))))
		code = EACCES;
	room_unlock(room);
	fuse_reply_err(request, code);
}

static void on_readlink(fuse_req_t request, fuse_ino_t id)
{
	struct room *room = request_room(request);
	struct buffer target = { 0 };
	struct node node;

	room_lock(room);

	const int code = !node_decode(room, id, &node) ? ESTALE
			 : node.kind == NODE_LINK      ? node_show(&node, &target)
						       : EINVAL;

	room_unlock(room);
	if (code)
		fuse_reply_err(request, code);
	else
		fuse_reply_readlink(request, buffer_text(&target));
	buffer_free(&target);
}

static bool entry_at(const struct node *directory, size_t index, struct node *child,
		     char name[NAME_MAX + 1])
{
	if (index >= DOT_ENTRIES)
		return node_type(directory)->child_at(directory, index - DOT_ENTRIES, child, name);
	*child = index ? node_parent(directory) : *directory;
	memcpy(name, index ? ".." : ".\0", 3);
	return true;
}

/*
 * Attributes go along only for records, which are many and cheap to measure. A plain ls of
 * files/ should not have to read the tape to size its text.
 */
static size_t fill_listing(fuse_req_t request, const struct node *directory, size_t index,
			   bool plus, char *out, size_t room)
{
	char name[NAME_MAX + 1];
	struct node child;
	size_t size = 0;

	for (; entry_at(directory, index, &child, name); index++) {
		struct fuse_entry_param entry;

		if (!node_exists(&child))
			continue;
		if (!plus || child.kind != NODE_RECORD || describe_entry(&child, &entry))
			entry = (struct fuse_entry_param){
				.attr = { .st_ino = node_inode(&child),
					  .st_mode = node_type(&child)->mode }
			};

		const size_t needed =
			plus ? fuse_add_direntry_plus(request, out + size, room - size, name,
						      &entry, (off_t)index + 1)
			     : fuse_add_direntry(request, out + size, room - size, name,
						 &entry.attr, (off_t)index + 1);

		if (needed > room - size)
			break;
		size += needed;
	}
	return size;
}

static void list(fuse_req_t request, fuse_ino_t id, size_t room_for, off_t offset, bool plus)
{
	struct room *room = request_room(request);
	char *listing = malloc(room_for);
	struct node node;
	size_t size = 0;

	room_lock(room);

	const int code = !listing			 ? ENOMEM
			 : !node_decode(room, id, &node) ? ESTALE
			 : node_type(&node)->child_at	 ? 0
							 : ENOTDIR;

	if (!code)
		size = fill_listing(request, &node, (size_t)offset, plus, listing, room_for);
	room_unlock(room);
	if (code)
		fuse_reply_err(request, code);
	else
		fuse_reply_buf(request, listing, size);
	free(listing);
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
	.flush = on_flush,
	.fsync = on_fsync,
	.release = on_release,
	.unlink = on_remove,
	.rmdir = on_remove,
	.rename = on_rename,
	.mkdir = on_mkdir,
	.mknod = on_mknod,
	.symlink = on_symlink,
	.link = on_link,
};
