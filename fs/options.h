/* The command line. */
#ifndef FS_OPTIONS_H
#define FS_OPTIONS_H

#include "fs/room/room.h"

struct options {
	bool help, version, foreground;
	struct settings settings;
	const struct controller *controller; /* NULL to go by the tracks */
	char *config;
	struct appearance appearance;
	struct buffer for_fuse; /* with commas between them */
	unsigned max_read;
	char **paths; /* the images, then the mount point */
	size_t path_count;
};

/* The caller frees the options even if this fails. */
bool options_parse(struct options *options, int count, char **arguments, struct error *error);
void options_free(struct options *options);
void options_print_help(void);

#endif
