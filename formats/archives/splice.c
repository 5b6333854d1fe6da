#include "formats/archives/splice.h"

#include <stdlib.h>
#include <sys/param.h>

#include "formats/base/rank.h"

/* Far past every limit, and so far below the next base of addresses that no sum reaches it. */
#define LARGEST_SPLICE (UINT64_C(1) << 56)

uint64_t splice_run_size(const struct splice *splice, size_t index)
{
	return (index + 1 < splice->count ? splice->runs[index + 1].offset : splice->size) -
	       splice->runs[index].offset;
}

static uint64_t run_address(const struct splice_run *run, uint64_t within)
{
	if (run->at >= RUN_LOST)
		return run->at;
	return run->at +
	       (run->piece ? within / run->piece * run->stride + within % run->piece : within);
}

/* Lets the last run, which has `held` bytes, take in some more if they follow its pattern. */
static bool extend(struct splice_run *run, uint64_t held, uint64_t at, uint64_t size)
{
	if (at == run_address(run, held))
		return !run->piece || held % run->piece + size <= run->piece;
	if (run->piece || at >= RUN_LOST || at <= run->at || size > held || at - run->at < held ||
	    at - run->at > UINT32_MAX)
		return false;
	run->piece = (uint32_t)held;
	run->stride = (uint32_t)(at - run->at);
	return true;
}

void splice_add(struct splice *splice, uint64_t at, uint64_t size)
{
	const size_t last = splice->count - 1;

	size = MIN(size, LARGEST_SPLICE - splice->size);
	if (size == 0)
		return;
	if (splice->count == 0 ||
	    !extend(&splice->runs[last], splice_run_size(splice, last), at, size)) {
		struct splice_run *runs =
			array_grow(splice->runs, &splice->capacity, splice->count, sizeof(*runs));

		if (!runs) {
			splice->failed = true;
			return;
		}
		splice->runs = runs;
		runs[splice->count++] = (struct splice_run){ .offset = splice->size, .at = at };
	}
	splice->size += size;
}

void splice_hole(struct splice *splice, uint64_t size)
{
	splice_add(splice, RUN_HOLE, size);
}

void splice_lose(struct splice *splice, uint64_t size)
{
	splice_add(splice, RUN_LOST, size);
}

uint64_t splice_address(const struct splice *splice, uint64_t offset, uint64_t *contiguous)
{
	uint64_t at = RUN_LOST;
	uint64_t left = UINT64_MAX;

	if (offset < splice->size) {
		const size_t index =
			RANK(splice->runs, splice->count, struct splice_run, offset, offset) - 1;
		const struct splice_run *run = &splice->runs[index];
		const uint64_t within = offset - run->offset;

		at = run_address(run, within);
		left = splice_run_size(splice, index) - within;
		if (run->piece)
			left = MIN(left, run->piece - within % run->piece);
	}
	if (contiguous)
		*contiguous = left;
	return at;
}

void splice_copy(struct splice *splice, const struct splice *from, uint64_t offset, uint64_t size)
{
	splice->failed |= from->failed;
	for (uint64_t count = 0; size > 0; offset += count, size -= count) {
		const uint64_t at = splice_address(from, offset, &count);

		count = MIN(count, size);
		splice_add(splice, at, count);
	}
}

bool splice_is_sound(const struct splice *splice, const struct stream *stream, uint64_t offset,
		     uint64_t size)
{
	for (uint64_t count = 0; size > 0; offset += count, size -= count) {
		const uint64_t at = splice_address(splice, offset, &count);

		count = MIN(count, size);
		if (at == RUN_LOST || stream_is_bad(stream, at, count))
			return false;
	}
	return true;
}

void splice_cut(struct splice *splice, uint64_t size)
{
	while (splice->count > 0 && splice->runs[splice->count - 1].offset >= size)
		splice->count--;
	splice->size = MIN(splice->size, size);
}

const uint8_t *splice_peek(const struct splice *splice, struct stream *stream, uint64_t offset,
			   size_t size)
{
	struct buffer *out = &stream->spliced;

	if (!stream_has_memory(stream, !splice->failed) || stream_failed(stream) ||
	    offset > splice->size || size > splice->size - offset)
		return NULL;
	for (buffer_clear(out); out->size < size;) {
		uint64_t count = 0;
		const uint64_t at = splice_address(splice, offset + out->size, &count);
		const size_t wanted = MIN(count, size - out->size);

		if (at >= RUN_LOST) {
			buffer_fill(out, 0, wanted);
		} else {
			const uint8_t *bytes = stream_peek(stream, at, wanted);

			if (!bytes || wanted == size)
				return bytes;
			buffer_append(out, bytes, wanted);
		}
		if (!stream_has_memory(stream, !out->failed))
			return NULL;
	}
	return size ? out->data : (const uint8_t *)"";
}

void splice_free(struct splice *splice)
{
	free(splice->runs);
	*splice = (struct splice){ 0 };
}
