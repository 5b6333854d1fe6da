/*
 * TPC: a 16-bit length, 0 for a mark, then the frames and usually a pad after an odd block.
 *
 * Nothing in it is redundant, so it yields to containers that can be checked, and a broken chain
 * cannot be found again.
 */
#include <errno.h>
#include <sys/param.h>

#include "formats/containers/container.h"

enum { HEADER = 2, LONGEST_BLOCK = 0xFFFF, CONVINCING = 8, TEXT_AS_LENGTH = 0x2000 };

static struct object parse(struct probe *probe, uint64_t offset)
{
	const uint8_t *header = probe_bytes(probe, offset, HEADER);

	if (!header)
		return (struct object){ 0 };

	const uint64_t left = probe->source->size - offset - HEADER;
	const uint64_t length = header[0] | (uint64_t)header[1] << 8;
	const uint64_t pad = probe->dialect.unpadded ? 0 : length & 1;

	if (length == LONGEST_BLOCK && left == 0)
		return (struct object){ .kind = OBJECT_END, .size = HEADER };
	if (length + pad > left)
		return (struct object){ 0 };
	return (struct object){ .kind = length ? OBJECT_BLOCK : OBJECT_MARK,
				.size = HEADER + length + pad,
				.length = length };
}

/* Variable records fill their blocks nearly alike. Any two pairs of letters are as near. */
static bool nearly_equal(uint64_t length, uint64_t other)
{
	return length > 0xFF && length < TEXT_AS_LENGTH && 8 * length > 7 * other &&
	       8 * other > 7 * length;
}

/* How much a chain looks like a tape; 0 if it does not. */
static uint64_t believability(struct probe *probe, bool *reaches_end)
{
	enum { ENOUGH = 20000, MOST_MARKS_IN_A_ROW = 8, LONG_BLOCK = 1024 };
	uint64_t blocks = 0;
	uint64_t repeats = 0; /* blocks as long as the one before */
	uint64_t alike = 0;   /* or nearly */
	uint64_t marks = 0;
	uint64_t marks_in_a_row = 0;
	uint64_t last_length = 0;
	uint64_t offset = 0;

	while (offset < probe->source->size && blocks < ENOUGH &&
	       marks_in_a_row <= MOST_MARKS_IN_A_ROW) {
		const struct object object = parse(probe, offset);

		if (object.kind == OBJECT_INVALID)
			break;
		if (object.kind == OBJECT_BLOCK) {
			/* A run of one byte repeats as a length too. */
			if (object.length >> 8 != (object.length & 0xFF)) {
				repeats += object.length == last_length;
				alike += object.length == last_length ||
					 nearly_equal(object.length, last_length);
			}
			last_length = object.length;
			marks_in_a_row = 0;
			blocks++;
		} else if (object.kind == OBJECT_MARK) {
			marks_in_a_row++;
			marks++;
		}
		offset += object.size;
	}

	const bool ends = offset == probe->source->size;
	const bool regular = repeats >= (ends ? 1 : 3) && 2 * repeats + 2 >= blocks &&
			     (marks > 0 || last_length < TEXT_AS_LENGTH || ends);
	const bool varied = alike >= 4 && 4 * alike >= blocks && marks <= blocks &&
			    (marks > 0 || 2 * alike >= blocks) &&
			    marks_in_a_row <= MOST_MARKS_IN_A_ROW;
	/* Long strides seldom land on the end of a file by chance. */
	const bool closed =
		ends && (marks > 0 || (blocks <= 8 && last_length < TEXT_AS_LENGTH / 4) ||
			 (blocks > 1 && offset >= blocks * LONG_BLOCK));

	*reaches_end = ends;
	return blocks > 0 && (regular || varied || closed)
		       ? 1 + alike + (ends && marks ? ENOUGH : 0)
		       : 0;
}

static int bid(struct probe *probe)
{
	bool padded_ends = false;
	bool unpadded_ends = false;
	const uint64_t padded = believability(probe, &padded_ends);

	probe->dialect.unpadded = true;

	const uint64_t unpadded = believability(probe, &unpadded_ends);

	/* The two chains are the same up to the first odd block, so their scores may not tell. */
	probe->dialect.unpadded = padded && unpadded && padded_ends != unpadded_ends
					  ? unpadded_ends
					  : unpadded > padded;
	if (MAX(padded, unpadded) >= CONVINCING)
		return BID_CONVINCING;
	return padded || unpadded ? BID_LAST_RESORT : BID_NONE;
}

static bool encode(const struct encoding *encoding, const struct object *object,
		   const uint8_t *frames, struct error *error)
{
	const uint8_t header[HEADER] = { (uint8_t)object->length, (uint8_t)(object->length >> 8) };

	if (object->length > LONGEST_BLOCK)
		return FAIL(error, EINVAL, "a TPC image cannot hold a block of over 65,535 bytes");
	buffer_append(encoding->out, header, HEADER);
	buffer_append(encoding->out, frames, object->length);
	buffer_fill(encoding->out, 0, encoding->dialect.unpadded ? 0 : object->length & 1);
	return true;
}

const struct container tpc_container = {
	.name = "tpc",
	.suffixes = " tpc ",
	.header_size = HEADER,
	.zeros_are_marks = true,
	.lengths_unchecked = true,
	.bid = bid,
	.parse = parse,
	.encode = encode,
};
