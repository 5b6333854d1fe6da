#include "fs/room/turn.h"

#include <sys/param.h>

#define SLICE_NS  MILLISECONDS(2)
#define NAP_NS	  MILLISECONDS(20)
#define ALL_UNITS UINT32_MAX

void turn_init(struct turn *turn, struct room *room, const struct caller *caller)
{
	/* Field by field, since clearing the claims would cost more than most jobs do. */
	turn->room = room;
	turn->caller = caller;
	turn->never_yields = turn->held = turn->defers = false;
	turn->paused_ns = 0;
	turn->claim_count = 0;
}

/* Where the turn's claim on a machine is, or would go. */
static size_t claim_on(const struct turn *turn, unsigned machine)
{
	size_t i = 0;

	while (i < turn->claim_count && turn->claims[i].machine != machine)
		i++;
	return i;
}

static uint32_t units_of(const struct turn *turn, unsigned machine)
{
	const size_t i = claim_on(turn, machine);

	return i < turn->claim_count ? turn->claims[i].units : 0;
}

static void add(struct turn *turn, unsigned machine, uint32_t units)
{
	const size_t i = claim_on(turn, machine);

	turn->claims[i] = (struct claim){ machine, units | units_of(turn, machine) };
	turn->claim_count += i == turn->claim_count;
}

void turn_add_unit(struct turn *turn, const struct unit *unit)
{
	add(turn, unit->machine->number, UINT32_C(1) << unit->index);
}

void turn_add_machine(struct turn *turn, const struct machine *machine)
{
	add(turn, machine->number, ALL_UNITS);
}

bool turn_has(const struct turn *turn, const struct unit *unit)
{
	return units_of(turn, unit->machine->number) >> unit->index & 1;
}

static struct station *station_of(const struct turn *turn, size_t claim)
{
	return turn->room->stations[turn->claims[claim].machine];
}

struct unit *turn_next_unit(const struct turn *turn, const struct unit *after)
{
	unsigned index = after ? after->index + 1 : 0;

	for (size_t i = after ? claim_on(turn, after->machine->number) : 0; i < turn->claim_count;
	     i++, index = 0)
		for (; index < MAX_UNITS; index++)
			if (turn->claims[i].units >> index & 1)
				return &station_of(turn, i)->machine->units[index];
	return NULL;
}

static bool overlap(const struct turn *one, const struct turn *other)
{
	for (size_t i = 0; i < one->claim_count; i++)
		if (one->claims[i].units & units_of(other, one->claims[i].machine))
			return true;
	return false;
}

/* Whether a turn that has waited longer wants any of the same units. */
static bool is_wanted(const struct turn *turn)
{
	for (const struct turn *other = turn->room->waiting; other && other != turn;
	     other = other->next)
		if (overlap(turn, other))
			return true;
	return false;
}

/*
 * A short job need not wait behind one that is itself waiting for a slower unit. A long one
 * defers, or two of them could keep out for ever a job that needs the units of both.
 */
static bool try_to_grant(struct turn *turn)
{
	for (size_t i = 0; i < turn->claim_count; i++)
		if (station_of(turn, i)->taken & turn->claims[i].units)
			return false;
	if (turn->defers && is_wanted(turn))
		return false;
	for (size_t i = 0; i < turn->claim_count; i++)
		station_of(turn, i)->taken |= turn->claims[i].units;
	turn->held = true;
	return true;
}

static void wait_in_line(struct turn *turn)
{
	struct turn **link = &turn->room->waiting;
	pthread_cond_t granted;

	while (*link)
		link = &(*link)->next;
	pthread_cond_init(&granted, NULL);
	turn->granted = &granted;
	turn->next = NULL;
	*link = turn;
	while (!turn->held)
		pthread_cond_wait(&granted, &turn->room->lock);
	turn->granted = NULL;
	pthread_cond_destroy(&granted);
}

static struct machine *whole_machine(const struct turn *turn)
{
	return turn->claim_count && turn->claims[0].units == ALL_UNITS
		       ? station_of(turn, 0)->machine
		       : NULL;
}

static void acquire(struct turn *turn)
{
	struct machine *machine = whole_machine(turn);

	pthread_mutex_lock(&turn->room->lock);
	if (!try_to_grant(turn))
		wait_in_line(turn);
	pthread_mutex_unlock(&turn->room->lock);
	if (machine) {
		lock_take(&machine->lock);
		clock_follow_wall(machine);
	}
}

void turn_leave(struct turn *turn)
{
	struct room *room = turn->room;

	if (whole_machine(turn))
		lock_release(&whole_machine(turn)->lock);
	pthread_mutex_lock(&room->lock);
	for (size_t i = 0; i < turn->claim_count; i++)
		station_of(turn, i)->taken &= ~turn->claims[i].units;
	turn->held = false;
	for (struct turn **link = &room->waiting; *link;) {
		struct turn *waiter = *link;

		if (try_to_grant(waiter)) {
			*link = waiter->next;
			pthread_cond_signal(waiter->granted);
		} else {
			link = &waiter->next;
		}
	}
	pthread_mutex_unlock(&room->lock);
}

/* An event may move any tape, so with one to come this takes a turn at the whole machine. */
static void follow_wall(const struct turn *turn, struct machine *machine)
{
	lock_take(&machine->lock);

	const bool eventful = machine->clock.mode == CLOCK_REAL && machine->clock.running;

	if (!eventful)
		clock_follow_wall(machine);
	lock_release(&machine->lock);
	if (eventful) {
		struct turn whole;

		turn_init(&whole, turn->room, turn->caller);
		turn_add_machine(&whole, machine);
		acquire(&whole);
		turn_leave(&whole);
	}
}

void turn_take(struct turn *turn)
{
	for (size_t i = 0; i < turn->claim_count && !whole_machine(turn); i++)
		follow_wall(turn, station_of(turn, i)->machine);
	acquire(turn);
}

static enum interruption interruption(const struct turn *turn)
{
	return turn->caller->interruption ? turn->caller->interruption(turn->caller)
					  : NOT_INTERRUPTED;
}

bool turn_pause(struct turn *turn, bool *yielded)
{
	const uint64_t now_ns = wall_clock_ns();

	*yielded = false;
	if (!turn->paused_ns)
		turn->paused_ns = now_ns;
	if (now_ns - turn->paused_ns < SLICE_NS)
		return true;
	if (interruption(turn) == GIVEN_UP)
		return false;
	pthread_mutex_lock(&turn->room->lock);
	*yielded = turn->held && !turn->never_yields && is_wanted(turn);
	pthread_mutex_unlock(&turn->room->lock);
	if (*yielded) {
		turn_leave(turn);
		turn->defers = true;
		turn_take(turn);
		turn->defers = false;
	}
	turn->paused_ns = wall_clock_ns();
	return true;
}

enum interruption turn_sleep(struct turn *turn, uint64_t duration_ns)
{
	const uint64_t until_ns = wall_clock_ns() + duration_ns;
	enum interruption reason = NOT_INTERRUPTED;

	turn_leave(turn);
	for (uint64_t now_ns = wall_clock_ns(); !reason && now_ns < until_ns;
	     now_ns = wall_clock_ns()) {
		nanosleep(&(struct timespec){ .tv_nsec = (long)MIN(until_ns - now_ns, NAP_NS) },
			  NULL);
		reason = interruption(turn);
	}
	turn_take(turn);
	return reason;
}

void turn_keep_pace(struct turn *turn)
{
	uint64_t owed_ns = 0;

	for (struct unit *unit = turn_next_unit(turn, NULL); unit;
	     unit = turn_next_unit(turn, unit)) {
		owed_ns += unit->owed_ns;
		unit->owed_ns = 0;
	}
	if (owed_ns)
		turn_sleep(turn, owed_ns);
}
