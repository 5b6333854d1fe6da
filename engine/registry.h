/* Every kind of controller. */
#ifndef ENGINE_REGISTRY_H
#define ENGINE_REGISTRY_H

#include "engine/machine/controller.h"

/* NULL past the last. */
const struct controller *controller_at(size_t index);
const struct controller *controller_named(const char *name, struct error *error);

/* Where a reel goes when nobody says. */
const struct controller *controller_for_tracks(unsigned tracks);

#endif
