#include "formats/image/fetch.h"

#include <errno.h>

#include "formats/base/kernels.h"
#include "formats/base/words.h"

static const uint8_t *no_memory(struct error *error)
{
	error_set(error, ENOMEM, "out of memory");
	return NULL;
}

static const uint8_t *fetch_packed(struct fetcher *fetcher, const struct image *image, size_t entry,
				   struct error *error)
{
	const size_t length = entry_length(image, entry);
	const size_t size = entry_stored_size(image, entry);

	if (entry < image->unpacked_count && length > 0)
		return window_get(&fetcher->window, &image->unpacked,
				  image->entries[entry].frames_before, length, error);

	const uint8_t *stored = window_get(&fetcher->window, &image->source,
					   entry_offset(image, entry), size, error);

	buffer_clear(&fetcher->unpacked);
	if (!stored)
		return NULL;
	if (image->container->unpack(&fetcher->unpacker, stored, size, &fetcher->unpacked) &&
	    fetcher->unpacked.size == length)
		return fetcher->unpacked.data;
	error_set(error, EIO, "a block of the image no longer decompresses");
	return NULL;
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
	unpacker_free(&fetcher->unpacker);
	buffer_free(&fetcher->unpacked);
	buffer_free(&fetcher->window.bytes);
	buffer_free(&fetcher->mirrored);
	buffer_free(&fetcher->chars);
	*fetcher = (struct fetcher){ 0 };
}
