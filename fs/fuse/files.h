/* The operations on open files. */
#ifndef FS_FUSE_FILES_H
#define FS_FUSE_FILES_H

#include <fuse_lowlevel.h>

void on_open(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file);
void on_create(fuse_req_t request, fuse_ino_t parent, const char *name, mode_t mode,
	       struct fuse_file_info *file);
void on_read(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
	     struct fuse_file_info *file);
void on_write(fuse_req_t request, fuse_ino_t id, const char *data, size_t size, off_t offset,
	      struct fuse_file_info *file);
void on_ioctl(fuse_req_t request, fuse_ino_t id, unsigned command, void *address,
	      struct fuse_file_info *file, unsigned flags, const void *in, size_t in_size,
	      size_t out_size);
void on_flush(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file);
void on_fsync(fuse_req_t request, fuse_ino_t id, int data_only, struct fuse_file_info *file);
void on_release(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file);

/* When serving has ended: closes what is still open, which completes what was being written. */
void close_all_files(void);

#endif
