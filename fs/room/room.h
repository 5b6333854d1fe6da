/*
 * The machine room: every controller of a mount.
 *
 * One lock guards all of it, so there is no order of locks to get wrong. Whatever may take long
 * or touch the mount itself (opening an image, sleeping) is done without it.
 */
#ifndef FS_ROOM_ROOM_H
#define FS_ROOM_ROOM_H

#include <pthread.h>
#include <stdatomic.h>
#include <sys/types.h>

#include "engine/machine/machine.h"
#include "engine/registry.h"

enum { MAX_MACHINES = 512, VIEW_BUCKETS = 1024, KEPT_REPORTS = 16 };

/* A report that is costly to make, kept while what it describes stays the same. */
struct kept_report {
	uint64_t node;
	uint32_t stamps[4];
	struct buffer text;
};

struct room {
	pthread_mutex_t lock;
	atomic_uint waiting; /* for the lock */
	struct machine *machines[MAX_MACHINES];
	unsigned machine_count;
	struct settings defaults;
	uint32_t revision; /* changes whenever a reel is mounted or removed */

	char *mount_point;
	atomic_bool direct_mmap; /* files that bypass the page cache can still be mapped */
	uid_t owner;
	gid_t group;
	time_t started;
	uint64_t leased_until_ns; /* the kernel may trust names and sizes until then */

	struct fetcher fetcher; /* for looking at images without moving tape */
	struct view *views[VIEW_BUCKETS];
	struct kept_report reports[KEPT_REPORTS];
	unsigned next_report;
	struct handle *appenders;
	uint32_t append_serial;
};

void room_init(struct room *room);
void room_free(struct room *room);

void room_lock(struct room *room);
void room_unlock(struct room *room);

/* Lets others in. Anything may have changed afterwards. */
void room_yield(struct room *room);

/* Adds a controller. With `name` NULL it is named for its type, with a number if need be. */
struct machine *room_add(struct room *room, const struct controller *type, const char *name,
			 struct error *error);
struct machine *room_find(const struct room *room, const char *name);

/* Steps through every unit that is installed, starting from NULL. */
struct unit *room_next_unit(const struct room *room, const struct unit *after);

/* Mounts a reel under a name of its own in reels/. The reel is closed if that fails. */
bool room_mount(struct room *room, struct unit *unit, struct reel *reel,
		const struct settings *settings, struct error *error);

/*
 * Opens an image and mounts it on the first free unit that suits it, on a controller of type
 * `wanted` if that is not NULL. Controllers are added as they are needed.
 */
bool room_place(struct room *room, const char *path, const struct controller *wanted,
		struct error *error);

/* Ends the setting up. */
void room_open(struct room *room);

#endif
