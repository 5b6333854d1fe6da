/* The FUSE operations. Their user data is a struct mount. */
#ifndef FS_FUSE_OPERATIONS_H
#define FS_FUSE_OPERATIONS_H

#include <fuse_lowlevel.h>

#include "fs/nodes/node.h"

struct mount {
	struct room room;
	struct fuse_session *session;
};

extern const struct fuse_lowlevel_ops operations;

/* The rest is shared between operations.c, for names, and handles.c, for open files. */

struct room *request_room(fuse_req_t request);

/* Describes a node to the kernel. Returns an errno. */
int describe_entry(const struct node *node, struct fuse_entry_param *entry);

void on_open(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file);
void on_create(fuse_req_t request, fuse_ino_t parent, const char *name, mode_t mode,
	       struct fuse_file_info *file);
void on_read(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
	     struct fuse_file_info *file);
void on_write(fuse_req_t request, fuse_ino_t id, const char *data, size_t size, off_t offset,
	      struct fuse_file_info *file);
void on_flush(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file);
void on_fsync(fuse_req_t request, fuse_ino_t id, int data_only, struct fuse_file_info *file);
void on_release(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file);

/* 0 if the caller may write the node, or create files in it; otherwise the errno. */
int check_write_access(fuse_req_t request, const struct node *node);

#endif
