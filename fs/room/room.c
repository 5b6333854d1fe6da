#include "fs/room/room.h"

#include <bsd/string.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

#include "engine/host/panel.h"
#include "fs/room/log.h"
#include "fs/views/view.h"

void room_init(struct room *room)
{
	*room = (struct room){ .owner = getuid(), .group = getgid(), .started = time(NULL) };
	pthread_mutex_init(&room->lock, NULL);
}

void room_free(struct room *room)
{
	views_forget_stale(room, true);
	for (size_t i = 0; i < KEPT_REPORTS; i++)
		buffer_free(&room->reports[i].text);
	while (room->machine_count > 0)
		machine_free(room->machines[--room->machine_count]);
	fetcher_free(&room->fetcher);
	free(room->mount_point);
	pthread_mutex_destroy(&room->lock);
}

void room_lock(struct room *room)
{
	room->waiting++;
	pthread_mutex_lock(&room->lock);
	room->waiting--;
}

void room_unlock(struct room *room)
{
	pthread_mutex_unlock(&room->lock);
}

void room_yield(struct room *room)
{
	if (room->waiting == 0)
		return;
	room_unlock(room);
	/* A mutex is not fair: without a pause, this thread would simply take it back. */
	nanosleep(&(struct timespec){ .tv_nsec = 100000 }, NULL);
	room_lock(room);
}

struct machine *room_find(const struct room *room, const char *name)
{
	for (unsigned i = 0; i < room->machine_count; i++)
		if (strcmp(room->machines[i]->name, name) == 0)
			return room->machines[i];
	return NULL;
}

struct machine *room_add(struct room *room, const struct controller *type, const char *name,
			 struct error *error)
{
	char chosen[sizeof(room->machines[0]->name)];

	if (room->machine_count == MAX_MACHINES) {
		error_set(error, ENOSPC, "over the limit of %d controllers in one mount",
			  MAX_MACHINES);
		return NULL;
	}
	strlcpy(chosen, name ? name : type->name, sizeof(chosen));
	for (unsigned number = 2; room_find(room, chosen); number++)
		snprintf(chosen, sizeof(chosen), "%s-%u", type->name, number);

	struct machine *machine = machine_create(type, chosen);

	if (!machine) {
		error_set(error, ENOMEM, "out of memory");
		return NULL;
	}
	machine->configuring = true;
	machine->number = room->machine_count;
	room->machines[room->machine_count++] = machine;
	return machine;
}

struct unit *room_next_unit(const struct room *room, const struct unit *after)
{
	unsigned index = after ? after->index + 1 : 0;

	for (unsigned i = after ? after->machine->number : 0; i < room->machine_count;
	     i++, index = 0)
		for (; index < room->machines[i]->unit_count; index++)
			if (!room->machines[i]->units[index].absent)
				return &room->machines[i]->units[index];
	return NULL;
}

static bool name_is_taken(const struct room *room, const struct unit *except, const char *name)
{
	for (const struct unit *unit = room_next_unit(room, NULL); unit;
	     unit = room_next_unit(room, unit))
		if (unit != except && unit->transport.reel &&
		    strcmp(unit->transport.reel->name, name) == 0)
			return true;
	return false;
}

static void warn_of_damage(const struct reel *reel)
{
	const struct image *image = reel->image;
	size_t bad = 0;
	size_t flaws = 0;

	for (size_t entry = 0; entry < image->count; entry++)
		bad += (entry_flags(image, entry) & (ENTRY_BAD | ENTRY_MIXED)) != 0;
	for (size_t i = 0; i < image->flaw_count; i++)
		flaws += !image->flaws[i].harmless;
	if (bad)
		log_message(LOG_WARNING, "%s: %zu bad record%s; see reels/%s/errors",
			    image->source.path, bad, bad == 1 ? "" : "s", reel->name);
	else if (flaws)
		log_message(LOG_WARNING, "%s: damaged or cut off; see reels/%s/errors",
			    image->source.path, reel->name);
}

static bool refuse_tracks(const struct unit *unit, const struct reel *reel, struct error *error)
{
	const struct machine *machine = unit->machine;
	const unsigned tracks = reel->image->tracks;
	char place[64];

	snprintf(place, sizeof(place), "a %u-track unit of the %s", tracks,
		 controller_for_tracks(tracks)->name);
	for (unsigned i = machine->unit_count; i-- > 0;)
		if (!machine->units[i].absent && machine->units[i].transport.tracks == tracks)
			snprintf(place, sizeof(place), "unit%02u", i + 1);
	return FAIL(error, EINVAL,
		    "%s is a %s-track reel, and unit %u of the %s has %u tracks; put it on %s, or "
		    "override the guess with tracks=%u",
		    reel->name, tracks == 9 ? "nine" : "seven", unit->index + 1,
		    machine->type->name, unit->transport.tracks, place, unit->transport.tracks);
}

bool room_mount(struct room *room, struct unit *unit, struct reel *reel,
		const struct settings *settings, struct error *error)
{
	char base[sizeof(reel->name) - 16];

	strlcpy(base, reel->name, sizeof(base));
	for (unsigned number = 2; name_is_taken(room, unit, reel->name); number++)
		snprintf(reel->name, sizeof(reel->name), "%s-%u", base, number);
	if (reel->image->tracks != unit->transport.tracks
		    ? !refuse_tracks(unit, reel, error)
		    : !unit_load(unit, reel, settings, error)) {
		reel_close(reel);
		return false;
	}
	room->revision++;
	warn_of_damage(reel);
	return true;
}

static struct unit *free_unit(const struct room *room, const struct controller *type,
			      unsigned tracks)
{
	for (struct unit *unit = room_next_unit(room, NULL); unit;
	     unit = room_next_unit(room, unit))
		if ((!type || unit->machine->type == type) && !unit->transport.reel &&
		    unit->transport.tracks == tracks)
			return unit;
	return NULL;
}

bool room_place(struct room *room, const char *path, const struct controller *wanted,
		struct error *error)
{
	const unsigned likely_tracks = wanted && wanted != controller_for_tracks(9) ? 7 : 0;
	struct reel *reel = reel_open(path, &room->defaults, likely_tracks, log_progress, error);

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

void room_open(struct room *room)
{
	for (unsigned i = 0; i < room->machine_count; i++)
		room->machines[i]->configuring = false;
}
