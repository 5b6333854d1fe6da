#include "engine/machine/clock.h"

#include <sys/param.h>
#include <time.h>

#include "engine/machine/machine.h"

static void nothing(struct machine *machine, unsigned timer)
{
	(void)machine;
	(void)timer;
}

const struct event clock_non_event = { .happen = nothing };

uint64_t wall_clock_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return SECONDS((uint64_t)now.tv_sec) + (uint64_t)now.tv_nsec;
}

void clock_set_mode(struct clock *clock, enum clock_mode mode)
{
	clock->mode = mode;
	clock->wall_at_zero_ns = wall_clock_ns() - clock->now_ns;
}

void clock_schedule(struct clock *clock, unsigned timer, uint64_t delay_ns,
		    const struct event *event)
{
	clock->timers[timer].due_ns = clock->now_ns + delay_ns;
	clock->timers[timer].event = event;
	clock->running |= UINT32_C(1) << timer;
}

void clock_cancel(struct clock *clock, unsigned timer)
{
	clock->running &= ~(UINT32_C(1) << timer);
}

bool clock_is_running(const struct clock *clock, unsigned timer)
{
	return clock->running >> timer & 1;
}

uint64_t clock_left_ns(const struct clock *clock, unsigned timer)
{
	const uint64_t due_ns = clock->timers[timer].due_ns;

	return clock_is_running(clock, timer) && due_ns > clock->now_ns ? due_ns - clock->now_ns
									: 0;
}

/* The timer that is due first, or TIMERS. */
static unsigned earliest(const struct machine *machine, bool deadlines)
{
	const struct clock *clock = &machine->clock;
	unsigned best = TIMERS;

	for (uint32_t left = clock->running; left; left &= left - 1) {
		const unsigned timer = (unsigned)__builtin_ctz(left);
		const struct event *event = clock->timers[timer].event;

		if ((best == TIMERS || clock->timers[timer].due_ns < clock->timers[best].due_ns) &&
		    (deadlines || !event->awaits_program || !event->awaits_program(machine, timer)))
			best = timer;
	}
	return best;
}

static bool step(struct machine *machine, uint64_t until_ns, bool deadlines)
{
	struct clock *clock = &machine->clock;
	const unsigned timer = earliest(machine, deadlines);

	if (timer == TIMERS || clock->timers[timer].due_ns > until_ns)
		return false;
	clock->now_ns = MAX(clock->now_ns, clock->timers[timer].due_ns);
	clock_cancel(clock, timer);
	clock->timers[timer].event->happen(machine, timer);
	return true;
}

bool clock_step(struct machine *machine)
{
	return step(machine, UINT64_MAX, false);
}

void clock_settle(struct machine *machine)
{
	while (clock_step(machine))
		continue;
}

void clock_wait(struct machine *machine, uint64_t duration_ns, bool deadlines)
{
	const uint64_t until_ns = machine->clock.now_ns + duration_ns;

	while (step(machine, until_ns, deadlines))
		continue;
	machine->clock.now_ns = MAX(machine->clock.now_ns, until_ns);
}

uint64_t clock_follow_wall(struct machine *machine)
{
	struct clock *clock = &machine->clock;

	if (clock->mode != CLOCK_REAL)
		return 0;

	const uint64_t wall = wall_clock_ns() - clock->wall_at_zero_ns;

	clock_wait(machine, wall - MIN(wall, clock->now_ns), false);

	const unsigned timer = earliest(machine, false);

	return MAX(clock->now_ns, timer == TIMERS ? 0 : clock->timers[timer].due_ns) - wall;
}
