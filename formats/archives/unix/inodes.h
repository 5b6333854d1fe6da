/*
 * The names of the inodes of a dump. They are only in its directories, which come before all else.
 *
 * An inode that no directory names is called by its number, as "inode-1234". So is a directory
 * whose parent is not in the dump, and what it holds keeps its names.
 */
#ifndef FORMATS_ARCHIVES_UNIX_INODES_H
#define FORMATS_ARCHIVES_UNIX_INODES_H

#include "formats/archives/unix/unix.h"

/* Set the first two fields, and zero the rest. */
struct inodes {
	struct listing *listing;
	bool big_endian;

	struct dumped_directory *directories;
	size_t directory_count, directory_capacity;
	struct dumped_name *names; /* by number, once they are settled */
	size_t name_count, name_capacity;
	struct buffer texts, path;
	bool settled;
};

/* The inode's data is `listing->data`, which the caller then empties. `facts` needs no path. */
void inodes_add_directory(struct inodes *inodes, uint32_t number, struct member_facts facts);
void inodes_add_file(struct inodes *inodes, uint32_t number, struct member_facts facts);
void inodes_add_link(struct inodes *inodes, uint32_t number, struct member_facts facts);

/* Ends one dump, and leaves `inodes` ready for another. */
void inodes_finish(struct inodes *inodes);

#endif
