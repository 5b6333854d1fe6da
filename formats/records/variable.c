/*
 * IBM V, VB, VS and VBS. Descriptors are big-endian, and each length counts its descriptor.
 *
 *     block     length (2) | 0 | 0         or, with the top bit set, a 31-bit length
 *     segment   length (2) | position | 0
 *
 * A transfer to another system may keep the segments and drop the blocks. That is "rdw" here.
 */
#include <sys/param.h>

#include "formats/records/format.h"

enum { DESCRIPTOR = 4, LONGEST_PLAIN_BLOCK = 32760 };

/* Whole, first, last, middle. */
static const uint8_t positions[] = { SEGMENT_WHOLE, SEGMENT_BEGINS, SEGMENT_ENDS, 0 };

static size_t halfword(const uint8_t *bytes)
{
	return (size_t)bytes[0] << 8 | bytes[1];
}

size_t variable_block_length(const uint8_t *chars, size_t count)
{
	if (count < DESCRIPTOR)
		return 0;
	if (chars[0] & 0x80)
		return (halfword(chars) & 0x7FFF) << 16 | halfword(chars + 2);
	return halfword(chars + 2) == 0 ? halfword(chars) : 0;
}

static bool start_block(struct deblocker *deblocker)
{
	const size_t length = variable_block_length(deblocker->chars, deblocker->size);

	/* A drive takes a very short block for noise, so the system pads it. */
	if (length >= DESCRIPTOR && length < deblocker->size && deblocker->size <= SHORTEST_BLOCK)
		deblocker->size = length;
	deblocker->at = DESCRIPTOR;
	return length == deblocker->size;
}

/* Labels and samples can both miss that records span blocks, so every format here allows it. */
static bool next_segment(struct deblocker *deblocker, struct segment *segment)
{
	const uint8_t *word = deblocker->chars + deblocker->at;
	const size_t left = deblocker->size - deblocker->at;

	if (left == 0)
		return false;
	if (left < DESCRIPTOR || halfword(word) < DESCRIPTOR || halfword(word) > left ||
	    word[2] >= COUNT(positions) || word[3] != 0)
		return deblocker_give_up(deblocker, segment, deblocker->at,
					 "a record descriptor does not fit its block");
	deblocker->at += DESCRIPTOR;
	return deblocker_yield(deblocker, segment, halfword(word) - DESCRIPTOR, positions[word[2]]);
}

static bool next(struct deblocker *deblocker, struct segment *segment)
{
	if (deblocker->at == 0 && deblocker->size > 0 && !start_block(deblocker))
		return deblocker_give_up(deblocker, segment, 0,
					 "the block descriptor does not give the block's length");
	return next_segment(deblocker, segment);
}

static void describe(struct buffer *block, size_t length, unsigned flags)
{
	uint8_t word[DESCRIPTOR] = { (uint8_t)((length + DESCRIPTOR) >> 8),
				     (uint8_t)(length + DESCRIPTOR) };

	while (positions[word[2]] != flags)
		word[2]++;
	buffer_append(block, word, DESCRIPTOR);
}

void variable_put_record(struct buffer *out, const uint8_t *chars, size_t count)
{
	size_t done = 0;

	do {
		const size_t length = MIN(count - done, LONGEST_PLAIN_BLOCK - DESCRIPTOR);

		describe(out, length,
			 (done == 0 ? SEGMENT_BEGINS : 0U) |
				 (done + length == count ? SEGMENT_ENDS : 0U));
		if (length > 0)
			buffer_append(out, chars + done, length);
		done += length;
	} while (done < count);
}

static bool pack(struct blocker *blocker, const uint8_t *chars, size_t count, struct error *error)
{
	return blocker_pack_described(blocker, chars, count, describe, error);
}

static void seal(struct buffer *block)
{
	const uint32_t size = (uint32_t)block->size;
	const uint32_t word = size > LONGEST_PLAIN_BLOCK ? size | UINT32_C(1) << 31 : size << 16;

	for (unsigned i = 0; i < DESCRIPTOR; i++)
		block->data[i] = (uint8_t)(word >> (24 - 8 * i));
}

#define VARIABLE                                                                                   \
	.label_letter = 'V', .describes_itself = true, .next = next,                               \
	.record_overhead = DESCRIPTOR, .block_overhead = DESCRIPTOR, .pack = pack, .seal = seal

const struct record_format v_format = { "v", VARIABLE };
const struct record_format vb_format = { "vb", VARIABLE, .blocked = true };
const struct record_format vs_format = { "vs", VARIABLE, .spanned = true };
const struct record_format vbs_format = { "vbs", VARIABLE, .blocked = true, .spanned = true };

/* No system wrote it on tape, so it is not in the registry. Only a flat dump is tried with it. */
const struct record_format rdw_format = {
	.name = "rdw",
	.blocked = true,
	.spanned = true,
	.describes_itself = true,
	.next = next_segment,
};
