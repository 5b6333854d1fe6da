#include "fs/room/room.h"

#include <bsd/string.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "engine/host/panel.h"
#include "formats/base/digest.h"
#include "formats/base/serial.h"

void room_init(struct room *room)
{
	*room = (struct room){ .started = time(NULL),
			       .owner = getuid(),
			       .longest_whole_read = SIZE_MAX,
			       .longest_whole_write = SIZE_MAX,
			       .appearance = { .user = getuid(), .group = getgid() } };
	pthread_mutex_init(&room->lock, NULL);
}

void room_free(struct room *room)
{
	for (unsigned i = 0; i < room->machine_count; i++)
		for (unsigned j = 0; j < MAX_UNITS; j++)
			shelf_clear(&room->stations[i]->berths[j].shelf);
	while (room->machine_count > 0) {
		struct station *station = room->stations[--room->machine_count];

		machine_free(station->machine);
		free(station);
	}
	free(room->mount_point);
	pthread_mutex_destroy(&room->lock);
}

struct machine *room_find(const struct room *room, const char *name)
{
	for (unsigned i = 0; i < room->machine_count; i++)
		if (strcmp(room->stations[i]->machine->name, name) == 0)
			return room->stations[i]->machine;
	return NULL;
}

struct machine *room_add(struct room *room, const struct controller *type, const char *name,
			 struct error *error)
{
	char chosen[sizeof(room->stations[0]->machine->name)];

	if (room->machine_count == MAX_MACHINES) {
		error_set(error, ENOSPC, "over the limit of %d controllers in one mount",
			  MAX_MACHINES);
		return NULL;
	}
	strlcpy(chosen, name ? name : type->name, sizeof(chosen));
	for (unsigned number = 2; room_find(room, chosen); number++)
		snprintf(chosen, sizeof(chosen), "%s-%u", type->name, number);

	struct station *station = calloc(1, sizeof(*station));
	struct machine *machine = station ? machine_create(type, chosen) : NULL;

	if (!machine) {
		free(station);
		error_set(error, ENOMEM, "out of memory");
		return NULL;
	}
	machine->configuring = true;
	machine->number = room->machine_count;
	station->machine = machine;
	station->active = room->started;
	room->stations[room->machine_count++] = station;
	return machine;
}

void room_open(struct room *room)
{
	for (struct unit *unit = room_next_unit(room, NULL); unit;
	     unit = room_next_unit(room, unit)) {
		unit->machine->configuring = false;
		room_berth(room, unit)->dated_epoch = unit->transport.reel ? unit->epoch : 0;
	}
}

struct unit *room_next_unit(const struct room *room, const struct unit *after)
{
	if (after && after->index + 1 < after->machine->unit_count)
		return &after->machine->units[after->index + 1];

	const unsigned next = after ? after->machine->number + 1 : 0;

	return next < room->machine_count ? room->stations[next]->machine->units : NULL;
}

struct notice room_notice(struct room *room, const struct unit *unit)
{
	pthread_mutex_lock(&room->lock);

	const struct notice notice = room_berth(room, unit)->notice;

	pthread_mutex_unlock(&room->lock);
	return notice;
}

static struct unit *find_name(const struct room *room, const char *name)
{
	struct unit *unit = room_next_unit(room, NULL);

	while (unit && strcmp(room_berth(room, unit)->notice.name, name) != 0)
		unit = room_next_unit(room, unit);
	return unit;
}

struct unit *room_unit_named(struct room *room, const char *name)
{
	pthread_mutex_lock(&room->lock);

	struct unit *unit = find_name(room, name);

	pthread_mutex_unlock(&room->lock);
	return unit;
}

bool room_covers(const struct room *room, const char *resolved_path)
{
	const size_t length = room->mount_point ? strlen(room->mount_point) : 0;

	return length && strncmp(resolved_path, room->mount_point, length) == 0 &&
	       (resolved_path[length] == '/' || !resolved_path[length]);
}

static void describe_reel(struct notice *notice, struct reel *reel)
{
	const struct volume *volume = catalog_volume(&reel->catalog);

	notice->size = reel->image->source.size;
	notice->ringed = reel->settings.ring;
	for (size_t i = 0; i < volume->dataset_count; i++)
		notice->in_a_set |=
			volume->datasets[i].continues || volume->datasets[i].section > 1;
	if (volume->dataset_count > 0) {
		notice->first = volume->datasets[0];
		notice->last = volume->datasets[volume->dataset_count - 1];
	}
}

void room_post_notice(struct room *room, struct unit *unit)
{
	struct notice *posted = &room_berth(room, unit)->notice;
	struct reel *reel = unit->transport.reel;
	struct notice notice = { 0 };

	if (reel) {
		strlcpy(notice.name, reel->name, sizeof(notice.name));
		notice.loaded = posted->loaded;
		describe_reel(&notice, reel);
	}
	pthread_mutex_lock(&room->lock);
	*posted = notice;
	room->stations[unit->machine->number]->changed = time(NULL);
	pthread_mutex_unlock(&room->lock);
}

void room_forget(struct room *room, struct unit *unit)
{
	shelf_clear(&room_berth(room, unit)->shelf);
	room_post_notice(room, unit);
}

static void take_name(struct room *room, struct unit *unit)
{
	struct notice *notice = &room_berth(room, unit)->notice;
	struct reel *reel = unit->transport.reel;
	char base[sizeof(reel->name) - 16];

	strlcpy(base, reel->name, sizeof(base));
	pthread_mutex_lock(&room->lock);
	notice->name[0] = '\0';
	for (unsigned number = 2; find_name(room, reel->name); number++)
		snprintf(reel->name, sizeof(reel->name), "%s-%u", base, number);
	strlcpy(notice->name, reel->name, sizeof(notice->name));
	notice->loaded = serial_next();
	room_berth(room, unit)->name_digest = digest_of_text(reel->name);
	pthread_mutex_unlock(&room->lock);
}

static bool tracks_agree(const struct unit *unit, const struct reel *reel, struct error *error)
{
	const struct machine *machine = unit->machine;
	const unsigned tracks = reel->image->tracks;
	char place[64];

	if (tracks == unit->transport.tracks)
		return true;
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
	struct berth *berth = room_berth(room, unit);

	if (!tracks_agree(unit, reel, error) || !unit_load(unit, reel, settings, error)) {
		reel_close(reel);
		return false;
	}
	if (!berth->dated_epoch)
		berth->dated_epoch = unit->epoch;
	take_name(room, unit);
	room_forget(room, unit);
	return true;
}

static struct timespec later(struct timespec one, struct timespec other)
{
	return one.tv_sec > other.tv_sec ||
			       (one.tv_sec == other.tv_sec && one.tv_nsec > other.tv_nsec)
		       ? one
		       : other;
}

struct timespec berth_time(struct berth *berth, const struct unit *unit)
{
	const struct reel *reel = unit->transport.reel;
	const struct timespec of_image = { .tv_sec = reel ? reel->image->source.modified : 0 };

	if (berth->dated_epoch && berth->dated_epoch != unit->epoch) {
		const time_t least = MAX(berth->latest_shown.tv_sec, of_image.tv_sec) + 1;

		clock_gettime(CLOCK_REALTIME, &berth->changed);
		berth->changed.tv_sec = MAX(berth->changed.tv_sec, least);
		berth->dated_epoch = unit->epoch;
	}
	berth->latest_shown = later(berth->changed, of_image);
	return berth->latest_shown;
}
