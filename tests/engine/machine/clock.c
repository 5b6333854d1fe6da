/* Timers, their order, and the three kinds of clock. */
#include "tests/support.h"

static const char *happened = "";
static struct machine *machine;

static void note(struct machine *whose, unsigned timer)
{
	happened = text("%s%u@%llu ", happened, timer, (unsigned long long)whose->clock.now_ns);
}

static bool always(const struct machine *whose, unsigned timer)
{
	(void)whose;
	(void)timer;
	return true;
}

static const struct event plain = { .happen = note };
static const struct event deadline = { .happen = note, .awaits_program = always };

static struct clock *fresh_clock(void)
{
	happened = "";
	machine = room_find(&room, "mts500");
	return &machine->clock;
}

TEST(events_happen_in_order_of_time_and_then_of_timer)
{
	struct clock *clock = fresh_clock();

	clock_schedule(clock, TIMERS - 1, 10, &plain);
	clock_schedule(clock, 3, 30, &plain);
	clock_schedule(clock, 2, 30, &plain);
	clock_schedule(clock, 0, 31, &plain);
	clock_schedule(clock, 1, 20, &plain);
	clock_cancel(clock, 1);
	EQUAL(clock_left_ns(clock, 1), 0);
	clock_wait(machine, 30, true);
	SAME(happened, "21@10 2@30 3@30 ");
	EQUAL(clock_left_ns(clock, 0), 1);
	ck_assert(clock_step(machine) && !clock_step(machine));
	EQUAL(now_ns(), 31);
}

TEST(only_a_wait_runs_into_a_deadline)
{
	struct clock *clock = fresh_clock();

	clock_schedule(clock, 0, 10, &deadline);
	clock_schedule(clock, 1, 20, &plain);
	clock_settle(machine);
	clock_wait(machine, 5, false);
	SAME(happened, "1@20 ");
	EQUAL(clock_left_ns(clock, 0), 0);
	OK(control("wait 1us"));
	SAME(happened, "1@20 0@25 ");
	STATUS("time_ns", "1025");
	OK(control("wait 2ms\nwait 3s"));
	STATUS("time_ns", "3002001025");
}

/* The wall is moved by whole hours, so how long the test takes does not matter. */
TEST(the_real_clock_follows_the_wall)
{
	const uint64_t hour = SECONDS(3600);
	struct clock *clock = fresh_clock();

	OK(control("clock manual\nwait 3600s"));
	clock_schedule(clock, 1, 3 * hour, &plain);
	clock_schedule(clock, 0, 1, &deadline);
	EQUAL(clock_follow_wall(machine), 0);
	clock_set_mode(clock, CLOCK_REAL);
	STATUS("clock", "real");
	EQUAL((clock_follow_wall(machine) + hour / 2) / hour, 3);
	clock->wall_at_zero_ns -= 2 * hour;
	EQUAL((clock_follow_wall(machine) + hour / 2) / hour, 1);
	EQUAL(clock->now_ns / hour, 3);
	SAME(happened, "");
	clock->wall_at_zero_ns -= 2 * hour;
	EQUAL(clock_follow_wall(machine), 0);
	SAME(happened, "1@14400000000000 ");
	clock->now_ns += 2 * hour;
	EQUAL((clock_follow_wall(machine) + hour / 2) / hour, 2);
	clock_set_mode(clock, CLOCK_MANUAL);
}
