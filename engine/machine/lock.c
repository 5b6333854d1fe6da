#include "engine/machine/lock.h"

void lock_init(struct lock *lock)
{
	*lock = (struct lock){ 0 };
	pthread_mutex_init(&lock->guard, NULL);
	pthread_cond_init(&lock->moved_on, NULL);
}

void lock_destroy(struct lock *lock)
{
	pthread_cond_destroy(&lock->moved_on);
	pthread_mutex_destroy(&lock->guard);
}

void lock_take(struct lock *lock)
{
	pthread_mutex_lock(&lock->guard);
	if (lock->depth == 0 || !pthread_equal(lock->holder, pthread_self())) {
		const uint64_t ticket = lock->tickets++;

		while (lock->serving != ticket)
			pthread_cond_wait(&lock->moved_on, &lock->guard);
		lock->holder = pthread_self();
	}
	lock->depth++;
	pthread_mutex_unlock(&lock->guard);
}

void lock_release(struct lock *lock)
{
	pthread_mutex_lock(&lock->guard);
	if (--lock->depth == 0) {
		lock->serving++;
		pthread_cond_broadcast(&lock->moved_on);
	}
	pthread_mutex_unlock(&lock->guard);
}
