/* The command line. */
#ifndef FS_OPTIONS_H
#define FS_OPTIONS_H

#include "fs/room/room.h"

enum task { TASK_MOUNT, TASK_LIST, TASK_EXTRACT };

struct options {
	enum task task;
	bool help, version, foreground, originals;
	struct settings settings;
	const struct controller *controller; /* NULL to go by the tracks */
	char *config;
	struct appearance appearance;
	struct buffer for_fuse; /* with commas between them */
	unsigned max_read;
	char **paths; /* the images come first */
	size_t image_count;
	const char *directory; /* to mount on, or to extract into */
};

/* The caller frees the options even if this fails. */
bool options_parse(struct options *options, int count, char **arguments, struct error *error);
void options_free(struct options *options);
void options_print_help(void);

#endif
