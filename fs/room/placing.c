#include "fs/room/placing.h"

#include <syslog.h>

#include "formats/image/collection.h"
#include "fs/room/log.h"

static struct unit *free_unit(const struct room *room, const struct controller *type,
			      unsigned tracks)
{
	for (struct unit *unit = room_next_unit(room, NULL); unit;
	     unit = room_next_unit(room, unit))
		if ((!type || unit->machine->type == type) && !unit->absent &&
		    !unit->transport.reel && unit->transport.tracks == tracks)
			return unit;
	return NULL;
}

struct placing {
	struct room *room;
	const struct controller *wanted;
};

static bool place(void *context, struct image *image, const char *path, struct error *error)
{
	struct room *room = ((const struct placing *)context)->room;
	const struct controller *wanted = ((const struct placing *)context)->wanted;
	struct reel *reel = reel_adopt(image, path, &room->defaults, NULL, error);

	if (!reel)
		return false;

	const unsigned tracks = reel->image->tracks;
	const struct controller *type = wanted ? wanted : controller_for_tracks(tracks);
	struct unit *unit = free_unit(room, type, tracks);

	if (!unit && !wanted && !room_find(room, type->name))
		unit = free_unit(room, NULL, tracks);
	if (!unit) {
		struct machine *machine = room_add(room, type, NULL, error);

		if (!machine) {
			reel_close(reel);
			return FAIL_IN(error, "%s", path);
		}
		/* If even a new controller has no such unit, loading on its first says why. */
		unit = free_unit(room, type, tracks);
		unit = unit ? unit : &machine->units[0];
	}
	return room_mount(room, unit, reel, &room->defaults, error);
}

static void warn(void *context, const char *path, const char *text)
{
	(void)context;
	log_message(LOG_WARNING, "%s: %s", path, text);
}

bool room_place_all(struct room *room, const char *const *paths, size_t count,
		    const struct controller *wanted, struct error *error)
{
	const unsigned likely_tracks = wanted && wanted != controller_for_tracks(9) ? 7 : 0;
	struct image_options options = reel_image_options(&room->defaults, likely_tracks);
	const struct collector collector = { place, warn, &(struct placing){ room, wanted } };

	options.progress = log_progress;
	return collection_open(paths, count, &options, &collector, error);
}
