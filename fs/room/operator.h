/* Carrying out a line written to a panel. */
#ifndef FS_ROOM_OPERATOR_H
#define FS_ROOM_OPERATOR_H

#include "fs/nodes/node.h"

/* Returns an errno, and leaves the cause in the controller's status. It lets go of the lock. */
int operator_run(const struct node *panel, const struct caller *caller, const struct line *line);

/* Whether a resolved path lies at or under the mount point. */
bool room_covers(const struct room *room, const char *resolved);

#endif
