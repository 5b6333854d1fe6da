/*
 * Taking turns at the units.
 *
 * A job names the units that it needs, and gets them all at once. It holds nothing while it waits,
 * so there is no order of locks to get wrong, and it keeps nobody from any other unit. A unit in
 * a turn may be scanned or synced at leisure; only a drive takes its controller's lock.
 */
#ifndef FS_ROOM_TURN_H
#define FS_ROOM_TURN_H

#include "fs/room/room.h"

enum interruption {
	NOT_INTERRUPTED,
	INTERRUPTED, /* by a stop or a passing signal; the caller will want to go on */
	GIVEN_UP,
};

/* Who is asking, and whether they still are. */
struct caller {
	pid_t pid;
	uid_t uid;
	enum interruption (*interruption)(const struct caller *caller); /* optional */
	bool is_page_cache; /* to which a short read means the end of the file */
	void *request;
};

struct turn {
	struct room *room;
	const struct caller *caller;
	bool never_yields;

	bool held, defers;
	uint64_t paused_ns;
	pthread_cond_t *granted;
	struct turn *next;
	size_t claim_count;
	struct claim {
		unsigned machine;
		uint32_t units;
	} claims[MAX_MACHINES];
};

/* Starts with no units. Add them while the turn is not held. */
void turn_init(struct turn *turn, struct room *room, const struct caller *caller);
void turn_add_unit(struct turn *turn, const struct unit *unit);

/* With all of a machine's units comes its lock. Such a turn can have nothing else. */
void turn_add_machine(struct turn *turn, const struct machine *machine);
bool turn_has(const struct turn *turn, const struct unit *unit);

/* Steps through the turn's units, starting from NULL. */
struct unit *turn_next_unit(const struct turn *turn, const struct unit *after);

/* Waits for the units. A machine on the real clock catches up with the wall. */
void turn_take(struct turn *turn);
void turn_leave(struct turn *turn);

/*
 * For long jobs to call often. Every few milliseconds it lets in whoever waits for these units,
 * and then sets `*yielded`: anything may have changed. False if the caller has given up.
 */
bool turn_pause(struct turn *turn, bool *yielded);

/* Sleeps out of turn, until the time is up or the caller is interrupted. */
enum interruption turn_sleep(struct turn *turn, uint64_t duration_ns);

/* Sleeps for as long as a driver's work in this turn would have taken, on the real clock. */
void turn_keep_pace(struct turn *turn);

#endif
