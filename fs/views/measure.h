/* Finding a view's size and bookmarks, by looking at the image or rehearsing the reads. */
#ifndef FS_VIEWS_MEASURE_H
#define FS_VIEWS_MEASURE_H

#include "formats/base/pause.h"
#include "fs/views/view.h"

/* It moves no tape. Returns an errno. */
int view_measure(struct view *view, struct fetcher *fetcher, const struct pause *pause);

#endif
