/* The questions that containers and the indexer ask of a file. */
#include <sys/param.h>

#include "formats/containers/container.h"

uint64_t probe_past_zeros(struct probe *probe, uint64_t offset)
{
	for (size_t piece = 16; offset < probe->source->size; piece = MIN(4 * piece, 65536)) {
		const size_t size = MIN(piece, probe->source->size - offset);
		const uint8_t *bytes = probe_bytes(probe, offset, size);
		uint8_t any = 0;

		if (!bytes)
			break;
		for (size_t i = 0; i < size; i++)
			any |= bytes[i];
		if (any) {
			while (!*bytes++)
				offset++;
			break;
		}
		offset += size;
	}
	return offset;
}

struct chain probe_chain(struct probe *probe, const struct container *container, uint64_t offset,
			 unsigned enough)
{
	enum { MOST_OBJECTS = 200 };
	struct chain chain = { 0 };

	for (unsigned seen = 0; chain.blocks < enough && seen < MOST_OBJECTS; seen++) {
		if (offset == probe->source->size) {
			chain.ended = true;
			break;
		}

		const struct object object = container->parse(probe, offset);

		if (object.kind == OBJECT_INVALID)
			break;
		if (object.kind == OBJECT_END) {
			chain.ended = true;
			break;
		}
		chain.confirmed += object.confirmed;
		chain.blocks += object.confirmed && object.kind == OBJECT_BLOCK;
		offset += object.size;
	}
	return chain;
}

int bid_by_chain(struct probe *probe, const struct container *container)
{
	/* A clean end is worth more than one confirmed object, and less than two. */
	enum { ENOUGH_BLOCKS = 16, FOR_AN_OBJECT = 2, FOR_A_CLEAN_END = 3 };
	const struct chain chain = probe_chain(probe, container, 0, ENOUGH_BLOCKS);

	if (chain.confirmed == 0)
		return BID_NONE;
	return BID_CONFIRMED + FOR_AN_OBJECT * (int)chain.confirmed + FOR_A_CLEAN_END * chain.ended;
}

uint64_t probe_find_chain(struct probe *probe, const struct container *container, uint64_t from,
			  uint64_t limit, uint64_t usual_length)
{
	enum { TINY = 16, ENOUGH_TINY = 32, ENOUGH = 2 };

	for (; from < limit && !probe->error.code; from++) {
		const struct dialect dialect = probe->dialect;
		const struct object object = container->parse(probe, from);

		if (object.kind == OBJECT_GAP)
			from += object.size - 1;
		if (!object.confirmed || object.kind == OBJECT_PRIVATE)
			continue;

		/* Data that repeats a small number looks like a chain of tiny blocks. */
		const struct chain chain = probe_chain(probe, container, from, ENOUGH_TINY);

		if (chain.ended || (usual_length && object.length == usual_length) ||
		    chain.blocks >= (object.length > TINY ? ENOUGH : ENOUGH_TINY))
			return from;
		probe->dialect = dialect;
	}
	return limit;
}
