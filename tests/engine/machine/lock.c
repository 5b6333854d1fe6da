/* A controller's lock keeps other threads out, and lets them in by the order of asking. */
#include "engine/machine/lock.h"

#include <sched.h>

#include "tests/support.h"

static struct lock lock;
static char order[4];

static void *enter(void *name)
{
	lock_take(&lock);
	order[strlen(order)] = *(const char *)name;
	lock_release(&lock);
	return NULL;
}

/* Returns once that many takers have joined the queue, or one has got past it. */
static void await_takers(uint64_t count)
{
	for (bool done = false; !done; sched_yield()) {
		pthread_mutex_lock(&lock.guard);
		done = lock.tickets >= count || order[0];
		pthread_mutex_unlock(&lock.guard);
	}
}

TEST(a_holder_that_asks_again_goes_behind_those_that_wait)
{
	static char names[] = "ABC";
	pthread_t threads[2];

	lock_init(&lock);
	lock_take(&lock);
	lock_take(&lock);
	lock_release(&lock);
	for (size_t i = 0; i < COUNT(threads); i++) {
		ck_assert(pthread_create(&threads[i], NULL, enter, &names[i]) == 0);
		await_takers(i + 2);
	}
	SAME(order, "");
	lock_release(&lock);
	enter(&names[2]);
	for (size_t i = 0; i < COUNT(threads); i++)
		pthread_join(threads[i], NULL);
	SAME(order, "ABC");
	lock_destroy(&lock);
}
