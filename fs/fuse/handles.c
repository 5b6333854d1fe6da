/* The operations on open files. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/param.h>

#include "fs/fuse/operations.h"

static bool has_given_up(const struct caller *caller)
{
	const struct mount *mount = fuse_req_userdata(caller->request);

	return fuse_req_interrupted(caller->request) || fuse_session_exited(mount->session);
}

static struct caller caller_of(fuse_req_t request)
{
	return (struct caller){ fuse_req_ctx(request)->pid, false, has_given_up, request };
}

/* A handle reaches other threads through the kernel, an order that C11 knows nothing of. */
static atomic_uint handles_published;

static struct handle *handle_of(const struct fuse_file_info *file)
{
	(void)atomic_load(&handles_published);
	return (struct handle *)(uintptr_t)file->fh; /* NOLINT(performance-no-int-to-ptr) */
}

static struct handle *new_handle(struct room *room, struct fuse_file_info *file)
{
	struct handle *handle = calloc(1, sizeof(*handle));

	if (handle) {
		pthread_mutex_init(&handle->lock, NULL);
		handle->node.room = room;
		handle->writing = (file->flags & O_ACCMODE) != O_RDONLY;
		file->fh = (uintptr_t)handle;
		atomic_fetch_add(&handles_published, 1);
	}
	return handle;
}

static void free_handle(struct handle *handle)
{
	if (!handle)
		return;
	pthread_mutex_destroy(&handle->lock);
	buffer_free(&handle->text);
	free(handle);
}

static void close_handle(struct room *room, struct handle *handle)
{
	/* A read may have sent its reply and not yet let go. */
	pthread_mutex_lock(&handle->lock);
	room_lock(room);
	if (node_type(&handle->node)->release)
		node_type(&handle->node)->release(handle);
	room_unlock(room);
	pthread_mutex_unlock(&handle->lock);
	free_handle(handle);
}

static int open_node(fuse_req_t request, struct handle *handle, struct fuse_file_info *file)
{
	if (!node_decode(request_room(request), handle->id, &handle->node))
		return ESTALE;

	const struct node_type *type = node_type(&handle->node);
	int code = handle->writing || file->flags & O_TRUNC
			   ? check_write_access(request, &handle->node)
			   : 0;

	if (!code && type->open)
		code = type->open(handle, file->flags);
	/* The page cache is never kept from an earlier open: each reads the tape anew. */
	file->direct_io = type->show || handle->uncached;
#if FUSE_VERSION >= FUSE_MAKE_VERSION(3, 11)
	file->noflush = !handle->writing;
#endif
	return code;
}

void on_open(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	struct room *room = request_room(request);
	struct handle *handle = new_handle(room, file);
	int code = ENOMEM;

	if (handle) {
		handle->id = id;
		room_lock(room);
		code = open_node(request, handle, file);
		room_unlock(room);
	}
	if (code) {
		free_handle(handle);
		fuse_reply_err(request, code);
	} else if (fuse_reply_open(request, file) == -ENOENT) {
		close_handle(room, handle); /* the open was interrupted, so no release will come */
	}
}

static int create_node(fuse_req_t request, fuse_ino_t parent, const char *name,
		       struct handle *handle, struct fuse_entry_param *entry)
{
	struct node directory;

	if (!node_decode(request_room(request), parent, &directory))
		return ESTALE;

	int code = check_write_access(request, &directory);

	if (!code)
		code = node_type(&directory)->create(&directory, name, handle);
	return code ? code : describe_entry(&handle->node, entry);
}

void on_create(fuse_req_t request, fuse_ino_t parent, const char *name, mode_t mode,
	       struct fuse_file_info *file)
{
	struct room *room = request_room(request);
	struct handle *handle = new_handle(room, file);
	struct fuse_entry_param entry;
	int code = ENOMEM;

	(void)mode;
	if (handle) {
		room_lock(room);
		code = create_node(request, parent, name, handle, &entry);
		room_unlock(room);
	}
	file->direct_io = true;
	if (code) {
		free_handle(handle);
		fuse_reply_err(request, code);
	} else if (fuse_reply_create(request, &entry, file) == -ENOENT) {
		close_handle(room, handle);
	}
}

/* A report is made when it is read from its start, and stays as it was for the rest. */
static int read_report(struct handle *handle, uint64_t offset, size_t size, struct bytes *out)
{
	const struct buffer *text = &handle->text;
	int code = 0;

	if (offset == 0 || !handle->shown)
		code = node_exists(&handle->node) ? node_show(&handle->node, &handle->text)
						  : ESTALE;
	handle->shown = true;
	if (!code && offset < text->size)
		*out = (struct bytes){ text->data + offset, MIN(size, text->size - offset) };
	return code;
}

static struct handle *enter(fuse_req_t request, const struct fuse_file_info *file)
{
	struct handle *handle = handle_of(file);

	pthread_mutex_lock(&handle->lock);
	room_lock(request_room(request));
	return handle;
}

void on_read(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
	     struct fuse_file_info *file)
{
	struct caller caller = caller_of(request);
	struct handle *handle = enter(request, file);
	const struct node_type *type = node_type(&handle->node);
	struct bytes bytes = { 0 };

	/* Only a read made for a process directly has an owner. Those for mmap have none. */
	caller.is_page_cache = file->lock_owner == 0;

	const int code = type->show   ? read_report(handle, (uint64_t)offset, size, &bytes)
			 : type->read ? type->read(handle, &caller, (uint64_t)offset, size, &bytes)
				      : EBADF;

	(void)id;
	room_unlock(handle->node.room);
	if (code)
		fuse_reply_err(request, code);
	else
		fuse_reply_buf(request, (const char *)bytes.data, bytes.size);
	pthread_mutex_unlock(&handle->lock);
}

static void leave(struct handle *handle)
{
	room_unlock(handle->node.room);
	pthread_mutex_unlock(&handle->lock);
}

void on_write(fuse_req_t request, fuse_ino_t id, const char *data, size_t size, off_t offset,
	      struct fuse_file_info *file)
{
	const struct caller caller = caller_of(request);
	struct handle *handle = enter(request, file);
	const int code = node_type(&handle->node)
				 ->write(handle, &caller, (uint64_t)offset,
					 (struct bytes){ (const uint8_t *)data, size });

	(void)id;
	leave(handle);
	if (code)
		fuse_reply_err(request, code);
	else
		fuse_reply_write(request, size);
}

void on_flush(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	const struct caller caller = caller_of(request);
	struct handle *handle = enter(request, file);
	const struct node_type *type = node_type(&handle->node);
	const int code = type->flush ? type->flush(handle, &caller) : 0;

	(void)id;
	leave(handle);
	fuse_reply_err(request, code);
}

void on_fsync(fuse_req_t request, fuse_ino_t id, int data_only, struct fuse_file_info *file)
{
	(void)data_only;
	on_flush(request, id, file);
}

void on_release(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	(void)id;
	close_handle(request_room(request), handle_of(file));
	fuse_reply_err(request, 0);
}
