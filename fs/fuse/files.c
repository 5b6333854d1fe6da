#include "fs/fuse/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/queue.h>

#include "fs/fuse/entries.h"

/* The lock is held until the reply is sent, since that reads the handle's bytes. */
struct open_file {
	pthread_mutex_t lock;
	struct handle handle;
	LIST_ENTRY(open_file) link;
};

/* A handle reaches other threads through the kernel. The list's lock makes that visible to C11. */
static LIST_HEAD(, open_file) open_files;
static pthread_mutex_t open_files_lock = PTHREAD_MUTEX_INITIALIZER;

static struct open_file *new_file(void)
{
	struct open_file *opened = malloc(sizeof(*opened));

	if (opened)
		pthread_mutex_init(&opened->lock, NULL);
	return opened;
}

static void free_file(struct open_file *opened)
{
	if (opened)
		pthread_mutex_destroy(&opened->lock);
	free(opened);
}

static void publish(struct open_file *opened, struct fuse_file_info *file)
{
	file->fh = (uintptr_t)opened;
	/* The page cache is never kept from an earlier open: each reads the tape anew. */
	file->direct_io = opened->handle.uncached;
	file->nonseekable = opened->handle.unseekable;
#if FUSE_VERSION >= FUSE_MAKE_VERSION(3, 11)
	file->noflush = !opened->handle.writing;
#endif
	pthread_mutex_lock(&open_files_lock);
	LIST_INSERT_HEAD(&open_files, opened, link);
	pthread_mutex_unlock(&open_files_lock);
}

static struct open_file *lock_file(const struct fuse_file_info *file)
{
	struct open_file *opened =
		(void *)(uintptr_t)file->fh; /* NOLINT(performance-no-int-to-ptr) */

	pthread_mutex_lock(&open_files_lock);
	pthread_mutex_unlock(&open_files_lock);
	pthread_mutex_lock(&opened->lock);
	return opened;
}

static void close_file(const struct fuse_file_info *file)
{
	/* A read may have sent its reply and not yet let go. */
	struct open_file *opened = lock_file(file);

	call_release(&opened->handle);
	pthread_mutex_unlock(&opened->lock);
	pthread_mutex_lock(&open_files_lock);
	LIST_REMOVE(opened, link);
	pthread_mutex_unlock(&open_files_lock);
	free_file(opened);
}

void close_all_files(void)
{
	pthread_mutex_lock(&open_files_lock);
	for (struct open_file *opened = LIST_FIRST(&open_files), *next = NULL; opened;
	     opened = next) {
		next = LIST_NEXT(opened, link);
		call_release(&opened->handle);
		free_file(opened);
	}
	LIST_INIT(&open_files);
	pthread_mutex_unlock(&open_files_lock);
}

void on_open(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	const struct caller caller = caller_of(request);
	struct node node;

	if (!node_of(request, id, &node))
		return;

	struct open_file *opened = new_file();
	const int code = opened ? call_open(&opened->handle, &node, file->flags, &caller) : ENOMEM;

	if (code) {
		free_file(opened);
		fuse_reply_err(request, code);
		return;
	}
	publish(opened, file);
	if (fuse_reply_open(request, file) == -ENOENT)
		close_file(file); /* the open was interrupted, so no release will come */
}

void on_create(fuse_req_t request, fuse_ino_t parent, const char *name, mode_t mode,
	       struct fuse_file_info *file)
{
	const struct caller caller = caller_of(request);
	struct fuse_entry_param entry;
	struct description made;
	struct node directory;

	(void)mode;
	if (!node_of(request, parent, &directory))
		return;

	struct open_file *opened = new_file();
	const int code =
		opened ? call_create(&opened->handle, &directory, name, &caller, &made) : ENOMEM;

	if (code) {
		free_file(opened);
		fuse_reply_err(request, code);
		return;
	}
	publish(opened, file);
	make_entry(request, &made, &entry); /* its id is computed, and so cannot fail */
	if (fuse_reply_create(request, &entry, file) == -ENOENT)
		close_file(file);
}

void on_read(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
	     struct fuse_file_info *file)
{
	struct caller caller = caller_of(request);
	struct open_file *opened = lock_file(file);
	struct bytes bytes;

	/* Only a read made for a process directly has an owner. Those for mmap have none. */
	caller.is_page_cache = file->lock_owner == 0;

	const int code = call_read(&opened->handle, (uint64_t)offset, size, &caller, &bytes);

	(void)id;
	if (code)
		fuse_reply_err(request, code);
	else
		fuse_reply_buf(request, (const char *)bytes.data, bytes.size);
	pthread_mutex_unlock(&opened->lock);
}

void on_write(fuse_req_t request, fuse_ino_t id, const char *data, size_t size, off_t offset,
	      struct fuse_file_info *file)
{
	const struct caller caller = caller_of(request);
	struct open_file *opened = lock_file(file);
	struct bytes bytes = { (const uint8_t *)data, size };
	const int code = call_write(&opened->handle, (uint64_t)offset, &bytes, &caller);

	(void)id;
	pthread_mutex_unlock(&opened->lock);
	if (code)
		fuse_reply_err(request, code);
	else
		fuse_reply_write(request, bytes.size);
}

void on_ioctl(fuse_req_t request, fuse_ino_t id, unsigned command, void *address,
	      struct fuse_file_info *file, unsigned flags, const void *in, size_t in_size,
	      size_t out_size)
{
	enum { LARGEST_ARGUMENT = 64 };
	const struct caller caller = caller_of(request);
	_Alignas(max_align_t) uint8_t argument[LARGEST_ARGUMENT] = { 0 };

	(void)id;
	(void)address;
	if (flags & FUSE_IOCTL_DIR) {
		fuse_reply_err(request, ENOTTY);
		return;
	}

	struct open_file *opened = lock_file(file);

	if (in_size > 0)
		memcpy(argument, in, MIN(in_size, sizeof(argument)));

	const int code = call_control(&opened->handle, command, argument, &caller);

	pthread_mutex_unlock(&opened->lock);
	if (code)
		fuse_reply_err(request, code);
	else
		fuse_reply_ioctl(request, 0, argument, MIN(out_size, sizeof(argument)));
}

void on_flush(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
	const struct caller caller = caller_of(request);
	struct open_file *opened = lock_file(file);
	const int code = call_flush(&opened->handle, &caller);

	(void)id;
	pthread_mutex_unlock(&opened->lock);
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
	close_file(file);
	fuse_reply_err(request, 0);
}
