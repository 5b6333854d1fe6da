/* Choosing the container of a file by its content. */
#ifndef FORMATS_CONTAINERS_RECOGNISE_H
#define FORMATS_CONTAINERS_RECOGNISE_H

#include "formats/containers/container.h"

/*
 * Returns the container, or NULL with the reason, and leaves its dialect in the probe. If `chosen`
 * is not NULL, only the dialect is looked for.
 */
const struct container *container_recognise(struct probe *probe, const struct container *chosen,
					    struct error *error);

#endif
