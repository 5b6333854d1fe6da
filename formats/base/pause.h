/* How a long job lets others in, and learns that it is no longer wanted. */
#ifndef FORMATS_BASE_PAUSE_H
#define FORMATS_BASE_PAUSE_H

#include <stddef.h>

#include "formats/base/error.h"

struct pause {
	/* Fails if the job was interrupted, or if what it works on has changed or gone. */
	bool (*take)(void *context, struct error *error);
	void *context;
};

/*
 * Call it after each block or so; it is cheap. `pause` may be NULL. After a failure the image may
 * no longer exist, so the job must end without touching it.
 */
static inline bool pause_take(const struct pause *pause, struct error *error)
{
	return !pause || pause->take(pause->context, error);
}

#endif
