#include "fs/fuse/loop.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "engine/machine/clock.h"

enum { MOST_RESTING = 8 };

static const struct timespec usual_round = { .tv_nsec = 1000000 };
static const struct timespec hasty_round = { .tv_nsec = 100000 };

/* It ends the listener's wait for a request. Nothing else in the program uses it. */
#define ROUSING_SIGNAL SIGURG

struct crew {
	struct fuse_session *session;
	int alarm; /* an eventfd, on which the watch sleeps when there is no work */
	sigset_t usual_mask;

	pthread_mutex_t lock; /* over the rest */
	pthread_cond_t call;
	size_t threads, resting;
	bool called; /* one is on its way to listen */
	bool listening;
	pthread_t listener;
	bool worked; /* since the watch last looked */
	bool watch_asleep;
	bool dismissed;
	int code;
};

/* Waits, with the lock, until this thread is the one to listen. False if it is to end. */
static bool take_post(struct crew *crew)
{
	while (!crew->dismissed && crew->listening) {
		if (crew->resting >= MOST_RESTING)
			return false;
		crew->resting++;
		while (!crew->dismissed && !crew->called)
			pthread_cond_wait(&crew->call, &crew->lock);
		crew->resting--;
		crew->called = false;
	}
	if (crew->dismissed)
		return false;
	crew->listening = true;
	crew->listener = pthread_self();
	return true;
}

/* `received` is the size of the request, 0 at the end of the session, or a negated errno. */
static void leave_post(struct crew *crew, int received)
{
	pthread_mutex_lock(&crew->lock);
	crew->listening = false;
	crew->worked = true;
	if (received <= 0 && received != -EINTR) {
		crew->dismissed = true;
		crew->code = -received;
	}
	if (crew->watch_asleep)
		eventfd_write(crew->alarm, 1);
	crew->watch_asleep = false;
	pthread_mutex_unlock(&crew->lock);
}

static bool request_waits(const struct crew *crew)
{
	return poll(&(struct pollfd){ fuse_session_fd(crew->session), .events = POLLIN }, 1, 0) > 0;
}

/*
 * A program that walks a tree asks again sooner than a sleeping thread can be woken, so the
 * listener stays awake for a moment. Where that was in vain, as on a busy processor, it skips some
 * times.
 */
static void linger(const struct crew *crew, unsigned *skips)
{
	enum { LINGER_NS = 50000, SKIPS_AFTER_A_MISS = 16 };

	if (*skips > 0) {
		--*skips;
		return;
	}
	for (const uint64_t until_ns = wall_clock_ns() + LINGER_NS; wall_clock_ns() < until_ns;)
		if (request_waits(crew))
			return;
	*skips = SKIPS_AFTER_A_MISS;
}

static void *work(void *context)
{
	struct crew *crew = context;
	struct fuse_buf request = { 0 };
	unsigned skips = 0;

	pthread_mutex_lock(&crew->lock);
	crew->called = false;
	while (take_post(crew)) {
		pthread_mutex_unlock(&crew->lock);
		linger(crew, &skips);

		const int received = fuse_session_receive_buf(crew->session, &request);

		leave_post(crew, received);
		if (received > 0)
			fuse_session_process_buf(crew->session, &request);
		pthread_mutex_lock(&crew->lock);
	}
	free(request.mem);
	crew->threads--;
	pthread_mutex_unlock(&crew->lock);
	return NULL;
}

static int start_thread(struct crew *crew)
{
	pthread_t thread;
	const int code = pthread_create(&thread, NULL, work, crew);

	if (code)
		return code;
	pthread_detach(thread);
	crew->threads++;
	return 0;
}

/* If no thread can be started, the next look tries again. */
static void call_in(struct crew *crew)
{
	crew->called = crew->resting > 0 || start_thread(crew) == 0;
	pthread_cond_signal(&crew->call);
}

/* Lets go of the lock until the time is up, the alarm rings or a signal comes. */
static void doze(struct crew *crew, const struct timespec *most)
{
	eventfd_t rings = 0;

	pthread_mutex_unlock(&crew->lock);
	if (ppoll(&(struct pollfd){ crew->alarm, .events = POLLIN }, 1, most, &crew->usual_mask) >
	    0)
		eventfd_read(crew->alarm, &rings);
	pthread_mutex_lock(&crew->lock);
}

static void keep_watch(struct crew *crew)
{
	while (!crew->dismissed && !fuse_session_exited(crew->session)) {
		const bool worked = crew->worked;

		crew->worked = false;
		if (crew->listening && !worked) {
			crew->watch_asleep = true;
			doze(crew, NULL);
		} else if (!crew->listening && !crew->called && (!worked || request_waits(crew))) {
			call_in(crew);
			doze(crew, &hasty_round); /* since there may be a queue of long requests */
			continue;
		}
		doze(crew, &usual_round);
	}
}

static void on_rousing(int number)
{
	(void)number;
}

/* The signal is repeated, since it is lost on a listener that is not yet waiting. */
static void dismiss(struct crew *crew)
{
	sigaction(ROUSING_SIGNAL, &(struct sigaction){ .sa_handler = on_rousing }, NULL);
	fuse_session_exit(crew->session);
	crew->dismissed = true;
	pthread_cond_broadcast(&crew->call);
	while (crew->threads > 0) {
		if (crew->listening)
			pthread_kill(crew->listener, ROUSING_SIGNAL);
		doze(crew, &hasty_round);
	}
}

/* The signals that end a session get through only while the watch dozes, so none is missed. */
static void mask_signals(struct crew *crew)
{
	sigset_t mask;

	pthread_sigmask(SIG_SETMASK, NULL, &crew->usual_mask);
	mask = crew->usual_mask;
	sigaddset(&mask, SIGHUP);
	sigaddset(&mask, SIGINT);
	sigaddset(&mask, SIGTERM);
	sigdelset(&mask, ROUSING_SIGNAL);
	pthread_sigmask(SIG_SETMASK, &mask, NULL);
}

int loop_serve(struct fuse_session *session)
{
	/* It outlasts the call, as the last thread may still be letting go of its lock. */
	static struct crew crew = { .lock = PTHREAD_MUTEX_INITIALIZER,
				    .call = PTHREAD_COND_INITIALIZER };

	crew.session = session;
	crew.alarm = eventfd(0, EFD_CLOEXEC);
	if (crew.alarm < 0)
		return errno;
	mask_signals(&crew);
	pthread_mutex_lock(&crew.lock);
	crew.code = start_thread(&crew);
	crew.called = true;
	if (!crew.code)
		keep_watch(&crew);
	dismiss(&crew);
	pthread_mutex_unlock(&crew.lock);
	pthread_sigmask(SIG_SETMASK, &crew.usual_mask, NULL);
	close(crew.alarm);
	return crew.code;
}
