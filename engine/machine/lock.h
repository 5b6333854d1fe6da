/*
 * A lock that is granted in the order of asking, so that a thread that takes it again and again
 * cannot keep another out. Its holder may take it again.
 */
#ifndef ENGINE_MACHINE_LOCK_H
#define ENGINE_MACHINE_LOCK_H

#include <pthread.h>
#include <stdint.h>

struct lock {
	pthread_mutex_t guard;
	pthread_cond_t moved_on;
	uint64_t tickets, serving;
	pthread_t holder;
	unsigned depth;
};

void lock_init(struct lock *lock);
void lock_destroy(struct lock *lock);
void lock_take(struct lock *lock);
void lock_release(struct lock *lock);

#endif
