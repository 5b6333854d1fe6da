/*
 * Finding the lengths of compressed blocks, which takes decompressing them all.
 *
 * Two threads share that work, a batch at a time. For a large image the result is kept in a
 * temporary file, each block at its `frames_before`, so that reading need not do it again.
 */
#include "formats/image/inflate.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/uio.h>
#include <unistd.h>

#include "formats/base/bounds.h"
#include "formats/containers/temporary.h"
#include "formats/image/index.h"
#include "formats/image/unpacking.h"

#define WORTH_KEEPING (2 * MIB)
#define MOST_OUTPUT   (4 * MIB) /* of one worker; the rest of the batch then waits for the next */

enum { BATCH_BLOCKS = 256, WORKERS = 2, WORTH_A_THREAD = 8 };

struct outcome {
	size_t at, size; /* in its worker's output */
	uint8_t worker;
	bool ok;
};

struct batch {
	const struct image *image;
	size_t first, count;
	struct buffer stored;
	struct outcome outcomes[BATCH_BLOCKS];
	struct unpacker unpackers[WORKERS];
	struct buffer outputs[WORKERS];
	atomic_size_t next;
	pthread_t helper;
	bool helped;
};

static void work(struct batch *batch, uint8_t worker)
{
	const struct image *image = batch->image;
	struct buffer *out = &batch->outputs[worker];

	while (out->size < MOST_OUTPUT) {
		const size_t i = batch->next++;

		if (i >= batch->count)
			break;

		const size_t entry = batch->first + i;
		const uint8_t *stored = batch->stored.data + (entry_offset(image, entry) -
							      entry_offset(image, batch->first));
		struct outcome *outcome = &batch->outcomes[i];

		*outcome = (struct outcome){ .at = out->size, .worker = worker };
		outcome->ok = entry_flags(image, entry) & ENTRY_PACKED &&
			      image->container->unpack(&batch->unpackers[worker], stored,
						       entry_stored_size(image, entry), out);
		outcome->size = out->size - outcome->at;
	}
}

static void *help(void *batch)
{
	work(batch, 1);
	return NULL;
}

static bool start_batch(struct batch *batch, size_t first, struct error *error)
{
	const struct image *image = batch->image;
	const uint64_t start = entry_offset(image, first);

	batch->first = first;
	batch->count = 0;
	batch->next = 0;
	while (batch->count < MIN(BATCH_BLOCKS, image->count - first) &&
	       entry_offset(image, first + batch->count) - start < MIB)
		batch->count++;
	if (!buffer_resize(&batch->stored, entry_offset(image, first + batch->count) - start))
		return FAIL_MEMORY(error);
	if (!pause_take(image->source.pause, error) ||
	    !source_read(&image->source, start, batch->stored.data, batch->stored.size, error))
		return false;
	for (size_t worker = 0; worker < WORKERS; worker++)
		buffer_clear(&batch->outputs[worker]);
	batch->helped = batch->count >= WORTH_A_THREAD &&
			pthread_create(&batch->helper, NULL, help, batch) == 0;
	return true;
}

static void finish_batch(struct batch *batch)
{
	work(batch, 0);
	if (batch->helped)
		pthread_join(batch->helper, NULL);
	batch->helped = false;
	batch->count = MIN(batch->count, batch->next);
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
static bool take_lengths(struct image *image, const struct batch *batch, uint64_t *frames,
			 struct error *error)
{
	for (size_t i = 0; i < batch->count; i++) {
		const size_t entry = batch->first + i;
		uint64_t length = entry_length(image, entry);

		if (batch->outcomes[i].ok) {
			length = batch->outcomes[i].size;
		} else if (entry_flags(image, entry) & ENTRY_PACKED) {
			length = entry_stored_size(image, entry) - image->container->header_size;
			if (!mark_corrupt(image, entry, error))
				return false;
		}
		image->entries[entry].frames_before = *frames;
		*frames += length;
	}
	return unpacked_size_allowed(*frames, image->source.size, error);
}

/* Writes each run of unpacked blocks in one go. */
static bool keep(int fd, const struct batch *batch)
{
	struct iovec pieces[BATCH_BLOCKS];

	for (size_t first = 0, end = 0; first < batch->count; first = ++end) {
		ssize_t size = 0;

		for (; end < batch->count && batch->outcomes[end].ok; end++) {
			const struct outcome *outcome = &batch->outcomes[end];

			pieces[end] =
				(struct iovec){ batch->outputs[outcome->worker].data + outcome->at,
						outcome->size };
			size += (ssize_t)outcome->size;
		}
		if (size &&
		    pwritev(fd, pieces + first, (int)(end - first),
			    (off_t)batch->image->entries[batch->first + first].frames_before) !=
			    size)
			return false;
	}
	return true;
}

/* While one batch is written out, the helper is already at work on the next. */
static bool inflate_all(struct image *image, struct batch batches[2], size_t first, int *fd,
			struct error *error)
{
	uint64_t frames = image->entries[first].frames_before;
	bool ok = start_batch(batches, first, error);

	for (size_t turn = 0; ok && first < image->count; turn ^= 1) {
		struct batch *batch = &batches[turn];

		finish_batch(batch);
		first = batch->first + batch->count;
		ok = take_lengths(image, batch, &frames, error) &&
		     (first == image->count || start_batch(&batches[!turn], first, error));
		if (ok && *fd >= 0 && !keep(*fd, batch)) {
			close(*fd); /* with no room for them, blocks are unpacked when they are read
				     */
			*fd = -1;
		}
	}
	image->entries[image->count].frames_before = frames;
	return ok;
}

bool index_measure(struct image *image, size_t first, struct error *error)
{
	if (!image->dialect.compressed || first == image->count)
		return true;

	struct batch *batches = calloc(2, sizeof(*batches));

	if (!batches)
		return FAIL_MEMORY(error);
	batches[0].image = batches[1].image = image;

	int fd = first == 0 && image->source.size >= WORTH_KEEPING ? open_temporary() : -1;
	bool ok = inflate_all(image, batches, first, &fd, error);

	for (struct batch *batch = batches; batch < batches + 2; batch++) {
		buffer_free(&batch->stored);
		for (size_t worker = 0; worker < WORKERS; worker++) {
			unpacker_free(&batch->unpackers[worker]);
			buffer_free(&batch->outputs[worker]);
		}
	}
	free(batches);
	if (fd >= 0) {
		ok = source_replace(&image->unpacked, fd, error) && ok;
		image->unpacked_count = image->count;
	}
	return ok;
}
