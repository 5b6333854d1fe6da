/*
 * Serving requests, on as few threads as will keep nobody waiting.
 *
 * Most requests take less time than waking another thread does, so the thread that has answered
 * one listens for the next. A watch looks in every millisecond while there is work, and calls in
 * one more thread if a request is waiting and nobody is listening.
 */
#ifndef FS_FUSE_LOOP_H
#define FS_FUSE_LOOP_H

#include <fuse_lowlevel.h>

/* Returns 0 or an errno, once the session has ended and no request is in hand. */
int loop_serve(struct fuse_session *session);

#endif
