/* unitNN/tape. */
#ifndef FS_NODES_TAPE_H
#define FS_NODES_TAPE_H

#include "fs/nodes/node.h"

/* At unmount: ends every file that is still being written, as if it had been closed. */
void tapes_finish_all(struct room *room);

#endif
