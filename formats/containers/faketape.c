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

static bool header_at(struct probe *probe, uint64_t offset, int32_t *previous, int32_t *length)
{
	const uint8_t *header = probe_bytes(probe, offset, HEADER);

	if (!header)
		return false;
	*previous = field(header, 0);
	*length = field(header, 1);
	return *previous >= 0 && *length >= 0 && field(header, 2) == (*previous ^ *length);
}

static struct object parse(struct probe *probe, uint64_t offset)
{
	int32_t previous = 0;
	int32_t length = 0;
	int32_t next_length = 0;

	if (!header_at(probe, offset, &previous, &length))
		return (struct object){ 0 };

	const uint64_t end = offset + HEADER + (uint64_t)length;

	if (end > probe->source->size)
		return (struct object){ 0 };
	return (struct object){
		.kind = length ? OBJECT_BLOCK : OBJECT_MARK,
		.size = end - offset,
		.length = (uint64_t)length,
		.confirmed = end == probe->source->size ||
			     (header_at(probe, end, &previous, &next_length) && previous == length),
	};
}

static int bid(struct probe *probe)
{
	int32_t previous = 0;
	int32_t length = 0;

	if (!header_at(probe, 0, &previous, &length) || previous != 0)
		return BID_NONE;

	const int chain = bid_by_chain(probe, &faketape_container);

	return chain || !length ? chain : BID_LIKELY;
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
