/*
 * P7B: one byte for each seven-track frame.
 *
 *     | first of a block | parity | B A 8 4 2 1 |
 */
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "formats/base/bounds.h"
#include "formats/base/kernels.h"
#include "formats/containers/container.h"
#include "formats/containers/parity.h"

enum { FIRST = 0x80, TAPE_MARK = 017, BLANK_RUN = 32 };

/* The mark may be followed by its check character. With odd parity it is data. */
static bool spells_mark(const uint8_t *frames, uint64_t length)
{
	return length <= 2 && (frames[0] & ~FIRST) == TAPE_MARK &&
	       (length == 1 || frames[1] == TAPE_MARK);
}

/* A quick look, which finds every run of twice BLANK_RUN less one. */
static bool has_blank_run(const uint8_t *frames, size_t count)
{
	static const uint8_t no_bits[BLANK_RUN];

	for (size_t at = 0; at + BLANK_RUN <= count; at += BLANK_RUN)
		if (!frames[at] && memcmp(frames + at, no_bits, BLANK_RUN) == 0)
			return true;
	return false;
}

/*
 * A frame of no bits leaves nothing on tape, yet passes for even parity, and some programs store
 * the digit 0 so. A run of them is a hole in the image if the block's other frames are not all
 * even, or if it is as long as the least that a disk can lose.
 */
static bool has_hole(const uint8_t *frames, size_t count)
{
	static const uint8_t sector[512];

	return memmem(frames, count, sector, BLANK_RUN) &&
	       (count_odd(frames, count) > 0 || memmem(frames, count, sector, sizeof(sector)));
}

/* What a block's frames showed. Taking their parity now spares the survey a second reading. */
struct sighting {
	unsigned saw;
	bool blank_run;
};

static inline uint64_t block_length(struct probe *probe, uint64_t offset, struct sighting *sighting)
{
	enum { PIECE = 1024 };
	const uint64_t limit = MIN(probe->source->size, offset + MAX_BLOCK + 1);

	for (uint64_t at = offset; at < limit; at += PIECE) {
		const size_t size = MIN(PIECE, limit - at);
		const size_t own = at == offset; /* the flag of its first frame */
		const uint8_t *frames = probe_bytes(probe, at, size);

		if (!frames)
			return 1;

		const size_t found = own + kernels()->find_top_bit(frames + own, size - own);

		sighting->saw |= kernels()->check_frames(NULL, frames, found);
		sighting->blank_run |= has_blank_run(frames + own, found - own);
		if (found < size)
			return at + found - offset;
	}
	return limit - offset;
}

static unsigned block_parity(struct probe *probe, uint64_t offset, uint64_t length, unsigned saw)
{
	const bool mixed = saw & SAW_ODD && saw & SAW_EVEN;
	const uint8_t *frames = mixed ? probe_bytes(probe, offset, length) : NULL;

	return parity_flags(frames, frames ? length : 0, saw);
}

static struct object broken_block(uint64_t length, const char *fault)
{
	return (struct object){ .kind = OBJECT_BLOCK,
				.size = length,
				.length = length,
				.flags = ENTRY_BROKEN,
				.fault = fault };
}

static struct object block_with_blank_run(struct probe *probe, uint64_t offset, uint64_t length)
{
	const uint8_t *frames = probe_bytes(probe, offset, length);
	/* Where zeros run to the end of the file, nothing says that the block ends with them. */
	const bool open = frames && offset + length == probe->source->size && !frames[length - 1];

	if (!frames || open || has_hole(frames, length))
		return broken_block(length,
				    "a stretch of it is zeros, which seven tracks cannot record");
	return (struct object){
		.kind = OBJECT_BLOCK,
		.size = length,
		.length = length,
		.flags = ENTRY_EVEN,
		.oddity = "a run of its frames has no bits set; they are read as data"
	};
}

static struct object parse(struct probe *probe, uint64_t offset)
{
	const size_t held = MIN(2, probe->source->size - offset);
	const uint8_t *head = probe_bytes(probe, offset, held);

	if (!head || !(head[0] & FIRST))
		return (struct object){ 0 };

	const uint8_t start[2] = { head[0], head[held - 1] };

	/* A file made at a fixed size has zeros after its last mark. */
	if (start[0] == (FIRST | TAPE_MARK) && start[1] == 0 &&
	    probe_past_zeros(probe, offset + 1) == probe->source->size)
		return (struct object){ .kind = OBJECT_MARK, .size = 1 };

	struct sighting sighting = { 0 };
	const uint64_t length = block_length(probe, offset, &sighting);

	if (spells_mark(start, length))
		return (struct object){ .kind = OBJECT_MARK, .size = length };
	if (sighting.blank_run)
		return block_with_blank_run(probe, offset, length);
	return (struct object){ .kind = OBJECT_BLOCK,
				.size = length,
				.length = length,
				.flags = block_parity(probe, offset, length, sighting.saw) };
}

/* Only the first block of an image can lack its first frame's flag: others join the one before. */
static struct object salvage(struct probe *probe, uint64_t offset, uint64_t reach)
{
	(void)reach;
	if (offset > 0)
		return (struct object){ 0 };

	const uint64_t length = block_length(probe, 0, &(struct sighting){ 0 });

	if (length == probe->source->size)
		return (struct object){ 0 };
	return broken_block(length, "its first frame is not flagged as the start of a block");
}

struct census {
	uint64_t blocks, marks;
	uint64_t mixed;	   /* blocks of both parities */
	uint64_t agreeing; /* frames with the parity of the one before */
	uint64_t differing;
};

static struct census take_census(struct probe *probe, uint64_t offset)
{
	const uint64_t limit = MIN(probe->source->size, 64 * KIB);
	struct census seen = { 0 };

	while (offset < limit) {
		const struct object object = parse(probe, offset);
		const size_t size = MIN(object.length, limit);
		const uint8_t *frames = probe_bytes(probe, offset, size);
		const uint64_t differed = seen.differing;

		if (object.kind == OBJECT_INVALID || !frames)
			break;
		for (size_t i = 1; i < size; i++)
			if (__builtin_parity((frames[i] ^ frames[i - 1]) & 0x7FU))
				seen.differing++;
			else if (frames[i] || frames[i - 1])
				seen.agreeing++;
		seen.blocks += object.kind == OBJECT_BLOCK;
		seen.mixed += seen.differing > differed;
		seen.marks += object.kind == OBJECT_MARK;
		offset += object.size;
	}
	return seen;
}

/* In noise every other byte starts a block. A tape has longer blocks, or else it has marks. */
static bool is_like_tape(const struct census *seen)
{
	enum { AGREEING_TO_A_DIFFERING = 8, AGREEING_TO_A_BLOCK = 4 };

	if (seen->agreeing < AGREEING_TO_A_DIFFERING * seen->differing)
		return false;
	if (seen->marks > 0)
		return seen->agreeing >= seen->blocks || seen->blocks <= seen->marks;
	return seen->blocks > 0 && seen->agreeing >= AGREEING_TO_A_BLOCK * seen->blocks;
}

/* What is asked besides of a file that does not even start with a flag. */
static bool is_beyond_doubt(const struct census *seen)
{
	enum { FEWEST_BLOCKS = 3, BLOCKS_TO_A_MIXED = 8, AGREEING_TO_A_BLOCK = 16 };

	return seen->blocks >= FEWEST_BLOCKS && seen->blocks >= BLOCKS_TO_A_MIXED * seen->mixed &&
	       seen->agreeing >= AGREEING_TO_A_BLOCK * seen->blocks;
}

/* Any file that starts with a high byte is well formed, so only parity can tell. */
static int bid(struct probe *probe)
{
	const struct census seen =
		take_census(probe, probe->first_damaged ? salvage(probe, 0, 0).size : 0);

	if (!is_like_tape(&seen) || (probe->first_damaged && !is_beyond_doubt(&seen)))
		return BID_NONE;
	/* Mixed blocks are probably another container's, with its lengths in them. */
	return 2 * seen.mixed > seen.blocks ? BID_LAST_RESORT : BID_LIKELY;
}

static bool encode(const struct encoding *encoding, const struct object *object,
		   const uint8_t *frames, struct error *error)
{
	if (object->kind == OBJECT_MARK) {
		buffer_fill(encoding->out, FIRST | TAPE_MARK, 1);
		return true;
	}
	if (spells_mark(frames, object->length))
		return FAIL(error, EINVAL, "in a P7B image this block would read as a tape mark");
	if (has_hole(frames, object->length))
		return FAIL(error, EINVAL,
			    "in a P7B image this run of frames with no bits would read as damage");
	buffer_fill(encoding->out, FIRST | frames[0], 1);
	buffer_append(encoding->out, frames + 1, object->length - 1);
	return true;
}

const struct container p7b_container = {
	.name = "p7b",
	.suffixes = " p7b bcd ",
	.seven_track_only = true,
	.bid = bid,
	.parse = parse,
	.salvage = salvage,
	.encode = encode,
};
