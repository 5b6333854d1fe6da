#include "formats/archives/dec/vms_blocks.h"

#include <inttypes.h>
#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

enum { APPLICATION = 6, NUMBER = 8, BLOCK_CRC = 36, BLOCK_SIZE = 40, FLAGS = 44, HEADER_CRC = 254 };
enum { XOR_BLOCK = 2, NO_BLOCK_CRC = 1 };
enum { LARGEST_BLOCK = 65535, LARGEST_GROUP = 100, BLOCKS_TRIED = 3 };

#define NO_BLOCK SIZE_MAX

/* One block as it is on the tape. A saveset that follows another has 2^32 added to its numbers. */
struct vms_copy {
	uint64_t number;
	uint64_t at;
	size_t block; /* NO_BLOCK if the saveset was cut into other blocks than its own */
	uint32_t size, crc;
	bool is_xor;
	bool has_header;
	bool sound;
};

static void copy_without_crcs(uint8_t *to, const uint8_t *header)
{
	memcpy(to, header, VMS_BLOCK_HEADER);
	le32enc(to + BLOCK_CRC, 0);
	le16enc(to + HEADER_CRC, 0);
}

/* Some programs that write savesets leave both CRCs zero. */
static bool header_holds(const struct stream *stream, const uint8_t *header)
{
	enum { POLYNOMIAL = 0xA001 };
	uint8_t plain[VMS_BLOCK_HEADER];
	unsigned crc = 0;

	if (!header || le16dec(header) != VMS_BLOCK_HEADER ||
	    le16dec(header + APPLICATION) > XOR_BLOCK || le32dec(header + NUMBER) == 0)
		return false;
	copy_without_crcs(plain, header);
	for (size_t bit = 0; bit < 8 * sizeof(plain); bit++)
		crc = crc >> 1 ^ ((crc ^ plain[bit / 8] >> bit % 8) & 1 ? POLYNOMIAL : 0);
	return stream_believes(stream, crc == le16dec(header + HEADER_CRC) ||
					       memcmp(plain, header, sizeof(plain)) == 0);
}

static bool crc_holds(const struct stream *stream, const uint8_t *header, const uint8_t *block,
		      size_t size)
{
	uint8_t plain[VMS_BLOCK_HEADER];

	if (le32dec(header + BLOCK_CRC) == 0 ||
	    (le16dec(header + APPLICATION) != XOR_BLOCK && header[FLAGS] & NO_BLOCK_CRC))
		return true;
	copy_without_crcs(plain, header);
	return stream_believes(stream,
			       libdeflate_crc32(libdeflate_crc32(0, plain, sizeof(plain)),
						block + sizeof(plain), size - sizeof(plain)) ==
				       le32dec(header + BLOCK_CRC));
}

/* What the first sound header says, or 0. */
static size_t block_size_of(struct stream *stream)
{
	struct stream_block block;

	for (size_t i = 0; i < BLOCKS_TRIED && stream_locate(stream, i, &block); i++) {
		const uint8_t *header = stream_peek(stream, block.at, VMS_BLOCK_HEADER);
		const size_t size = header_holds(stream, header) ? le32dec(header + BLOCK_SIZE) : 0;

		if (size > VMS_BLOCK_HEADER && size <= LARGEST_BLOCK &&
		    le16dec(header + APPLICATION) != XOR_BLOCK)
			return size;
	}
	return 0;
}

unsigned vms_bid(struct stream *stream)
{
	return block_size_of(stream) ? BID_CONFIRMED : BID_NONE;
}

/* A saveset that was a disk file may have been put on tape in blocks of any size. */
static bool is_reblocked(struct stream *stream, size_t block_size)
{
	struct stream_block block;

	for (size_t i = 0; i < BLOCKS_TRIED && stream_locate(stream, i, &block); i++)
		if (block.size == block_size || block.bad)
			return false;
	return true;
}

static void examine(struct vms_blocks *blocks, struct vms_copy *copy)
{
	struct stream *stream = blocks->listing->stream;
	const uint8_t *bytes = stream_peek(stream, copy->at, copy->size);
	const uint64_t last = blocks->count ? blocks->copies[blocks->count - 1].number : 0;

	copy->has_header = copy->size >= VMS_BLOCK_HEADER && header_holds(stream, bytes);
	if (!copy->has_header)
		return;
	copy->number = (last & ~(uint64_t)UINT32_MAX) | le32dec(bytes + NUMBER);
	if ((uint32_t)copy->number == 1 && copy->number < last)
		copy->number += UINT64_C(1) << 32;
	copy->crc = le32dec(bytes + BLOCK_CRC);
	copy->is_xor = le16dec(bytes + APPLICATION) == XOR_BLOCK;
	copy->sound = copy->size == blocks->block_size &&
		      !stream_is_bad(stream, copy->at, copy->size) &&
		      crc_holds(stream, bytes, bytes, copy->size);
}

static void add_copy(struct vms_blocks *blocks, struct vms_copy copy)
{
	struct listing *listing = blocks->listing;
	struct vms_copy *copies = listing_grow(listing, blocks->copies, &blocks->capacity,
					       blocks->count, sizeof(copy));

	if (!copies)
		return;
	blocks->copies = copies;
	examine(blocks, &copy);
	if (copy.has_header) {
		copies[blocks->count++] = copy;
		return;
	}
	listing_note(listing, copy.at, "the block has no sound BACKUP header");
	listing_leftover(listing, copy.at, copy.size);
}

static int best_first(const void *one, const void *other)
{
	const struct vms_copy *a = one, *b = other;

	if (a->number != b->number)
		return a->number < b->number ? -1 : 1;
	return a->sound != b->sound ? b->sound - a->sound : (a->at > b->at) - (a->at < b->at);
}

static void drop_copy(struct listing *listing, const struct vms_copy *copy,
		      const struct vms_copy *kept)
{
	if (kept->sound && !copy->sound) {
		listing_remark(listing, copy->at,
			       "a bad block was written again; the copy is used");
	} else if (copy->sound && copy->crc != kept->crc) {
		listing_note(listing, copy->at,
			     "the block has the number of an earlier one, and other contents");
		listing_leftover(listing, copy->at, copy->size);
	}
}

static void keep_best_copies(struct vms_blocks *blocks)
{
	struct vms_copy *copies = blocks->copies;
	size_t last = 0;

	qsort(copies, blocks->count, sizeof(*copies), best_first);
	for (size_t i = 1; i < blocks->count; i++) {
		if (copies[i].number != copies[last].number)
			copies[++last] = copies[i];
		else
			drop_copy(blocks->listing, &copies[i], &copies[last]);
	}
	blocks->count = last + 1;
}

void vms_blocks_start(struct vms_blocks *blocks, struct listing *listing)
{
	struct stream *stream = listing->stream;
	const size_t size = block_size_of(stream);
	struct stream_block block;

	*blocks = (struct vms_blocks){
		.listing = listing, .block_size = size, .due = 1, .group_first = 1
	};
	if (size && is_reblocked(stream, size))
		for (uint64_t at = 0; at < stream_size(stream); at += size)
			add_copy(blocks,
				 (struct vms_copy){
					 .at = at,
					 .block = NO_BLOCK,
					 .size = (uint32_t)MIN(size, stream_size(stream) - at) });
	else
		for (size_t i = 0; size && stream_locate(stream, i, &block); i++)
			add_copy(blocks, (struct vms_copy){ .at = block.at,
							    .block = i,
							    .size = (uint32_t)block.size });
	if (blocks->count)
		keep_best_copies(blocks);
}

/* The rest of the group of the block that is due, if all are sound. Returns their number, or 0. */
static size_t gather_group(const struct vms_blocks *blocks, size_t *group)
{
	const size_t most =
		blocks->group_size ? MIN(blocks->group_size, LARGEST_GROUP) : LARGEST_GROUP;
	size_t count = 0;

	for (size_t i = blocks->group_start; i < blocks->count && count < most; i++) {
		const struct vms_copy *copy = &blocks->copies[i];

		if (copy->number == blocks->due)
			continue;
		if (!copy->sound || copy->block == NO_BLOCK ||
		    copy->number != blocks->group_first + count + (copy->number > blocks->due))
			return 0;
		group[count++] = copy->block;
		if (copy->is_xor)
			return count;
	}
	return 0;
}

static bool records_fill(const uint8_t *block, size_t size)
{
	size_t at = VMS_BLOCK_HEADER;

	while (at + VMS_RECORD_HEADER <= size)
		at += VMS_RECORD_HEADER + (size_t)le16dec(block + at);
	return at <= size;
}

/* The bad copy, if there is one, still has the CRC by which the result is tested. */
static bool rebuild(struct vms_blocks *blocks, const struct vms_copy *bad, struct vms_block *block)
{
	struct stream *stream = blocks->listing->stream;
	uint8_t header[VMS_BLOCK_HEADER] = { 0 };
	size_t group[LARGEST_GROUP];
	const size_t count = gather_group(blocks, group);
	const uint8_t *bytes = count && bad ? stream_peek(stream, bad->at, sizeof(header)) : NULL;

	if (count == 0)
		return false;
	if (bytes)
		memcpy(header, bytes, sizeof(header));
	block->size = blocks->block_size;
	block->at = listing_rebuild(blocks->listing, group, count, block->size);
	bytes = stream_peek(stream, block->at, block->size);
	if (!bytes || !records_fill(bytes, block->size) ||
	    !crc_holds(stream, header, bytes, block->size))
		return false;
	listing_remark(blocks->listing, blocks->copies[blocks->next - (bad != NULL)].at,
		       "block %" PRIu32 " of the saveset was rebuilt from its XOR group",
		       (uint32_t)blocks->due);
	return true;
}

/* Deals with the block that is due, which `copy` is unless NULL. True if it gives data. */
static bool take(struct vms_blocks *blocks, const struct vms_copy *copy, struct vms_block *block)
{
	struct listing *listing = blocks->listing;

	if (copy ? copy->is_xor
		 : blocks->group_size && blocks->due - blocks->group_first == blocks->group_size) {
		blocks->group_start = blocks->next;
		blocks->group_first = blocks->due + 1;
		return false;
	}
	if (!(copy && copy->sound) && rebuild(blocks, copy, block))
		return true;
	if (!copy) {
		block->missing++;
		return false;
	}
	if (!copy->sound)
		listing_condemn(listing, copy->at, copy->size,
				"the block is bad, and cannot be rebuilt from its XOR group");
	block->at = copy->at;
	block->size = copy->size;
	return true;
}

bool vms_blocks_next(struct vms_blocks *blocks, struct vms_block *block)
{
	block->missing = 0;
	while (blocks->next < blocks->count && !stream_failed(blocks->listing->stream)) {
		const struct vms_copy *copy = &blocks->copies[blocks->next];

		/* Past a long gap, or in a new saveset, nothing is known of the group. */
		if (copy->number - blocks->due > LARGEST_GROUP) {
			block->missing +=
				(uint32_t)copy->number > 1 ? copy->number - blocks->due : 0;
			blocks->group_start = blocks->next;
			blocks->group_first = blocks->due = copy->number;
		}

		const bool present = copy->number == blocks->due;

		blocks->next += present;

		const bool given = take(blocks, present ? copy : NULL, block);

		blocks->due++;
		if (given)
			return true;
	}
	return false;
}

void vms_blocks_free(struct vms_blocks *blocks)
{
	free(blocks->copies);
}
