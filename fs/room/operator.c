#include "fs/room/operator.h"

#include <bsd/string.h>
#include <errno.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "engine/host/append.h"
#include "engine/host/panel.h"
#include "formats/image/convert.h"
#include "fs/room/request.h"
#include "fs/views/view.h"

bool room_covers(const struct room *room, const char *resolved)
{
	const size_t length = room->mount_point ? strlen(room->mount_point) : 0;

	return length && strncmp(resolved, room->mount_point, length) == 0 &&
	       (resolved[length] == '/' || !resolved[length]);
}

/*
 * Resolves the folder of a path, and refuses a file of this mount, by whatever way it is reached.
 * It may call into the mount, so the room must not be locked.
 */
static bool resolve(const struct room *room, char path[PATH_MAX], struct error *error)
{
	char copy[PATH_MAX];
	char folder[PATH_MAX];
	char whole[PATH_MAX];
	struct stat mount;
	struct stat status;

	strlcpy(copy, path, sizeof(copy));
	if (!realpath(dirname(copy), folder))
		return FAIL_ERRNO(error, path);
	strlcpy(copy, path, sizeof(copy));
	if (!path_from(path, strcmp(folder, "/") == 0 ? "" : folder, basename(copy), error))
		return false;

	const char *target = realpath(path, whole) ? whole : folder;

	if (room_covers(room, target) ||
	    (room->mount_point && stat(room->mount_point, &mount) == 0 &&
	     stat(target, &status) == 0 && status.st_dev == mount.st_dev))
		return FAIL(error, EINVAL, "%s is inside this mount; copy it out first", path);
	return true;
}

/* Settings from the command line hold for later reels too, but not those that can do harm. */
static struct settings settings_for_new_reel(const struct room *room, const struct request *request)
{
	struct settings settings = room->defaults;

	settings.ring = request->verb == VERB_NEW;
	settings.container = NULL;
	settings.tracks = 0;
	changes_apply(&request->changes, &settings);
	return settings;
}

static struct reel *create_reel(const struct request *request, const struct settings *settings,
				unsigned tracks, struct error *error)
{
	const char *standard = request->label_standard;
	const bool ansi = standard && strcmp(standard, "ansi") == 0;
	struct new_labels labels = { 0 };

	if ((settings->tracks && settings->tracks != tracks) || (ansi && tracks == 7)) {
		error_set(error, EINVAL, "%s, and this unit has %u",
			  ansi ? "ANSI labels need nine tracks"
			       : "a new reel has its unit's tracks",
			  tracks);
		return NULL;
	}
	if (standard && !(labels.code = code_find(ansi		? "ascii"
						  : tracks == 7 ? "ibm-bcd"
								: "ebcdic",
						  error)))
		return NULL;
	strlcpy(labels.serial, request->serial, sizeof(labels.serial));
	return reel_create(request->path, settings, tracks, &labels, error);
}

static bool load(struct room *room, struct unit *unit, struct request *request,
		 const struct settings *settings, struct error *error)
{
	const unsigned tracks = unit->transport.tracks;
	struct reel *reel = NULL;

	if (unit->absent)
		return FAIL(error, ENODEV, "this unit is not installed; set its model first");
	/* What is being appended may be to the very image that is about to be indexed. */
	append_settle(unit);
	room_unlock(room);
	if (resolve(room, request->path, error))
		reel = request->verb == VERB_NEW
			       ? create_reel(request, settings, tracks, error)
			       : reel_open(request->path, settings, tracks, NULL, error);
	room_lock(room);
	if (!reel)
		return false;
	if (room_mount(room, unit, reel, settings, error))
		return true;
	if (request->verb == VERB_NEW)
		unlink(request->path);
	return false;
}

static bool set(struct room *room, struct unit *unit, struct request *request, struct error *error)
{
	const struct reel *reel = unit->transport.reel;
	struct settings settings = reel ? reel->settings : room->defaults;

	changes_apply(&request->changes, &settings);
	if (request->changes.key_count == 0)
		return true;
	if (!reel || !settings_need_new_index(&reel->settings, &settings))
		return unit_configure(unit, &settings, error);

	char name[sizeof(reel->name)];

	strlcpy(name, reel->name, sizeof(name));
	strlcpy(request->path, reel->image->source.path, sizeof(request->path));
	if (!load(room, unit, request, &settings, error))
		return false;
	strlcpy(unit->transport.reel->name, name, sizeof(name));
	return true;
}

struct copying {
	struct room *room;
	const struct unit *unit;
	uint32_t load_count;
	uint64_t revision;
};

static bool let_others_in(void *context, struct error *error)
{
	const struct copying *copying = context;

	room_yield(copying->room);
	return (copying->unit->load_count == copying->load_count &&
		copying->unit->transport.reel->image->revision == copying->revision) ||
	       FAIL(error, EBUSY, "the reel was changed while it was being copied");
}

static bool copy(struct room *room, struct unit *unit, struct request *request, struct error *error)
{
	struct buffer losses = { 0 };

	room_unlock(room);

	bool ok = resolve(room, request->path, error);

	room_lock(room);
	if (!ok || !unit_has_reel(unit, error))
		return false;

	struct reel *reel = unit->transport.reel;
	struct copying copying = { room, unit, unit->load_count, reel->image->revision };
	const struct conversion how = { request->changes.settings.container, request->lossy,
					let_others_in, &copying };

	ok = image_convert(reel->image, request->path, &how, &losses, error) ||
	     FAIL_IN(error, "%s", request->path);
	if (ok && losses.size) {
		error_set(error, 0, "%s cannot hold, and so lacks: %s", request->path,
			  buffer_text(&losses));
		reel_note(reel, NO_ENTRY, "copy", error->text);
	}
	buffer_free(&losses);
	return ok;
}

static bool carry_out(struct room *room, struct unit *unit, struct request *request,
		      struct error *error)
{
	const struct settings fresh = settings_for_new_reel(room, request);

	switch (request->verb) {
	case VERB_LOAD:
	case VERB_NEW:
		return load(room, unit, request, &fresh, error);
	case VERB_UNLOAD:
		room->revision++;
		return unit_unload(unit, error);
	case VERB_SET:
		return set(room, unit, request, error);
	case VERB_DEFECT:
		return unit_change_defects(unit, &request->command, error);
	case VERB_COPY:
		return copy(room, unit, request, error);
	default:
		return true;
	}
}

static const char *folder_of(const struct caller *caller, char folder[PATH_MAX])
{
	char link[40];

	snprintf(link, sizeof(link), "/proc/%d/cwd", (int)caller->pid);

	const ssize_t length = readlink(link, folder, PATH_MAX - 1);

	if (length < 0)
		return NULL;
	folder[length] = '\0';
	return folder;
}

int operator_run(const struct node *panel, const struct caller *caller, const struct line *line)
{
	struct room *room = panel->room;
	struct unit *unit = panel->unit;
	struct machine *machine = unit->machine;
	char folder[PATH_MAX];
	struct request request;
	struct error error;

	room_unlock(room);

	bool ok = request_parse(&request, machine->type, line, folder_of(caller, folder), &error);

	room_lock(room);
	if (ok && request.verb == VERB_NONE)
		return 0;
	clock_follow_wall(machine);
	machine->complaint->code = 0;
	ok = ok && carry_out(room, unit, &request, &error) &&
	     changes_set_switches(&request.changes, unit, &error);
	if (machine->clock.mode == CLOCK_AUTO)
		clock_settle(machine);
	views_forget_stale(room, false);
	if (ok)
		return 0;
	*machine->complaint = error;
	if (line->number > 1)
		error_prefix(machine->complaint, "line %" PRIu64, line->number);
	return request.command.lenient && error.code != EINVAL ? 0 : error.code;
}
