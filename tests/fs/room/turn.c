/* Who waits for whom. A wrong answer here is a test that never ends. */
#include "fs/room/turn.h"

#include <unistd.h>

#include "tests/support.h"

static const struct caller nobody;

static struct unit *unit(const char *controller, unsigned number)
{
	return &room_find(&room, controller)->units[number - 1];
}

static void hold(struct turn *turn, unsigned number)
{
	turn_init(turn, &room, &nobody);
	turn_add_unit(turn, unit("mts500", number));
	turn_take(turn);
}

static void await_waiters(unsigned wanted)
{
	for (unsigned count = 0; count != wanted; usleep(100)) {
		count = 0;
		pthread_mutex_lock(&room.lock);
		for (const struct turn *turn = room.waiting; turn; turn = turn->next)
			count++;
		pthread_mutex_unlock(&room.lock);
	}
}

static atomic_bool machine_was_held;

static void *hold_the_machine(void *unused)
{
	struct turn turn;

	turn_init(&turn, &room, &nobody);
	turn_add_machine(&turn, room_find(&room, "mts500"));
	turn_take(&turn);
	machine_was_held = true;
	turn_leave(&turn);
	return unused;
}

static void pause_until_it_yields(struct turn *turn)
{
	for (bool yielded = false; !yielded; usleep(100))
		ck_assert(turn_pause(turn, &yielded));
}

static void *work_until_it_yields(void *turn)
{
	pause_until_it_yields(turn);
	turn_leave(turn);
	return NULL;
}

TEST(a_unit_is_served_while_another_is_held_and_control_waits_for_both)
{
	struct turn slow;
	pthread_t program;

	use("mts500", 2);
	load("'SMALL * *", "");
	hold(&slow, 1);
	pthread_create(&program, NULL, hold_the_machine, NULL);
	await_waiters(1);
	SAME(cat("./files/1.bin"), "SMALL");
	SAME(value("./info", "files"), "1");
	SAME(list("/reels"), "reel1.tap");
	OK(panel("set trim=no"));
	ck_assert(!machine_was_held);
	turn_leave(&slow);
	pthread_join(program, NULL);
	ck_assert(machine_was_held);
}

TEST(two_long_jobs_both_step_aside_for_one_that_needs_their_units)
{
	struct turn jobs[2];
	pthread_t program;
	pthread_t other;

	hold(&jobs[0], 1);
	hold(&jobs[1], 2);
	pthread_create(&program, NULL, hold_the_machine, NULL);
	await_waiters(1);
	pthread_create(&other, NULL, work_until_it_yields, &jobs[1]);
	await_waiters(2);
	ck_assert(!machine_was_held);
	pause_until_it_yields(&jobs[0]);
	ck_assert(machine_was_held);
	turn_leave(&jobs[0]);
	pthread_join(other, NULL);
	pthread_join(program, NULL);
}

TEST(a_job_yields_only_if_it_is_wanted_and_may)
{
	struct turn job;
	pthread_t program;
	bool yielded = false;

	hold(&job, 1);
	for (int round = 0; round < 6; round++, usleep(2500)) {
		if (round == 3) {
			job.never_yields = true;
			pthread_create(&program, NULL, hold_the_machine, NULL);
			await_waiters(1);
		}
		ck_assert(turn_pause(&job, &yielded) && !yielded);
	}
	turn_leave(&job);
	pthread_join(program, NULL);
}

TEST(a_turn_lists_its_units_on_every_controller)
{
	struct unit *const wanted[] = { unit("univac1105", 1), unit("univac1105", 20),
					unit("mts500", 3) };
	const struct unit *found = NULL;
	struct turn turn;

	turn_init(&turn, &room, &nobody);
	turn_add_unit(&turn, wanted[1]);
	turn_add_unit(&turn, wanted[2]);
	turn_add_unit(&turn, wanted[0]);
	for (size_t i = 0; i < COUNT(wanted); i++) {
		found = turn_next_unit(&turn, found);
		ck_assert(found == wanted[i] && turn_has(&turn, found));
	}
	ck_assert(!turn_next_unit(&turn, found));
	ck_assert(!turn_has(&turn, unit("mts500", 1)) && !turn_has(&turn, unit("univac1107", 3)));
}
