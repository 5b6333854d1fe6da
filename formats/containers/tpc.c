/*
 * TPC: a 16-bit length, 0 for a mark, then the frames and usually a pad after an odd block.
 *
 * Nothing in it is redundant, so it yields to containers that can be checked, and a broken chain
 * cannot be found again.
 */
#include <errno.h>
#include <sys/param.h>

#include "formats/containers/container.h"

enum { HEADER = 2, LONGEST_BLOCK = 0xFFFF };

enum {
	TEXT_AS_LENGTH = 0x2000, /* two printable characters read as a length of at least this */
	MOST_MARKS_IN_A_ROW = 8,
	ENOUGH_BLOCKS = 20000, /* to judge a file by */
	ENOUGH_AGAINST_PARITY = 2000,
	CONVINCING = 8, /* a believability that outbids parity */
};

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

/*
 * Variable records fill their blocks to within an eighth of each other. Short lengths are that near
 * by chance, and so are any two pairs of letters.
 */
static bool nearly_equal(uint64_t length, uint64_t other)
{
	return length > UINT8_MAX && length < TEXT_AS_LENGTH && 8 * length > 7 * other &&
	       8 * other > 7 * length;
}

/* What is met in following the lengths from the start of a file. */
struct trail {
	uint64_t blocks, marks;
	uint64_t repeats; /* blocks as long as the one before */
	uint64_t alike;	  /* or nearly */
	uint64_t marks_in_a_row;
	uint64_t last_length;
	uint64_t size;
	bool ends; /* exactly with the file */
};

static void count_block(struct trail *trail, uint64_t length)
{
	/* A run of one byte repeats as a length too. */
	if (length >> 8 != (length & 0xFF)) {
		trail->repeats += length == trail->last_length;
		trail->alike +=
			length == trail->last_length || nearly_equal(length, trail->last_length);
	}
	trail->last_length = length;
	trail->marks_in_a_row = 0;
	trail->blocks++;
}

static struct trail follow(struct probe *probe, bool unpadded, uint64_t most_blocks)
{
	struct trail trail = { 0 };

	probe->dialect.unpadded = unpadded;
	while (trail.blocks < most_blocks && trail.marks_in_a_row <= MOST_MARKS_IN_A_ROW) {
		const struct object object = parse(probe, trail.size);

		if (object.kind == OBJECT_INVALID)
			break;
		if (object.kind == OBJECT_BLOCK)
			count_block(&trail, object.length);
		trail.marks += object.kind == OBJECT_MARK;
		trail.marks_in_a_row += object.kind == OBJECT_MARK;
		trail.size += object.size;
	}
	trail.ends = trail.size == probe->source->size;
	return trail;
}

/* About half of the blocks or more are as long as the one before. */
static bool is_regular(const struct trail *trail)
{
	enum { FEWEST_REPEATS_BEFORE_A_BREAK = 3 };

	return trail->repeats >= (trail->ends ? 1 : FEWEST_REPEATS_BEFORE_A_BREAK) &&
	       2 * (trail->repeats + 1) >= trail->blocks &&
	       (trail->marks > 0 || trail->last_length < TEXT_AS_LENGTH || trail->ends);
}

/* Half of the blocks are nearly as long as the one before, or a quarter if there are marks. */
static bool is_nearly_regular(const struct trail *trail)
{
	enum { FEWEST_ALIKE = 4 };

	return trail->alike >= FEWEST_ALIKE &&
	       (trail->marks ? 4 : 2) * trail->alike >= trail->blocks &&
	       trail->marks <= trail->blocks && trail->marks_in_a_row <= MOST_MARKS_IN_A_ROW;
}

/* Many short strides may land on the end of a file by chance. A few, or long ones, seldom do. */
static bool ends_by_design(const struct trail *trail)
{
	enum { FEW_BLOCKS = 8, SHORT_BLOCK = 2048, LONG_STRIDE = 1024 };

	return trail->ends && (trail->marks > 0 ||
			       (trail->blocks <= FEW_BLOCKS && trail->last_length < SHORT_BLOCK) ||
			       (trail->blocks > 1 && trail->size >= trail->blocks * LONG_STRIDE));
}

/* How much a trail looks like a tape; 0 if it does not. Marks and a clean end outweigh all else. */
static uint64_t believability(const struct trail *trail)
{
	if (trail->blocks == 0 ||
	    !(is_regular(trail) || is_nearly_regular(trail) || ends_by_design(trail)))
		return 0;
	return 1 + trail->alike + (trail->ends && trail->marks ? ENOUGH_BLOCKS : 0);
}

static int bid(struct probe *probe)
{
	/* Each step costs a system call, and a P7B image has chance lengths all the way. */
	const uint64_t most_blocks =
		p7b_container.bid(probe) >= BID_LIKELY ? ENOUGH_AGAINST_PARITY : ENOUGH_BLOCKS;
	const struct trail with_pads = follow(probe, false, most_blocks);
	const struct trail without_pads = follow(probe, true, most_blocks);
	const uint64_t padded = believability(&with_pads);
	const uint64_t unpadded = believability(&without_pads);

	/* The two trails are the same up to the first odd block, so their scores may not tell. */
	probe->dialect.unpadded = padded && unpadded && with_pads.ends != without_pads.ends
					  ? without_pads.ends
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
