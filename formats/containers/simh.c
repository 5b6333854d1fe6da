/*
 * SIMH, standard and extended, and E11, which is SIMH without the pad after an odd block.
 *
 *     block   length word | frames | pad | length word
 *     marker  one word: 0 is a tape mark
 *
 *     word    31 class 28 | 27 length 0
 */
#include <endian.h>
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "formats/containers/container.h"

#define ERASE_GAP	       UINT32_C(0xFFFFFFFE)
#define HALF_GAP	       UINT32_C(0xFFFEFFFF)
#define END_OF_MEDIUM	       UINT32_C(0xFFFFFFFF)
#define ERROR_FLAG	       UINT32_C(0x80000000)
#define LENGTH_MASK	       UINT32_C(0x0FFFFFFF)
#define LONGEST_STANDARD_BLOCK UINT32_C(0x00FFFFFF)

enum { WORD = 4, CLASS_SHIFT = 28, MOST_PAD = 3, LONGEST_PRIVATE_RECORD = 1 << 20 };
enum { CLASS_GOOD = 0, CLASS_PRIVATE_MARKER = 7, CLASS_BAD = 8, CLASS_MARKER = 15 };

static uint32_t class_of(uint32_t word)
{
	return word >> CLASS_SHIFT;
}

static bool word_at(struct probe *probe, uint64_t offset, uint32_t *word)
{
	const uint8_t *bytes = probe_bytes(probe, offset, WORD);

	if (!bytes)
		return false;
	memcpy(word, bytes, WORD);
	*word = probe->dialect.big_endian ? be32toh(*word) : le32toh(*word);
	return true;
}

static bool word_is(struct probe *probe, uint64_t offset, uint32_t expected)
{
	uint32_t word = 0;

	return word_at(probe, offset, &word) && word == expected;
}

static bool is_overlong_private(uint32_t word)
{
	const uint32_t class = class_of(word);

	return class != CLASS_GOOD && class != CLASS_BAD &&
	       (word & LENGTH_MASK) > LONGEST_PRIVATE_RECORD;
}

static struct object parse_record(struct probe *probe, uint64_t offset, uint32_t word)
{
	const uint32_t class = class_of(word);
	const uint32_t length = word & LENGTH_MASK;
	const uint32_t odd = length & 1;
	/* Some writers pad to a multiple of four. */
	const uint32_t pads[] = { odd, 0, -length & MOST_PAD };

	/* Four blanks of text would otherwise pass for a private record of megabytes. */
	if (is_overlong_private(word))
		return (struct object){ 0 };
	for (size_t i = 0; i < COUNT(pads); i++) {
		if (!word_is(probe, offset + WORD + length + pads[i], word))
			continue;
		if (odd) {
			probe->dialect.padded = pads[i] > 0;
			probe->dialect.unpadded = pads[i] == 0;
		}
		return (struct object){
			.kind = class == CLASS_GOOD || class == CLASS_BAD ? OBJECT_BLOCK
									  : OBJECT_PRIVATE,
			.size = (uint64_t)length + pads[i] + WORD + WORD,
			.length = length,
			.flags = class == CLASS_BAD ? ENTRY_FLAGGED : 0,
			.confirmed = true,
		};
	}
	return (struct object){ 0 };
}

static struct object parse_gap(struct probe *probe, uint64_t offset)
{
	uint64_t size = WORD;

	while (word_is(probe, offset + size, ERASE_GAP))
		size += WORD;
	return (struct object){ .kind = OBJECT_GAP, .size = size, .length = size };
}

/* A private marker has nothing to check, so it counts only if the chain goes on after it. */
static bool chain_follows(struct probe *probe, uint64_t offset)
{
	enum { MOST_MARKERS = 8 };
	uint32_t word = 0;

	for (unsigned seen = 0; seen < MOST_MARKERS && word_at(probe, offset, &word); seen++) {
		if (word == 0 || word == END_OF_MEDIUM || word == ERASE_GAP)
			return true;
		if (class_of(word) != CLASS_PRIVATE_MARKER)
			return parse_record(probe, offset, word).confirmed;
		offset += WORD;
	}
	return offset == probe->source->size;
}

static struct object parse(struct probe *probe, uint64_t offset)
{
	uint32_t word = 0;

	if (!word_at(probe, offset, &word))
		return (struct object){ 0 };
	if (word == 0)
		return (struct object){ .kind = OBJECT_MARK, .size = WORD };
	if (word == END_OF_MEDIUM)
		return (struct object){ .kind = OBJECT_END, .size = WORD };
	if (word == ERASE_GAP)
		return parse_gap(probe, offset);
	if (word == HALF_GAP)
		return (struct object){ .kind = OBJECT_GAP, .size = 2, .length = 2 };
	if (class_of(word) != CLASS_PRIVATE_MARKER && class_of(word) != CLASS_MARKER)
		return parse_record(probe, offset, word);
	if (!chain_follows(probe, offset + WORD))
		return (struct object){ 0 };
	/* Doubtful, because a damaged length word can look the same. */
	return (struct object){ .kind = OBJECT_PRIVATE, .size = WORD, .doubtful = true };
}

static bool chain_resumes(struct probe *probe, uint64_t offset)
{
	const struct chain chain = probe_chain(probe, &simh_container, offset, 1);

	return chain.blocks > 0 || chain.ended;
}

static struct object broken_block(uint64_t length, uint64_t pad)
{
	return (struct object){ .kind = OBJECT_BLOCK,
				.size = length + pad + WORD + WORD,
				.length = length,
				.flags = ENTRY_BROKEN };
}

/* One of a block's two length words is usually whole: believe the one that the chain bears out. */
static struct object salvage(struct probe *probe, uint64_t offset, uint64_t reach)
{
	uint32_t header = 0;
	uint32_t trailer = 0;

	if (!word_at(probe, offset, &header))
		return (struct object){ 0 };
	if (is_overlong_private(header) &&
	    word_is(probe, offset + WORD + (header & LENGTH_MASK) + (header & 1), header))
		return (struct object){ .fault = "a private record is over the limit of 1 MiB" };
	/* Some PDP-10 programs record an error as one word, with no block. */
	if ((header & ~LONGEST_STANDARD_BLOCK) == ERROR_FLAG &&
	    probe_chain(probe, &simh_container, offset + WORD, 1).blocks)
		return (struct object){ .kind = OBJECT_BLOCK,
					.size = WORD,
					.flags = ENTRY_FLAGGED };
	for (uint64_t span = 1; span <= reach && word_at(probe, offset + WORD + span, &trailer);
	     span++) {
		const uint32_t length = trailer & ~ERROR_FLAG;

		if (length > 0 && (length == span || length + (length & 1) == span) &&
		    chain_resumes(probe, offset + span + WORD + WORD))
			return broken_block(length, span - length);
	}

	const uint32_t length = header & ~ERROR_FLAG;

	if (length == 0 || length > LONGEST_STANDARD_BLOCK)
		return (struct object){ 0 };
	for (uint32_t pad = (length & 1) + 1; pad-- > 0;)
		if (chain_resumes(probe, offset + length + pad + WORD + WORD))
			return broken_block(length, pad);
	return (struct object){ 0 };
}

/* A tape with nothing on it but marks. */
static bool is_blank(struct probe *probe)
{
	return probe_chain(probe, &simh_container, 0, 1).ended ||
	       probe_past_zeros(probe, 0) == probe->source->size;
}

static int bid(struct probe *probe)
{
	const int little = bid_by_chain(probe, &simh_container);

	probe->dialect.big_endian = true;

	const int big = bid_by_chain(probe, &simh_container);

	probe->dialect = (struct dialect){ .big_endian = big > little };
	if (big || little)
		return MAX(big, little);
	return is_blank(probe) ? BID_LIKELY : BID_NONE;
}

static const struct container *refine(const struct dialect *dialect)
{
	if (dialect->padded)
		return &simh_container;
	return dialect->unpadded ? &e11_container : NULL;
}

static void put_word(const struct encoding *encoding, uint32_t word)
{
	word = encoding->dialect.big_endian ? htobe32(word) : htole32(word);
	buffer_append(encoding->out, &word, WORD);
}

static bool encode_padded(const struct encoding *encoding, const struct object *object,
			  const uint8_t *frames, size_t pad, struct error *error)
{
	const uint32_t class = object->flags & ENTRY_FLAGGED ? CLASS_BAD : CLASS_GOOD;
	const uint32_t word = class << CLASS_SHIFT | (uint32_t)object->length;

	if (object->kind == OBJECT_MARK) {
		put_word(encoding, 0);
	} else if (object->kind == OBJECT_GAP) {
		for (uint64_t done = 0; done < object->length; done += WORD)
			put_word(encoding, ERASE_GAP);
	} else if (object->length > LONGEST_STANDARD_BLOCK) {
		return FAIL(error, EINVAL, "a SIMH or E11 image cannot hold a block of 16 MiB");
	} else {
		put_word(encoding, word);
		buffer_append(encoding->out, frames, object->length);
		buffer_fill(encoding->out, 0, pad);
		put_word(encoding, word);
	}
	return true;
}

static bool encode_simh(const struct encoding *encoding, const struct object *object,
			const uint8_t *frames, struct error *error)
{
	return encode_padded(encoding, object, frames, object->length & 1, error);
}

static bool encode_e11(const struct encoding *encoding, const struct object *object,
		       const uint8_t *frames, struct error *error)
{
	return encode_padded(encoding, object, frames, 0, error);
}

const struct container simh_container = {
	.name = "simh",
	.suffixes = " tap ",
	.header_size = WORD,
	.holds_flags = true,
	.holds_gaps = true,
	.zeros_are_marks = true,
	.bid = bid,
	.parse = parse,
	.salvage = salvage,
	.refine = refine,
	.encode = encode_simh,
};

const struct container e11_container = {
	.name = "e11",
	.suffixes = " tpe e11 ",
	.header_size = WORD,
	.holds_flags = true,
	.zeros_are_marks = true,
	.bid = bid,
	.parse = parse,
	.salvage = salvage,
	.refine = refine,
	.encode = encode_e11,
};
