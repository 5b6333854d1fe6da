#include "engine/registry.h"

#include <errno.h>
#include <strings.h>

#include "engine/mts500/mts500.h"
#include "engine/univac1105/univac1105.h"
#include "engine/univac1107/univac1107.h"
#include "engine/univac1240/univac1240.h"

static const struct controller *const controllers[] = {
	&mts500_controller,
	&univac1105_controller,
	&univac1107_controller,
	&univac1240_controller,
};

const struct controller *controller_at(size_t index)
{
	return index < COUNT(controllers) ? controllers[index] : NULL;
}

const struct controller *controller_named(const char *name, struct error *error)
{
	struct buffer names = { 0 };

	for (size_t i = 0; i < COUNT(controllers); i++)
		if (strcasecmp(name, controllers[i]->name) == 0)
			return controllers[i];
	for (size_t i = 0; i < COUNT(controllers); i++)
		buffer_printf(&names, "%s%s", i ? ", " : "", controllers[i]->name);
	error_set(error, EINVAL, "no controller is named '%s'; there are %s", name,
		  buffer_text(&names));
	buffer_free(&names);
	return NULL;
}

const struct controller *controller_for_tracks(unsigned tracks)
{
	return tracks == 9 ? &mts500_controller : &univac1240_controller;
}
