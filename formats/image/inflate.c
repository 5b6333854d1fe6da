/*
 * Finding the lengths of compressed blocks, which takes decompressing them all.
 *
 * Two threads each take a batch at a time, and enter the lengths in the order of taking. For a
 * large image the result is kept in a temporary file, each block at its `frames_before`, so that
 * reading need not do it again.
 */
#include "formats/image/inflate.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/param.h>
#include <unistd.h>

#include "formats/base/bounds.h"
#include "formats/containers/temporary.h"
#include "formats/image/index.h"
#include "formats/image/unpacking.h"

#define WORTH_KEEPING  (2 * MIB)
#define WORTH_A_THREAD (256 * KIB)
#define BATCH_STORED   (128 * KIB) /* so that its output stays in the processor's cache */
#define MOST_OUTPUT    (4 * MIB)   /* held at once, however well a batch is compressed */

enum { BATCH_BLOCKS = 256 };
#define NOT_UNPACKED SIZE_MAX

struct job {
	struct image *image;
	int fd;		    /* of the temporary file, or -1 */
	atomic_bool spoilt; /* it had no room, so blocks are unpacked when they are read */

	pthread_mutex_t lock; /* over the rest */
	pthread_cond_t advanced;
	size_t next_to_take, next_to_enter;
	uint64_t frames; /* before `next_to_enter` */
	struct error error;
};

struct worker {
	struct job *job;
	const struct pause *pause;
	struct buffer stored;
	struct unpacker unpacker;

	/* The entries [first, first + count) are in hand, and its batch goes on to `end`. */
	size_t first, count, end;
	size_t sizes[BATCH_BLOCKS];
	struct buffer out;
};

static bool take_batch(struct worker *worker)
{
	struct job *job = worker->job;
	const struct image *image = job->image;

	pthread_mutex_lock(&job->lock);
	worker->first = worker->end = job->next_to_take;
	while (!job->error.code && worker->end < MIN(worker->first + BATCH_BLOCKS, image->count) &&
	       entry_offset(image, worker->end) - entry_offset(image, worker->first) < BATCH_STORED)
		worker->end++;
	job->next_to_take = worker->end;
	pthread_mutex_unlock(&job->lock);
	return worker->first < worker->end;
}

/* Unpacks as much of the batch as may be held at once. */
static bool unpack_some(struct worker *worker, struct error *error)
{
	const struct image *image = worker->job->image;
	const uint64_t start = entry_offset(image, worker->first);
	const size_t size = entry_offset(image, worker->end) - start;
	struct buffer *out = &worker->out;

	if (!buffer_resize(&worker->stored, size))
		return FAIL_MEMORY(error);
	if (!pause_take(worker->pause, error) ||
	    !source_read(&image->source, start, worker->stored.data, size, error))
		return false;
	buffer_clear(out);
	for (worker->count = 0;
	     worker->first + worker->count < worker->end && out->size < MOST_OUTPUT;
	     worker->count++) {
		const size_t entry = worker->first + worker->count;
		const size_t before = out->size;
		const bool ok = entry_flags(image, entry) & ENTRY_PACKED &&
				image->container->unpack(
					&worker->unpacker,
					worker->stored.data + (entry_offset(image, entry) - start),
					entry_stored_size(image, entry), out);

		worker->sizes[worker->count] = ok ? out->size - before : NOT_UNPACKED;
		out->size = ok ? out->size : before;
	}
	return true;
}

/* A block that will not unpack stays on the tape as its stored bytes, marked bad. */
static bool mark_corrupt(struct image *image, size_t entry, struct error *error)
{
	uint64_t *flags = &image->entries[entry].offset_and_flags;

	*flags = (*flags & ~(uint64_t)ENTRY_PACKED) | ENTRY_BROKEN;
	return index_add_flaw(
		image,
		(struct flaw){ entry, entry_offset(image, entry), entry_stored_size(image, entry),
			       "broken",
			       .detail = "it does not decompress, or passes the limit of 16 MiB" },
		error);
}

/* Until its turn comes, an entry's length is still that of its stored bytes. */
static bool enter_lengths(struct job *job, const struct worker *worker)
{
	struct image *image = job->image;

	for (size_t i = 0; i < worker->count; i++) {
		const size_t entry = job->next_to_enter++;
		uint64_t length = entry_length(image, entry);

		if (worker->sizes[i] != NOT_UNPACKED) {
			length = worker->sizes[i];
		} else if (entry_flags(image, entry) & ENTRY_PACKED) {
			length = entry_stored_size(image, entry) - image->container->header_size;
			if (!mark_corrupt(image, entry, &job->error))
				return false;
		}
		image->entries[entry].frames_before = job->frames;
		job->frames += length;
	}
	return unpacked_size_allowed(job->frames, image->source.size, &job->error);
}

/* Enters the worker's lengths after all that come before them, or else its failure. */
static bool report(struct worker *worker, const struct error *failure)
{
	struct job *job = worker->job;

	pthread_mutex_lock(&job->lock);
	while (!job->error.code && job->next_to_enter != worker->first)
		pthread_cond_wait(&job->advanced, &job->lock);
	if (!job->error.code && failure)
		job->error = *failure;

	const bool ok = !job->error.code && enter_lengths(job, worker);

	pthread_cond_signal(&job->advanced);
	pthread_mutex_unlock(&job->lock);
	return ok;
}

/* Writes each run of unpacked blocks in one go. */
static bool keep(const struct worker *worker)
{
	const struct entry *entries = worker->job->image->entries + worker->first;
	size_t at = 0;

	for (size_t first = 0, end = 0; first < worker->count; first = ++end) {
		size_t size = 0;

		for (; end < worker->count && worker->sizes[end] != NOT_UNPACKED; end++)
			size += worker->sizes[end];
		if (size && !write_fully(worker->job->fd, entries[first].frames_before,
					 worker->out.data + at, size))
			return false;
		at += size;
	}
	return true;
}

static void *work(void *context)
{
	struct worker *worker = context;
	struct job *job = worker->job;
	struct error error;

	while ((worker->first < worker->end || take_batch(worker)) &&
	       report(worker, unpack_some(worker, &error) ? NULL : &error)) {
		if (job->fd >= 0 && !job->spoilt && !keep(worker))
			job->spoilt = true;
		worker->first += worker->count;
	}
	buffer_free(&worker->stored);
	buffer_free(&worker->out);
	unpacker_free(&worker->unpacker);
	return NULL;
}

bool index_measure(struct image *image, size_t first, struct error *error)
{
	if (!image->dialect.compressed || first == image->count)
		return true;

	const uint64_t stored = entry_offset(image, image->count) - entry_offset(image, first);
	struct job job = {
		.image = image,
		.fd = first == 0 && image->source.size >= WORTH_KEEPING ? open_temporary() : -1,
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.advanced = PTHREAD_COND_INITIALIZER,
		.next_to_take = first,
		.next_to_enter = first,
		.frames = image->entries[first].frames_before,
	};
	struct worker own = { &job, .pause = image->source.pause }, other = { .job = &job };
	pthread_t helper;
	const bool helped =
		stored >= WORTH_A_THREAD && pthread_create(&helper, NULL, work, &other) == 0;

	work(&own);
	if (helped)
		pthread_join(helper, NULL);
	image->entries[image->count].frames_before = job.frames;
	if (job.spoilt) {
		close(job.fd);
	} else if (job.fd >= 0) {
		image->unpacked_count = image->count;
		if (!source_replace(&image->unpacked, job.fd, error))
			return false;
	}
	if (job.error.code)
		*error = job.error;
	return !job.error.code;
}
