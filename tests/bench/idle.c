/*
 * A FUSE daemon that does no work, as the floor for the benchmark.
 *
 *     bench-idle FILES BYTES MOUNTPOINT
 *
 * It serves that many files, from 000000.bin up, each with that many newlines.
 */
#include <fuse_lowlevel.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_ENTRY = 2, LONG_TIME = 3600 };

static off_t file_count, file_size;
static char text[1 << 20];

static struct fuse_entry_param entry_for(fuse_ino_t inode)
{
	return (struct fuse_entry_param){
		.ino = inode,
		.attr = { .st_ino = inode,
			  .st_nlink = 1,
			  .st_size = inode == FUSE_ROOT_ID ? 0 : file_size,
			  .st_mode = inode == FUSE_ROOT_ID ? S_IFDIR | 0555 : S_IFREG | 0444 },
		.attr_timeout = LONG_TIME,
		.entry_timeout = LONG_TIME,
	};
}

static void on_lookup(fuse_req_t request, fuse_ino_t parent, const char *name)
{
	const struct fuse_entry_param entry = entry_for(FIRST_ENTRY + strtoul(name, NULL, 10));

	(void)parent;
	fuse_reply_entry(request, &entry);
}

static void on_getattr(fuse_req_t request, fuse_ino_t inode, struct fuse_file_info *file)
{
	const struct fuse_entry_param entry = entry_for(inode);

	(void)file;
	fuse_reply_attr(request, &entry.attr, LONG_TIME);
}

static void on_read(fuse_req_t request, fuse_ino_t inode, size_t size, off_t offset,
		    struct fuse_file_info *file)
{
	const size_t left = offset < file_size ? (size_t)(file_size - offset) : 0;

	(void)inode;
	(void)file;
	fuse_reply_buf(request, text, size < left ? size : left);
}

static void on_readdirplus(fuse_req_t request, fuse_ino_t inode, size_t room, off_t offset,
			   struct fuse_file_info *file)
{
	char listing[32768];
	size_t size = 0;

	(void)inode;
	(void)file;
	room = room < sizeof(listing) ? room : sizeof(listing);
	for (; offset < file_count; offset++) {
		const struct fuse_entry_param entry = entry_for(FIRST_ENTRY + (fuse_ino_t)offset);
		char name[32];

		snprintf(name, sizeof(name), "%06ld.bin", (long)offset);

		const size_t needed = fuse_add_direntry_plus(request, listing + size, room - size,
							     name, &entry, offset + 1);

		if (needed > room - size)
			break;
		size += needed;
	}
	fuse_reply_buf(request, listing, size);
}

int main(int count, char **arguments)
{
	static const struct fuse_lowlevel_ops operations = {
		.lookup = on_lookup,
		.getattr = on_getattr,
		.read = on_read,
		.readdirplus = on_readdirplus,
	};
	struct fuse_args none = FUSE_ARGS_INIT(1, arguments);
	struct fuse_session *session =
		count == 4 ? fuse_session_new(&none, &operations, sizeof(operations), NULL) : NULL;

	if (!session || fuse_session_mount(session, arguments[3]) != 0 || fuse_daemonize(0) != 0)
		return EXIT_FAILURE;
	file_count = strtol(arguments[1], NULL, 10);
	file_size = strtol(arguments[2], NULL, 10);
	memset(text, '\n', sizeof(text));
	fuse_session_loop(session);
	return EXIT_SUCCESS;
}
