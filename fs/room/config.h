/* The configuration file, which describes a machine room. See docs/configuration.md. */
#ifndef FS_ROOM_CONFIG_H
#define FS_ROOM_CONFIG_H

#include "fs/room/room.h"

/* Builds the room that a file describes. Errors begin with FILE:LINE. */
bool config_load(struct room *room, const char *path, struct error *error);

/* The same for text that is already read. With `open_images` false, no image is touched. */
bool config_parse(struct room *room, struct line_reader *text, const char *name, const char *folder,
		  bool open_images, struct error *error);

#endif
