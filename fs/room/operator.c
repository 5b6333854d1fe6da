#include "fs/room/operator.h"

#include <bsd/string.h>
#include <errno.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "engine/host/append.h"
#include "engine/host/panel.h"
#include "formats/image/convert.h"
#include "fs/room/request.h"
#include "fs/room/warnings.h"

/*
 * Resolves the folder of a path, and refuses a file of this mount, by whatever way it is reached.
 * It may call into the mount, so no turn must be held.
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

/* A long job at the panel. While a turn is held, it is on a reel that must stay as it was. */
struct chore {
	struct turn *turn;
	const struct unit *unit;
	uint32_t load_count;
	uint64_t revision;
};

static bool pause_chore(void *context, struct error *error)
{
	const struct chore *chore = context;
	bool yielded = false;

	if (!turn_pause(chore->turn, &yielded))
		return FAIL(error, EINTR, "interrupted");
	return !yielded ||
	       (chore->unit->load_count == chore->load_count &&
		chore->unit->transport.reel->image->revision == chore->revision) ||
	       FAIL(error, EBUSY, "the reel was changed while it was being copied");
}

/* A reel that is only indexed anew keeps its name, and the settings of its files. */
static bool take_over(struct reel *reel, const struct reel *old, struct error *error)
{
	strlcpy(reel->name, old->name, sizeof(reel->name));
	for (size_t i = 0; i < old->overrides.count; i++) {
		const struct override *each = &old->overrides.items[i];

		if (!overrides_set(&reel->overrides, each->selection, each->key, &each->values,
				   error))
			return false;
	}
	return old->overrides.count == 0 || reel_cut(reel, NULL, error);
}

/* An image from a pipe or an archive can be had again only from the copy that is mounted. */
static struct reel *reopen_copy(struct turn *turn, const struct unit *unit,
				const struct settings *settings, const struct pause *pause,
				struct error *error)
{
	struct image_options options = reel_image_options(settings, unit->transport.tracks);
	char name[sizeof(unit->transport.reel->name)];
	struct source copy;

	if (!source_duplicate(&copy, &unit->transport.reel->image->source, error))
		return NULL;
	strlcpy(name, unit->transport.reel->name, sizeof(name));
	options.pause = pause;
	turn_leave(turn);

	struct reel *reel =
		reel_adopt(image_from_source(&copy, &options, error), name, settings, pause, error);

	turn_take(turn);
	return reel;
}

static struct reel *open_path(struct turn *turn, unsigned tracks, struct request *request,
			      const struct settings *settings, const struct pause *pause,
			      struct error *error)
{
	struct reel *reel = NULL;

	turn_leave(turn);
	if (resolve(turn->room, request->path, error))
		reel = request->verb == VERB_NEW
			       ? create_reel(request, settings, tracks, error)
			       : reel_open(request->path, settings, tracks, NULL, pause, error);
	turn_take(turn);
	return reel;
}

/* The old reel stays readable while the new one is opened. */
static bool load(struct turn *turn, struct unit *unit, struct request *request,
		 const struct settings *settings, struct error *error)
{
	struct chore chore = { .turn = turn };
	const struct pause pause = { pause_chore, &chore };

	if (unit->absent)
		return FAIL(error, ENODEV, "this unit is not installed; set its model first");
	/* What is being appended may be to the very image that is about to be indexed. */
	append_settle(unit);

	const struct reel *old = unit->transport.reel;
	struct reel *reel =
		request->verb == VERB_SET && old && old->image->source.detached
			? reopen_copy(turn, unit, settings, &pause, error)
			: open_path(turn, unit->transport.tracks, request, settings, &pause, error);

	if (!reel)
		return false;
	if (request->verb == VERB_SET && unit->transport.reel &&
	    !take_over(reel, unit->transport.reel, error)) {
		reel_close(reel);
		return false;
	}
	if (!room_mount(turn->room, unit, reel, settings, error)) {
		if (request->verb == VERB_NEW)
			unlink(request->path);
		return false;
	}
	warn_of_reel(turn, unit);
	return true;
}

/* The ring changes no byte that is served, so the files keep their time. */
static bool configure(struct berth *berth, struct unit *unit, const struct changes *changes,
		      const struct settings *settings, struct error *error)
{
	const bool ring_only = changes->key_count == 1 && strcasecmp(changes->keys[0], "ring") == 0;

	berth_time(berth, unit);
	if (!unit_configure(unit, settings, error))
		return false;
	if (ring_only)
		berth->dated_epoch = unit->epoch;
	return true;
}

static bool set(struct turn *turn, struct unit *unit, struct request *request, struct error *error)
{
	const struct reel *reel = unit->transport.reel;
	struct settings settings = reel ? reel->settings : turn->room->defaults;

	if (request->changes.selection.scope)
		return changes_set_files(&request->changes, unit, error);
	changes_apply(&request->changes, &settings);
	if (request->changes.key_count == 0)
		return true;
	if (!reel || !settings_need_new_index(&reel->settings, &settings))
		return configure(room_berth(turn->room, unit), unit, &request->changes, &settings,
				 error);
	if (reel->settings.ring && device_is_away(&room_berth(turn->room, unit)->device, unit))
		return FAIL(error, EBUSY,
			    "that would rewind the tape under a program that can write; give 'mt "
			    "rewind' first");
	strlcpy(request->path, reel->image->source.path, sizeof(request->path));
	return load(turn, unit, request, &settings, error);
}

static bool copy(struct turn *turn, struct unit *unit, struct request *request, struct error *error)
{
	struct buffer losses = { 0 };

	turn_leave(turn);

	bool ok = resolve(turn->room, request->path, error);

	turn_take(turn);
	if (!ok || !unit_has_reel(unit, error))
		return false;

	struct reel *reel = unit->transport.reel;
	struct chore chore = { turn, unit, unit->load_count, reel->image->revision };
	const struct conversion how = { request->changes.settings.container, request->lossy,
					.pause = { pause_chore, &chore } };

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

static bool carry_out(struct turn *turn, struct unit *unit, struct request *request,
		      struct error *error)
{
	const struct settings fresh = settings_for_new_reel(turn->room, request);

	switch (request->verb) {
	case VERB_LOAD:
	case VERB_NEW:
		return load(turn, unit, request, &fresh, error);
	case VERB_UNLOAD:
		return unit_unload(unit, error);
	case VERB_SET:
		return set(turn, unit, request, error);
	case VERB_DEFECT:
		return unit_change_defects(unit, &request->command, error);
	case VERB_COPY:
		return copy(turn, unit, request, error);
	default:
		return true;
	}
}

static bool attend_reel(struct room *room, struct unit *unit, const struct caller *caller,
			struct request *request, struct error *error)
{
	struct turn turn;

	turn_init(&turn, room, caller);
	turn_add_unit(&turn, unit);
	turn_take(&turn);

	const uint64_t epoch = unit->epoch;
	const uint32_t load_count = unit->load_count;
	const bool ok = carry_out(&turn, unit, request, error);

	/* A load has seen to all this. It and a copy let others in, whose changes are their own. */
	const bool in_place = request->verb != VERB_COPY && unit->load_count == load_count;

	if (ok && unit->epoch != epoch && (in_place || request->verb == VERB_UNLOAD)) {
		room_forget(room, unit);
		if (request->verb == VERB_SET) {
			warn_of_layouts(room, unit);
			warn_of_code_tables(unit);
		}
	}
	turn_leave(&turn);
	return ok;
}

static bool has_events(struct machine *machine)
{
	lock_take(&machine->lock);

	const bool running = machine->clock.running;

	lock_release(&machine->lock);
	return running;
}

/* Sets the switches, and lets the machine act on all that has changed. */
static bool attend_machine(struct room *room, struct unit *unit, const struct caller *caller,
			   const struct changes *changes, struct error *error)
{
	struct machine *machine = unit->machine;
	struct turn turn;

	if (changes->switch_count == 0 && !has_events(machine))
		return true;
	turn_init(&turn, room, caller);
	turn_add_machine(&turn, machine);
	turn_take(&turn);

	const bool ok = changes_set_switches(changes, unit, error);

	if (machine->clock.mode == CLOCK_AUTO)
		clock_settle(machine);
	turn_leave(&turn);
	return ok;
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

int operator_run(struct room *room, struct unit *unit, const struct caller *caller,
		 const struct line *line)
{
	struct machine *machine = unit->machine;
	char folder[PATH_MAX];
	struct request request;
	struct error error;
	const bool parsed =
		request_parse(&request, machine->type, line, folder_of(caller, folder), &error);

	if (parsed && request.verb == VERB_NONE)
		return 0;
	machine_tell(machine, NULL);
	if (parsed && attend_reel(room, unit, caller, &request, &error) &&
	    attend_machine(room, unit, caller, &request.changes, &error))
		return 0;
	if (line->number > 1)
		error_prefix(&error, "line %" PRIu64, line->number);
	machine_tell(machine, &error);
	return request.command.lenient && error.code != EINVAL && error.code != EINTR ? 0
										      : error.code;
}
