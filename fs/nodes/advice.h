/* The end of a summary: what is wrong with a reel, and what to try. */
#ifndef FS_NODES_ADVICE_H
#define FS_NODES_ADVICE_H

#include "formats/base/buffer.h"

/* `errors` is the text of that node, which this cuts up. `suggestion` may be NULL. */
void put_advice(struct buffer *out, char *errors, const char *suggestion);

#endif
