/* The tree by its paths, for the commands that need no mount. Each function returns an errno. */
#ifndef FS_PATHS_H
#define FS_PATHS_H

#include "fs/nodes/calls.h"

/* The user who ran the command. */
struct caller own_caller(void);

/* `top` is "contents" or "originals". */
int find_reel_directory(struct room *room, const char *top, const struct unit *unit,
			struct description *found);

/* Appends the whole of a report in a unit's directory. */
int read_unit_report(struct room *room, struct unit *unit, const struct node_type *type,
		     struct buffer *out);

/* `found` is NULL if the entry cannot be described, and `code` then says why. */
typedef void entry_function(void *context, const char *name, const struct description *found,
			    int code);

/* Calls `take` for each entry of a directory. It runs in no turn, so it may make calls. */
int each_entry(const struct node *directory, entry_function *take, void *context);

#endif
