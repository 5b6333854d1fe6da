/*
 * Tape Image Format, in which well logs are kept. Three 32-bit words precede each block:
 *
 *     0, or 1 for a mark | offset of the header before | offset of the next header
 *
 * They are little-endian as a rule. Past 4 GiB the offsets wrap round.
 */
#include <endian.h>
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "formats/base/bounds.h"
#include "formats/containers/container.h"

enum { KIND_BLOCK, KIND_MARK };

struct header {
	uint32_t kind, previous, next;
};

enum { HEADER = sizeof(struct header) };

/* Either to or from the order of the file. */
static struct header in_order(struct header header, const struct dialect *dialect)
{
	if (dialect->big_endian)
		return (struct header){ be32toh(header.kind), be32toh(header.previous),
					be32toh(header.next) };
	return (struct header){ le32toh(header.kind), le32toh(header.previous),
				le32toh(header.next) };
}

static bool header_at(struct probe *probe, uint64_t offset, struct header *header)
{
	const uint8_t *bytes = probe_bytes(probe, offset, HEADER);

	if (!bytes)
		return false;
	memcpy(header, bytes, HEADER);
	*header = in_order(*header, &probe->dialect);
	return header->kind <= KIND_MARK;
}

static bool points_back(struct probe *probe, uint64_t offset, uint64_t previous)
{
	struct header header;

	return header_at(probe, offset, &header) && header.previous == (uint32_t)previous;
}

static struct object parse(struct probe *probe, uint64_t offset)
{
	struct header header;

	if (!header_at(probe, offset, &header))
		return (struct object){ 0 };

	const uint64_t length = (uint32_t)(header.next - offset - HEADER);
	const uint64_t end = offset + HEADER + length;

	if (end > probe->source->size || length > (header.kind == KIND_MARK ? 0 : MAX_BLOCK))
		return (struct object){ 0 };

	const bool confirmed = end == probe->source->size || points_back(probe, end, offset);

	return (struct object){ .kind = header.kind == KIND_MARK ? OBJECT_MARK : OBJECT_BLOCK,
				.size = end - offset,
				.length = length,
				.confirmed = confirmed,
				.doubtful = !confirmed };
}

/* The next header says where this one is. */
static struct object salvage(struct probe *probe, uint64_t offset, uint64_t reach)
{
	const uint64_t limit = MIN(probe->source->size, offset + HEADER + reach);

	for (uint64_t next = offset + HEADER; next < limit; next++)
		if (points_back(probe, next, offset) && parse(probe, next).confirmed)
			return (struct object){ .kind = next == offset + HEADER ? OBJECT_MARK
										: OBJECT_BLOCK,
						.size = next - offset,
						.length = next - offset - HEADER,
						.flags = ENTRY_BROKEN };
	return (struct object){ 0 };
}

static int bid(struct probe *probe)
{
	const int little = bid_by_chain(probe, &tif_container);

	probe->dialect.big_endian = little == BID_NONE;
	return little ? little : bid_by_chain(probe, &tif_container);
}

static bool encode(const struct encoding *encoding, const struct object *object,
		   const uint8_t *frames, struct error *error)
{
	const uint64_t next = encoding->offset + HEADER + object->length;
	const struct header header =
		in_order((struct header){ object->kind == OBJECT_MARK ? KIND_MARK : KIND_BLOCK,
					  (uint32_t)encoding->previous_offset, (uint32_t)next },
			 &encoding->dialect);

	if (next > UINT32_MAX)
		return FAIL(error, EFBIG, "a TIF image cannot grow past 4 GiB");
	buffer_append(encoding->out, &header, HEADER);
	buffer_append(encoding->out, frames, object->length);
	return true;
}

const struct container tif_container = {
	.name = "tif",
	.suffixes = " tif ",
	.header_size = HEADER,
	.bid = bid,
	.parse = parse,
	.salvage = salvage,
	.encode = encode,
};
