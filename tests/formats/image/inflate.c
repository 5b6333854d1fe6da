/* Measuring compressed blocks, in batches and on two threads. */
#include <libdeflate.h>

#include "formats/image/fetch.h"
#include "tests/formats/outline.h"

enum storage { PACKED, PLAIN, SPOILT };

struct het {
	struct buffer file;
	struct buffer frames; /* what the blocks should give, end to end */
	size_t previous;
};

static void put_header(struct het *het, size_t length, uint8_t flags)
{
	buffer_append(&het->file,
		      (uint8_t[]){ length & 255, length >> 8, het->previous & 255,
				   het->previous >> 8, flags, 0 },
		      6);
	het->previous = length;
}

/* Compression at level 0 only frames the data, which makes a large image quickly. */
static void put_block(struct het *het, size_t length, enum storage storage, int level)
{
	static uint8_t packed[65535];
	struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(level);

	buffer_fill(&het->frames, (uint8_t)(0x80 + roll(128)), length);

	const uint8_t *frames = het->frames.data + het->frames.size - length;
	const size_t size = libdeflate_zlib_compress(deflater, frames, length, packed, 65535);

	libdeflate_free_compressor(deflater);
	if (storage == SPOILT) {
		packed[size - 1] ^= 1;
		het->frames.size -= length;
		buffer_append(&het->frames, packed, size);
	}
	put_header(het, storage == PLAIN ? length : size, storage == PLAIN ? 0xA0 : 0xA1);
	buffer_append(&het->file, storage == PLAIN ? frames : packed, het->previous);
}

/* Checks every byte, and gives the outline. */
static const char *read_back(struct het *het, bool kept)
{
	struct fetcher fetcher = { 0 };
	struct error error;
	size_t at = 0;

	save("x", het->file.data, het->file.size);

	struct image *image = image_open("x", &(struct image_options){ 0 }, &error);
	const char *result = outline(image);

	EQUAL(image->unpacked_count, kept ? image->count : 0);
	for (size_t entry = 0; entry < image->count; at += entry_length(image, entry++))
		if (!entry_is_mark(image, entry) &&
		    memcmp(fetch_frames(&fetcher, image, entry, &error), het->frames.data + at,
			   entry_length(image, entry)) != 0)
			ck_abort_msg("entry %zu differs", entry);
	EQUAL(at, het->frames.size);
	fetcher_free(&fetcher);
	image_close(image);
	buffer_free(&het->file);
	buffer_free(&het->frames);
	return result;
}

TEST(many_small_blocks_keep_their_order)
{
	struct het het = { 0 };

	for (size_t i = 0; i < 600; i++)
		put_block(&het, i < 300 ? 80 : 90, i % 7 == 3 ? PLAIN : PACKED, 0);
	put_header(&het, 0, 0x40);
	SAME(read_back(&het, false), "het: 80x300 90x300 *");
}

TEST(a_large_image_is_unpacked_once_and_kept)
{
	struct het het = { 0 };

	put_block(&het, 100, PLAIN, 0);
	put_block(&het, 100, SPOILT, 0);
	for (size_t i = 0; i < 40; i++) {
		put_block(&het, 60000, i % 9 == 4 ? PLAIN : PACKED, 0);
		if (i == 20)
			put_header(&het, 0, 0x40);
	}
	HAS(read_back(&het, true), "het: 100 ?111 60000");
}

TEST(blocks_that_swell_past_a_batch_wait_for_the_next)
{
	struct het het = { 0 };

	for (size_t i = 0; i < 10; i++)
		put_block(&het, 1100000, PACKED, 1);
	SAME(read_back(&het, false), "het: 1100000x10");
}
