/*
 * The machine room: every controller of a mount, and what is known about each unit.
 *
 * Controllers are added only while the room is being set up. After that, whoever wants a unit
 * takes a turn at it (turn.h).
 */
#ifndef FS_ROOM_ROOM_H
#define FS_ROOM_ROOM_H

#include <pthread.h>
#include <stdatomic.h>
#include <sys/types.h>

#include "engine/host/device.h"
#include "engine/registry.h"
#include "fs/views/shelf.h"

enum { MAX_MACHINES = 512 };

/* What may be known of a unit's reel without waiting for the unit. */
struct notice {
	char name[sizeof(((struct reel *)0)->name)]; /* in reels/; empty if there is no reel */
	uint64_t loaded;			     /* a serial */
	uint64_t size;				     /* of the image */
	bool ringed;
	bool in_a_set;		    /* some data set has a part on another reel */
	struct dataset first, last; /* zeros if there are none */
};

/* What the room keeps for a unit. */
struct berth {
	struct notice notice; /* changed under the room's lock, in a turn at the unit */
	atomic_uint_fast64_t name_digest;

	/* The rest belongs to whoever has the turn. */
	struct shelf shelf;
	uint64_t set_digest, set_serial; /* see sets.c */
	uint64_t dated_epoch;		 /* see berth_time() */
	struct timespec changed, latest_shown;
	struct device device;
	struct appender *appenders;
	size_t append_serial;
	pid_t displacer; /* who is about to write a data set whose short name is taken */
	struct receipt {
		pid_t maker;
		size_t serial;
		uint64_t size;
	} receipt; /* for the latest append */
};

/* What the room keeps for a controller. */
struct station {
	struct machine *machine;
	uint32_t taken;		 /* a bit for each unit that is in somebody's turn */
	_Atomic(time_t) active;	 /* when its nodes were last written, or its tapes read */
	_Atomic(time_t) changed; /* when a notice was last posted */
	struct berth berths[MAX_UNITS];
};

struct room {
	struct station *stations[MAX_MACHINES];
	unsigned machine_count;
	struct settings defaults;
	bool configured; /* by a file */

	pthread_mutex_t lock; /* for the notices and for taking turns; never held for long */
	struct turn *waiting;

	char *mount_point;
	atomic_bool direct_mmap; /* files that bypass the page cache can still be mapped */
	atomic_size_t longest_whole_read, longest_whole_write; /* that are surely not split */
	atomic_uint_fast64_t leased_until_ns; /* the kernel may trust names and sizes until then */
	time_t started;
	uid_t owner; /* who mounted, and so may write */
	struct appearance {
		uid_t user;
		gid_t group;
		mode_t mask;
	} appearance;
};

void room_init(struct room *room);
void room_free(struct room *room);

/* Adds a controller. With `name` NULL it is named for its type, with a number if need be. */
struct machine *room_add(struct room *room, const struct controller *type, const char *name,
			 struct error *error);
struct machine *room_find(const struct room *room, const char *name);

/* Ends the setting up. */
void room_open(struct room *room);

/* Steps through every unit, installed or not, starting from NULL. */
struct unit *room_next_unit(const struct room *room, const struct unit *after);

static inline struct berth *room_berth(const struct room *room, const struct unit *unit)
{
	return &room->stations[unit->machine->number]->berths[unit->index];
}

/* These three need no turn. */
struct notice room_notice(struct room *room, const struct unit *unit);
struct unit *room_unit_named(struct room *room, const char *name);
bool room_covers(const struct room *room, const char *resolved_path);

/* Mounts a reel under a name of its own in reels/. The reel is closed if that fails. */
bool room_mount(struct room *room, struct unit *unit, struct reel *reel,
		const struct settings *settings, struct error *error);

/* Drops what was kept, and posts a notice. Call it in the turn that changed the unit's epoch. */
void room_forget(struct room *room, struct unit *unit);

/* Brings the unit's notice up to date with its reel. */
void room_post_notice(struct room *room, struct unit *unit);

/*
 * When what a unit serves last changed: its image's time, or a later one if a setting or another
 * reel has changed it since. Each change moves it by a second at least, or rsync would miss it.
 */
struct timespec berth_time(struct berth *berth, const struct unit *unit);

#endif
