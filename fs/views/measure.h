/* Finding a view's size and bookmarks without moving tape. */
#ifndef FS_VIEWS_MEASURE_H
#define FS_VIEWS_MEASURE_H

#include "fs/views/view.h"

/* It lets go of the lock now and then. Returns an errno: ESTALE if the reel changed meanwhile. */
int view_measure(struct room *room, struct view *view);

#endif
