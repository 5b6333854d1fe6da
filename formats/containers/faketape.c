/*
 * FLEX-ES FakeTape. Twelve hexadecimal digits precede each block:
 *
 *     length of the block before | length, 0 for a mark | the two combined by exclusive or
 */
#include <ctype.h>
#include <errno.h>

#include "formats/containers/container.h"

enum { FIELD = 4, HEADER = 3 * FIELD, LONGEST_BLOCK = 0xFFFF };

/* -1 if the field is not hexadecimal. */
static int32_t field(const uint8_t *header, size_t index)
{
	int32_t value = 0;

	for (const uint8_t *digit = header + index * FIELD; digit < header + (index + 1) * FIELD;
	     digit++) {
		if (!isxdigit(*digit))
			return -1;
		value = value * 16 + (isdigit(*digit) ? *digit - '0' : tolower(*digit) - 'a' + 10);
	}
	return value;
}

struct header {
	int32_t previous, length;
};

static bool header_at(struct probe *probe, uint64_t offset, struct header *header)
{
	const uint8_t *digits = probe_bytes(probe, offset, HEADER);

	if (!digits)
		return false;
	*header = (struct header){ .previous = field(digits, 0), .length = field(digits, 1) };
	return header->previous >= 0 && header->length >= 0 &&
	       field(digits, 2) == (header->previous ^ header->length);
}

static struct object parse(struct probe *probe, uint64_t offset)
{
	struct header header;
	struct header next;

	if (!header_at(probe, offset, &header))
		return (struct object){ 0 };

	const uint64_t end = offset + HEADER + (uint64_t)header.length;

	if (end > probe->source->size)
		return (struct object){ 0 };
	return (struct object){
		.kind = header.length ? OBJECT_BLOCK : OBJECT_MARK,
		.size = end - offset,
		.length = (uint64_t)header.length,
		.confirmed = end == probe->source->size ||
			     (header_at(probe, end, &next) && next.previous == header.length),
	};
}

static int bid(struct probe *probe)
{
	struct header first;

	if (!header_at(probe, 0, &first) || first.previous != 0)
		return BID_NONE;

	const int chain = bid_by_chain(probe, &faketape_container);

	return chain || !first.length ? chain : BID_LIKELY;
}

static bool encode(const struct encoding *encoding, const struct object *object,
		   const uint8_t *frames, struct error *error)
{
	const unsigned length = (unsigned)object->length;
	const uint64_t previous_size = encoding->offset - encoding->previous_offset;
	const unsigned previous = encoding->after_block && previous_size > HEADER
					  ? (unsigned)(previous_size - HEADER) & LONGEST_BLOCK
					  : 0;

	if (object->length > LONGEST_BLOCK)
		return FAIL(error, EINVAL,
			    "a FakeTape image cannot hold a block of over 65,535 bytes");
	buffer_printf(encoding->out, "%04X%04X%04X", previous, length, previous ^ length);
	buffer_append(encoding->out, frames, length);
	return true;
}

const struct container faketape_container = {
	.name = "faketape",
	.suffixes = " fkt ",
	.header_size = HEADER,
	.bid = bid,
	.parse = parse,
	.encode = encode,
};
