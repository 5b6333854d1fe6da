#include "formats/containers/batch.h"

#include <errno.h>
#include <sys/param.h>

#include "formats/bounds.h"
#include "formats/containers/index.h"

static void work(struct batch *batch, uint8_t worker)
{
	struct buffer *out = &batch->outputs[worker];

	for (size_t i = batch->next++; i < batch->count; i = batch->next++) {
		struct batch_block *block = &batch->blocks[i];

		if (!block->packed)
			continue;
		if (batch->sizes_only)
			buffer_clear(out);
		block->worker = worker;
		block->at = out->size;
		block->ok = batch->container->unpack(&batch->unpackers[worker],
						     batch->stored.data + block->stored_at,
						     block->stored_size, out);
		block->size = out->size - block->at;
	}
}

static void *help(void *batch)
{
	work(batch, 1);
	return NULL;
}

void batch_finish(struct batch *batch)
{
	if (batch->next < batch->count)
		work(batch, 0);
	if (batch->helper_running)
		pthread_join(batch->helper, NULL);
	batch->helper_running = false;
}

bool batch_start(struct batch *batch, const struct image *image, size_t first, size_t most,
		 struct error *error)
{
	enum { WORTH_A_THREAD = 4 };
	const uint64_t start = entry_offset(image, first);
	uint64_t frames = 0;

	batch_finish(batch);
	batch->container = image->container;
	batch->serial = 0;
	batch->first = first;
	batch->count = 0;
	most = MIN(MIN(most, BATCH_BLOCKS), image->count - first);
	for (size_t entry = first; batch->count < most && frames < MIB; entry++) {
		batch->blocks[batch->count++] = (struct batch_block){
			.stored_at = entry_offset(image, entry) - start,
			.stored_size = entry_offset(image, entry + 1) - entry_offset(image, entry),
			.packed = entry_flags(image, entry) & ENTRY_PACKED,
		};
		frames += entry_length(image, entry);
	}
	batch->next = batch->count;

	const size_t size = entry_offset(image, first + batch->count) - start;

	if (!buffer_resize(&batch->stored, size))
		return FAIL_MEMORY(error);
	if (!source_read(&image->source, start, batch->stored.data, size, error) ||
	    !source_unchanged(&image->source, error))
		return false;
	for (size_t worker = 0; worker < BATCH_WORKERS; worker++)
		buffer_clear(&batch->outputs[worker]);
	batch->serial = image->source.serial;
	batch->next = 0;
	batch->helper_running = batch->count >= WORTH_A_THREAD &&
				pthread_create(&batch->helper, NULL, help, batch) == 0;
	return true;
}

bool batch_holds(const struct batch *batch, const struct image *image, size_t entry)
{
	return batch->serial == image->source.serial && entry >= batch->first &&
	       entry < batch->first + batch->count;
}

void batch_free(struct batch *batch)
{
	batch->next = batch->count;
	batch_finish(batch);
	buffer_free(&batch->stored);
	for (size_t worker = 0; worker < BATCH_WORKERS; worker++) {
		unpacker_free(&batch->unpackers[worker]);
		buffer_free(&batch->outputs[worker]);
	}
}

/* A block that will not unpack stays on the tape as its stored bytes, marked bad. */
static bool take_size(struct image *image, size_t entry, const struct batch_block *block,
		      uint64_t *length, struct error *error)
{
	uint64_t *flags = &image->entries[entry].offset_and_flags;

	if (!(*flags & ENTRY_UNSIZED))
		return true;
	*flags &= ~(uint64_t)ENTRY_UNSIZED;
	*length = block->size;
	if (block->ok)
		return true;
	*flags = (*flags & ~(uint64_t)ENTRY_PACKED) | ENTRY_BROKEN;
	*length = block->stored_size - image->container->header_size;
	return index_add_flaw(
		image,
		(struct flaw){ entry, entry_offset(image, entry), block->stored_size, "broken",
			       "it does not decompress, or passes the limit of 16 MiB", false },
		error);
}

bool index_measure(struct image *image, size_t first, struct error *error)
{
	while (first < image->count && !(entry_flags(image, first) & ENTRY_UNSIZED))
		first++;
	if (first == image->count)
		return true;

	struct batch batch = { .sizes_only = true };
	uint64_t frames = image->entries[first].frames_before;
	bool ok = true;

	for (size_t entry = first; ok && entry < image->count; entry++) {
		if (!batch_holds(&batch, image, entry)) {
			ok = batch_start(&batch, image, entry, BATCH_BLOCKS, error);
			batch_finish(&batch);
		}

		/* Entries from this one on still count stored bytes. */
		uint64_t length = entry_length(image, entry);

		ok = ok &&
		     take_size(image, entry, &batch.blocks[entry - batch.first], &length, error);
		image->entries[entry].frames_before = frames;
		frames += length;
		if (ok && frames > RATIO_FREE_SIZE && frames / MAX_RATIO > image->source.size)
			ok = FAIL(error, EFBIG,
				  "its blocks unpack past the limit of 1 GiB and %d times its size",
				  MAX_RATIO);
	}
	image->entries[image->count].frames_before = frames;
	batch_free(&batch);
	return ok;
}
