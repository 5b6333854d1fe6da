/*
 * A run of packed blocks, unpacked on two threads.
 *
 * A batch owns a copy of the stored bytes and never touches the image once it has started, so
 * it can work ahead while the image is used, or closed. Zero-initialise it.
 */
#ifndef FORMATS_CONTAINERS_BATCH_H
#define FORMATS_CONTAINERS_BATCH_H

#include <pthread.h>
#include <stdatomic.h>

#include "formats/containers/image.h"

enum { BATCH_BLOCKS = 256, BATCH_WORKERS = 2 };

struct batch_block {
	size_t stored_at, stored_size;
	size_t at, size; /* in its worker's output */
	uint8_t worker;
	bool packed;
	bool ok;
};

struct batch {
	const struct container *container;
	uint64_t serial; /* of the source; 0 while the batch is empty */
	size_t first, count;
	struct buffer stored;
	struct batch_block blocks[BATCH_BLOCKS];
	struct unpacker unpackers[BATCH_WORKERS];
	struct buffer outputs[BATCH_WORKERS];
	bool sizes_only;
	atomic_size_t next;
	pthread_t helper;
	bool helper_running;
};

/* Starts on at most `most` entries from `first`, in the background if there are several. */
bool batch_start(struct batch *batch, const struct image *image, size_t first, size_t most,
		 struct error *error);

/* Helps with what is left, and returns when all is unpacked. */
void batch_finish(struct batch *batch);

bool batch_holds(const struct batch *batch, const struct image *image, size_t entry);
void batch_free(struct batch *batch);

#endif
