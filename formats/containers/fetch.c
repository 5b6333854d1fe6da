#include "formats/containers/fetch.h"

#include <errno.h>
#include <stdlib.h>

#include "formats/containers/batch.h"
#include "formats/kernels.h"
#include "formats/words.h"

static const uint8_t *no_memory(struct error *error)
{
	error_set(error, ENOMEM, "out of memory");
	return NULL;
}

/* Makes the current batch hold the entry. Each step in sequence doubles the work done ahead. */
static bool advance_batches(struct fetcher *fetcher, const struct image *image, size_t entry,
			    struct error *error)
{
	enum { NEAR = 2 };
	struct batch *old = &fetcher->batches[fetcher->current];
	struct batch *next = &fetcher->batches[!fetcher->current];
	const bool sequential = old->serial == image->source.serial && entry >= old->first &&
				entry <= old->first + old->count + NEAR;
	struct error ignored;

	if (!batch_holds(next, image, entry) &&
	    !batch_start(next, image, entry, sequential ? 2 * old->count : 1, error))
		return false;
	batch_finish(next);
	fetcher->current = !fetcher->current;

	const size_t after = next->first + next->count;

	if (next->count > 8 && after < image->count)
		batch_start(old, image, after, 2 * next->count, &ignored);
	return true;
}

static const uint8_t *fetch_packed(struct fetcher *fetcher, const struct image *image, size_t entry,
				   struct error *error)
{
	if (!fetcher->batches)
		fetcher->batches = calloc(2, sizeof(*fetcher->batches));
	if (!fetcher->batches)
		return no_memory(error);
	if (!batch_holds(&fetcher->batches[fetcher->current], image, entry) &&
	    !advance_batches(fetcher, image, entry, error))
		return NULL;

	const struct batch *batch = &fetcher->batches[fetcher->current];
	const struct batch_block *block = &batch->blocks[entry - batch->first];

	if (!block->ok || block->size != entry_length(image, entry)) {
		error_set(error, EIO, "a block of the image no longer decompresses");
		return NULL;
	}
	return batch->outputs[block->worker].data + block->at;
}

const uint8_t *fetch_frames(struct fetcher *fetcher, const struct image *image, size_t entry,
			    struct error *error)
{
	const unsigned flags = entry_flags(image, entry);
	const size_t length = entry_length(image, entry);
	const size_t header = flags & ENTRY_BARE ? 0 : image->container->header_size;
	const uint8_t *frames =
		flags & ENTRY_PACKED
			? fetch_packed(fetcher, image, entry, error)
			: window_get(&fetcher->window, &image->source,
				     entry_offset(image, entry) + header, length, error);

	if (!frames || !image->mirrored)
		return frames;
	if (!buffer_resize(&fetcher->mirrored, length))
		return no_memory(error);
	bits_mirror(fetcher->mirrored.data, frames, length, image_frame_bits(image));
	return fetcher->mirrored.data;
}

const uint8_t *fetch_chars(struct fetcher *fetcher, const struct image *image, size_t entry,
			   struct error *error)
{
	const uint8_t *frames = fetch_frames(fetcher, image, entry, error);
	const size_t length = entry_length(image, entry);

	if (!frames || image->tracks == 9)
		return frames;
	if (!buffer_resize(&fetcher->chars, length))
		return no_memory(error);
	kernels()->check_frames(fetcher->chars.data, frames, length);
	return fetcher->chars.data;
}

void fetcher_free(struct fetcher *fetcher)
{
	for (size_t i = 0; fetcher->batches && i < 2; i++)
		batch_free(&fetcher->batches[i]);
	free(fetcher->batches);
	buffer_free(&fetcher->window.bytes);
	buffer_free(&fetcher->mirrored);
	buffer_free(&fetcher->chars);
	*fetcher = (struct fetcher){ 0 };
}
