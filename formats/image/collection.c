/*
 * The files wait in one queue, in the order in which they are to be handed over. Each thread takes
 * the first that nobody has, and puts what a directory or an archive holds directly behind it.
 */
#include "formats/image/collection.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "formats/base/unicode.h"
#include "formats/image/candidate.h"

enum { MOST_HELPERS = 7 };

struct job {
	struct candidate candidate;
	enum { WAITING, STARTED, EXAMINED } state;
	struct job *next;
	struct job *next_part; /* the file beside it, if their names are those of parts */
	bool follows_a_start;  /* it is the next part of one that began well */
};

struct queue {
	pthread_mutex_t lock;
	pthread_cond_t changed;
	struct job *first;
	atomic_bool ended;
	struct expense expense;
	struct image_options options;
};

/* What has been handed over. Only the caller's thread touches it. */
struct tally {
	const struct collector *collector;
	bool alone; /* one path was given */
	size_t images;

	char *collection; /* the path that is being gone through, if it holds others */
	bool directory;
	size_t taken, passed_over;
};

/* Puts a job for each member at `*place`, and empties the list. */
static bool enqueue(struct job **place, struct members *members, unsigned depth,
		    struct error *error)
{
	rule_out_companions(members);
	for (struct job *sibling = NULL; members->count > 0; sibling = *place) {
		struct job *job = calloc(1, sizeof(*job));

		if (!job)
			return FAIL_MEMORY(error);
		job->candidate.member = members->items[--members->count];
		job->candidate.depth = depth;
		if (sibling &&
		    named_as_parts(job->candidate.member.path, sibling->candidate.member.path))
			job->next_part = sibling;
		job->next = *place;
		*place = job;
	}
	return true;
}

/* Examines one file, or waits for a change. The queue is locked before and after. */
static void work(struct queue *queue, const struct image_options *options)
{
	struct job *job = queue->first;

	while (job && job->state != WAITING)
		job = job->next;
	if (!job) {
		pthread_cond_wait(&queue->changed, &queue->lock);
		return;
	}

	struct candidate *candidate = &job->candidate;

	job->state = STARTED;
	pthread_mutex_unlock(&queue->lock);
	candidate_examine(candidate, options, &queue->expense);
	pthread_mutex_lock(&queue->lock);
	enqueue(&job->next, &candidate->others, candidate->depth + 1, &candidate->error);
	job->state = EXAMINED;
	pthread_cond_broadcast(&queue->changed);
}

static void *help(void *context)
{
	struct queue *queue = context;
	struct image_options options = queue->options;

	options.progress = NULL; /* there is one line to show it on */
	pthread_mutex_lock(&queue->lock);
	while (!queue->ended)
		work(queue, &options);
	pthread_mutex_unlock(&queue->lock);
	return NULL;
}

static bool is_wanted(void *context, struct error *error)
{
	const struct queue *queue = context;

	return !queue->ended || FAIL(error, EINTR, "no longer wanted");
}

/* The next job in order, examined and out of the queue. NULL at the end. */
static struct job *next_examined(struct queue *queue)
{
	pthread_mutex_lock(&queue->lock);
	while (queue->first && queue->first->state != EXAMINED)
		work(queue, &queue->options);

	struct job *job = queue->first;

	if (job)
		queue->first = job->next;
	pthread_mutex_unlock(&queue->lock);
	return job;
}

static void warn(const struct tally *tally, const char *path, const char *lead, const char *text)
{
	struct error line;

	error_set(&line, 0, "%s%s", lead, text);
	tally->collector->warn(tally->collector->context, path, line.text);
}

/* A tar of ordinary files may well hold a few that pass for images. */
static bool end_collection(struct tally *tally, struct error *error)
{
	enum { FILES_TO_AN_IMAGE = 10 };
	const bool none = tally->taken == 0;
	struct error verdict;
	bool ok = true;

	error_set(&verdict, EINVAL,
		  "%s that holds %s; container=files reads its files as the dumps of one tape%s",
		  tally->directory ? "a directory" : "an archive",
		  none ? "no tape image" : "few tape images",
		  tally->directory ? "" : ", and container=raw reads a tar as one flat dump");
	if (tally->collection && none && tally->alone)
		ok = FAIL(error, EINVAL, "%s: %s", tally->collection, verdict.text);
	else if (tally->collection &&
		 (none || tally->passed_over > FILES_TO_AN_IMAGE * tally->taken))
		warn(tally, tally->collection, "", verdict.text);
	free(tally->collection);
	tally->collection = NULL;
	tally->taken = tally->passed_over = 0;
	return ok;
}

static bool can_be_passed_over(const struct tally *tally, const struct candidate *candidate)
{
	const int code = candidate->error.code;

	return candidate->depth > 0 ? code == EINVAL || code == EACCES
				    : code == EINVAL && !tally->alone;
}

static void look_for_parts(const struct tally *tally, struct job *job)
{
	const struct candidate *candidate = &job->candidate;
	const bool whole = candidate_starts_whole(candidate);
	const bool unread =
		candidate->member.kind == MEMBER_UNUSABLE || candidate->error.code == EACCES;

	if (job->next_part)
		job->next_part->follows_a_start = whole;
	if (job->follows_a_start && !whole && !unread)
		warn(tally, candidate->member.path, "it seems to continue the file before; ",
		     "if they are parts of one image, join them first: cat PART... > IMAGE");
}

/* A name that the user did not type is made fit to be that of a reel. */
static void put_safe_path(struct buffer *out, const char *path)
{
	enum { LONGEST_NAME = 200 };

	buffer_put_visible(out, path);

	const char *name = basename(buffer_text(out));
	size_t length = strlen(name);

	for (; length > LONGEST_NAME || (name[length] & 0xC0) == 0x80; length--)
		out->size--;
}

static bool give_image(struct tally *tally, struct candidate *candidate, struct error *error)
{
	const struct collector *collector = tally->collector;
	struct buffer path = { 0 };

	if (candidate->depth > 0)
		put_safe_path(&path, candidate_path(candidate));
	else
		buffer_puts(&path, candidate_path(candidate));

	bool ok = !path.failed || FAIL_MEMORY(error);

	if (ok) {
		ok = collector->take(collector->context, candidate->image, buffer_text(&path),
				     error);
		candidate->image = NULL;
	}
	tally->images++;
	tally->taken++;
	buffer_free(&path);
	return ok;
}

static bool hand_over(struct tally *tally, struct job *job, struct error *error)
{
	struct candidate *candidate = &job->candidate;
	const char *path = candidate_path(candidate);

	if (candidate->depth == 0) {
		end_collection(tally, error);
		tally->directory = candidate->member.kind == MEMBER_DIRECTORY;
	}
	if (candidate->error.code && !can_be_passed_over(tally, candidate))
		return FAIL(error, candidate->error.code, "%s: %s", path, candidate->error.text);
	look_for_parts(tally, job);
	if (candidate->image)
		return give_image(tally, candidate, error);
	if (candidate->error.code) {
		warn(tally, path, "passed over: ", candidate->error.text);
		tally->passed_over++;
		return true;
	}
	if (candidate->others.damage.code)
		warn(tally, path,
		     "damaged, so files may be missing: ", candidate->others.damage.text);
	if (candidate->depth > 0)
		return true;
	free(tally->collection);
	return (tally->collection = strdup(path)) || FAIL_MEMORY(error);
}

static void job_free(struct job *job)
{
	candidate_free(&job->candidate);
	free(job);
}

static bool hand_all_over(struct queue *queue, struct tally *tally, struct error *error)
{
	bool ok = true;

	for (struct job *job = NULL; ok && (job = next_examined(queue)); job_free(job))
		ok = hand_over(tally, job, error);
	ok = ok && end_collection(tally, error) &&
	     (tally->images > 0 || FAIL(error, EINVAL, "none of the files is a tape image"));
	free(tally->collection);
	return ok;
}

static bool enqueue_paths(struct queue *queue, const char *const *paths, size_t count,
			  struct error *error)
{
	struct members named = { 0 };
	bool ok = true;

	for (size_t i = 0; ok && i < count; i++) {
		struct stat status;
		const bool directory = strcmp(paths[i], "-") != 0 && stat(paths[i], &status) == 0 &&
				       S_ISDIR(status.st_mode);

		ok = members_add(&named, directory ? MEMBER_DIRECTORY : MEMBER_FILE, paths[i],
				 error);
	}
	ok = ok && enqueue(&queue->first, &named, 0, error);
	members_free(&named);
	return ok;
}

/* One path alone is examined first, since it needs no help unless it holds others. */
static size_t start_helpers(struct queue *queue, pthread_t helpers[MOST_HELPERS])
{
	const size_t wanted = (size_t)MIN(MAX(sysconf(_SC_NPROCESSORS_ONLN) - 1, 0), MOST_HELPERS);
	size_t count = 0;

	pthread_mutex_lock(&queue->lock);
	if (!queue->first->next)
		work(queue, &queue->options);
	while (queue->first->next && count < wanted &&
	       pthread_create(&helpers[count], NULL, help, queue) == 0)
		count++;
	pthread_mutex_unlock(&queue->lock);
	return count;
}

bool collection_open(const char *const *paths, size_t count, const struct image_options *options,
		     const struct collector *collector, struct error *error)
{
	struct queue queue = { PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER,
			       .options = *options };
	const struct pause pause = { is_wanted, &queue };
	struct tally tally = { .collector = collector, .alone = count == 1 };
	pthread_t helpers[MOST_HELPERS];
	size_t helper_count = 0;
	bool ok = enqueue_paths(&queue, paths, count, error);

	queue.options.pause = &pause;
	if (ok && count > 0) {
		helper_count = start_helpers(&queue, helpers);
		ok = hand_all_over(&queue, &tally, error);
	}
	pthread_mutex_lock(&queue.lock);
	queue.ended = true;
	pthread_cond_broadcast(&queue.changed);
	pthread_mutex_unlock(&queue.lock);
	while (helper_count > 0)
		pthread_join(helpers[--helper_count], NULL);
	for (struct job *job = NULL; (job = queue.first); job_free(job))
		queue.first = job->next;
	return ok;
}
