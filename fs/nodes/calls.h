/*
 * What can be asked of the tree: the calls of a filesystem, with nothing of FUSE in them.
 *
 * Each takes the turn that its node needs, so any thread may make any call. Each returns an errno,
 * which is ESTALE if the node is gone or has changed.
 */
#ifndef FS_NODES_CALLS_H
#define FS_NODES_CALLS_H

#include <sys/statvfs.h>

#include "fs/nodes/node.h"

struct description {
	struct node node; /* with its generation */
	struct stat status;
	bool dated, flawed;		     /* as in struct facts */
	double name_seconds, status_seconds; /* for which each may be trusted */
};

struct node root_of(struct room *room);

int call_look_up(const struct node *directory, const char *name, const struct caller *caller,
		 struct description *found);
int call_stat(const struct node *node, const struct caller *caller, struct description *found);

/* Sets attributes, of which only the size is kept. `size` may be NULL. */
int call_change(const struct node *node, const uint64_t *size, const struct caller *caller,
		struct description *found);

/* `wanted` is as for access(2). */
int call_access(const struct node *node, int wanted, const struct caller *caller);
int call_read_link(const struct node *node, const struct caller *caller, struct buffer *target);

/* The space is that of the images; what is free, that of the disk under a reel with its ring. */
void call_statfs(const struct node *node, const struct caller *caller, struct statvfs *space);

struct listed {
	const char *name;
	size_t next;  /* the index from which the listing goes on */
	bool in_full; /* if not, the description has only the node, its inode number and its mode */
	struct description description;
};

enum { DOT_ENTRIES = 2 };

struct list_request {
	size_t from;  /* "." and ".." are 0 and 1 */
	bool in_full; /* describe the entries that are cheap to describe */

	/* False ends the listing. It runs in the directory's turn, so it may make no call. */
	bool (*take)(void *context, const struct listed *entry);
	void *context;
};

int call_list(const struct node *directory, const struct caller *caller,
	      const struct list_request *listing);

/* If one of these two succeeds, call_release() must follow. `flags` are as for open(2). */
int call_open(struct handle *handle, const struct node *node, int flags,
	      const struct caller *caller);
int call_create(struct handle *handle, const struct node *directory, const char *name,
		const struct caller *caller, struct description *made);

/* The bytes are valid until the next call on the handle. */
int call_read(struct handle *handle, uint64_t offset, size_t size, const struct caller *caller,
	      struct bytes *out);

/* Sets `bytes->size` to the count that was taken. */
int call_write(struct handle *handle, uint64_t offset, struct bytes *bytes,
	       const struct caller *caller);

/* An ioctl. `argument` has the size that the command says, and is read or filled as it says. */
int call_control(struct handle *handle, unsigned command, void *argument,
		 const struct caller *caller);
int call_flush(struct handle *handle, const struct caller *caller);
void call_release(struct handle *handle);

#endif
