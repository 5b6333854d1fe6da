/*
 * AWS, and HET, which is AWS with compressed blocks.
 *
 *     chunk   length (2) | length of the chunk before (2) | flags 1 | flags 2 | data
 *
 * A block is one chunk or several. HET compresses the whole block and then cuts it up.
 */
#include <bzlib.h>
#include <errno.h>
#include <libdeflate.h>
#include <sys/param.h>

#include "formats/base/bounds.h"
#include "formats/containers/container.h"

enum { HEADER = 6, LONGEST_CHUNK = 65535 };
enum { LONGEST_HERCULES_BLOCK = 2 * MIB, LONGEST_UNPACKED = 16 * MIB };
enum { FIRST = 0x80, MARK = 0x40, LAST = 0x20, BZIP2 = 0x02, ZLIB = 0x01, BUSTECH_ZLIB = 0x80 };

struct chunk {
	uint32_t length;
	uint32_t previous;
	unsigned place; /* FIRST, MARK and LAST */
	unsigned method;
};

static bool decode_chunk(const uint8_t *header, struct chunk *chunk)
{
	*chunk = (struct chunk){
		.length = header[0] | (uint32_t)header[1] << 8,
		.previous = header[2] | (uint32_t)header[3] << 8,
		.place = header[4] & (unsigned)(FIRST | MARK | LAST),
		.method = header[4] & (unsigned)(BZIP2 | ZLIB),
	};
	if (header[4] != (chunk->place | chunk->method) || chunk->method == (BZIP2 | ZLIB))
		return false;
	if (chunk->place & MARK)
		return header[4] == MARK && chunk->length == 0;
	if (header[5] == BUSTECH_ZLIB && !chunk->method) {
		chunk->method = ZLIB;
		return true;
	}
	return header[5] == 0 && (chunk->length > 0 || chunk->place);
}

static bool chunk_at(struct probe *probe, uint64_t offset, struct chunk *chunk)
{
	const uint8_t *header = probe_bytes(probe, offset, HEADER);

	return header && decode_chunk(header, chunk);
}

/* Whether an object starts at `offset` and agrees that the chunk before has this length. */
static bool successor_agrees(struct probe *probe, uint64_t offset, uint64_t length)
{
	struct chunk next;

	return offset == probe->source->size ||
	       (chunk_at(probe, offset, &next) && next.previous == length &&
		next.place & (FIRST | MARK));
}

static struct object parse(struct probe *probe, uint64_t offset)
{
	struct object object = { .kind = OBJECT_BLOCK };
	struct chunk chunk = { 0 };

	do {
		const bool first = object.size == 0;
		const unsigned method = chunk.method;

		if (!chunk_at(probe, offset + object.size, &chunk) ||
		    first != ((chunk.place & (FIRST | MARK)) != 0) ||
		    (!first && chunk.method != method))
			return (struct object){ 0 };
		object.size += HEADER + chunk.length;
		object.length += chunk.length;
		if (!first || chunk.method)
			object.flags = ENTRY_PACKED;
	} while (!(chunk.place & (LAST | MARK)));

	if (offset + object.size > probe->source->size)
		return (struct object){ 0 };
	if (chunk.place == MARK)
		object.kind = OBJECT_MARK;
	object.confirmed = successor_agrees(probe, offset + object.size, chunk.length);
	object.doubtful = !object.confirmed && object.kind == OBJECT_BLOCK;
	if (chunk.method) {
		probe->dialect.compressed = true;
		probe->dialect.bzip2 = chunk.method == BZIP2;
	}
	return object;
}

/* The next header records this chunk's length too. */
static struct object salvage(struct probe *probe, uint64_t offset, uint64_t reach)
{
	struct chunk chunk;
	const bool valid = chunk_at(probe, offset, &chunk);

	for (uint64_t length = 0; length <= MIN(reach, LONGEST_CHUNK); length++) {
		const uint64_t next = offset + HEADER + length;

		if (next >= probe->source->size)
			break;
		if (!successor_agrees(probe, next, length) || !parse(probe, next).confirmed)
			continue;
		if (length == 0 && !valid)
			return (struct object){ .kind = OBJECT_MARK,
						.size = HEADER,
						.flags = ENTRY_BROKEN };
		if (length > 0)
			return (struct object){ .kind = OBJECT_BLOCK,
						.size = HEADER + length,
						.length = length,
						.flags = ENTRY_BROKEN };
	}
	return (struct object){ 0 };
}

static int bid(struct probe *probe)
{
	struct chunk first;

	if (!chunk_at(probe, 0, &first) || first.previous != 0)
		return BID_NONE;
	return bid_by_chain(probe, &aws_container);
}

static const struct container *refine(const struct dialect *dialect)
{
	return dialect->compressed ? &het_container : NULL;
}

enum attempt { UNPACKED, TOO_SMALL, CORRUPT };

static enum attempt inflate_zlib(struct unpacker *unpacker, const uint8_t *packed, size_t size,
				 uint8_t *to, size_t *room)
{
	if (!unpacker->inflater)
		unpacker->inflater = libdeflate_alloc_decompressor();
	if (!unpacker->inflater)
		return CORRUPT;

	const enum libdeflate_result result =
		libdeflate_zlib_decompress(unpacker->inflater, packed, size, to, *room, room);

	if (result == LIBDEFLATE_SUCCESS)
		return UNPACKED;
	return result == LIBDEFLATE_INSUFFICIENT_SPACE ? TOO_SMALL : CORRUPT;
}

static enum attempt inflate_bzip2(uint8_t *packed, size_t size, uint8_t *to, size_t *room)
{
	unsigned length = (unsigned)*room;
	const int result = BZ2_bzBuffToBuffDecompress((char *)to, &length, (char *)packed,
						      (unsigned)size, 0, 0);

	*room = length;
	if (result == BZ_OK)
		return UNPACKED;
	return result == BZ_OUTBUFF_FULL ? TOO_SMALL : CORRUPT;
}

/* Nothing records the original size, so the room is raised until the block fits. */
static bool inflate_joined(struct unpacker *unpacker, unsigned method, struct buffer *out)
{
	const struct buffer *joined = &unpacker->joined;

	for (size_t limit = 64 * KIB; limit <= LONGEST_UNPACKED && !joined->failed; limit *= 4) {
		uint8_t *to = buffer_reserve(out, limit);
		size_t room = limit;

		if (!to)
			return false;

		const enum attempt attempt =
			method == ZLIB
				? inflate_zlib(unpacker, joined->data, joined->size, to, &room)
				: inflate_bzip2(joined->data, joined->size, to, &room);

		if (attempt == UNPACKED)
			out->size += room;
		if (attempt != TOO_SMALL)
			return attempt == UNPACKED;
	}
	return false;
}

static bool unpack(struct unpacker *unpacker, const uint8_t *stored, size_t size,
		   struct buffer *out)
{
	struct chunk chunk = { 0 };

	buffer_clear(&unpacker->joined);
	for (size_t at = 0; !(chunk.place & LAST); at += HEADER + chunk.length) {
		if (size - at < HEADER || !decode_chunk(stored + at, &chunk) ||
		    size - at - HEADER < chunk.length)
			return false;
		buffer_append(chunk.method ? &unpacker->joined : out, stored + at + HEADER,
			      chunk.length);
	}
	return chunk.method ? inflate_joined(unpacker, chunk.method, out) : !out->failed;
}

void unpacker_free(struct unpacker *unpacker)
{
	libdeflate_free_decompressor(unpacker->inflater);
	buffer_free(&unpacker->joined);
	unpacker->inflater = NULL;
}

static bool previous_chunk_length(const struct encoding *encoding, uint32_t *length,
				  struct error *error)
{
	struct chunk chunk = { 0 };
	uint8_t header[HEADER];

	for (uint64_t at = encoding->previous_offset;
	     encoding->after_block && !(chunk.place & LAST) &&
	     at + HEADER <= encoding->source->size;
	     at += HEADER + chunk.length) {
		if (!source_read(encoding->source, at, header, HEADER, error))
			return false;
		if (!decode_chunk(header, &chunk))
			break;
	}
	*length = chunk.length;
	return true;
}

static bool put_chunks(const struct encoding *encoding, const uint8_t *data, size_t size,
		       unsigned method, struct error *error)
{
	uint32_t previous = 0;
	size_t done = 0;

	if (!previous_chunk_length(encoding, &previous, error))
		return false;
	do {
		const uint32_t length = (uint32_t)MIN(size - done, LONGEST_CHUNK);
		const unsigned place =
			(done == 0 ? FIRST : 0U) | (done + length == size ? LAST : 0U);
		const uint8_t header[HEADER] = { (uint8_t)length, (uint8_t)(length >> 8),
						 (uint8_t)previous, (uint8_t)(previous >> 8),
						 (uint8_t)(data ? place | method : MARK) };

		buffer_append(encoding->out, header, HEADER);
		if (data)
			buffer_append(encoding->out, data + done, length);
		previous = length;
		done += length;
	} while (done < size);
	return true;
}

static bool encode_aws(const struct encoding *encoding, const struct object *object,
		       const uint8_t *frames, struct error *error)
{
	return put_chunks(encoding, frames, object->length, 0, error);
}

/* Returns the packed size, or 0 if the block does not shrink. */
static size_t deflate_block(bool bzip2, const uint8_t *frames, size_t count, struct buffer *packed)
{
	enum { LEVEL = 4 };
	uint8_t *to = buffer_resize(packed, 2 * count);

	if (!to)
		return 0;
	if (bzip2) {
		unsigned size = (unsigned)count - 1;

		/* libbz2 wants its input writable. */
		packed->size = count;
		buffer_append(packed, frames, count);
		return BZ2_bzBuffToBuffCompress((char *)to, &size, (char *)to + count,
						(unsigned)count, LEVEL, 0, 0) == BZ_OK
			       ? size
			       : 0;
	}

	struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(LEVEL);
	const size_t size =
		deflater ? libdeflate_zlib_compress(deflater, frames, count, to, count - 1) : 0;

	libdeflate_free_compressor(deflater);
	return size;
}

static bool encode_het(const struct encoding *encoding, const struct object *object,
		       const uint8_t *frames, struct error *error)
{
	if (object->length > LONGEST_HERCULES_BLOCK)
		return FAIL(error, EINVAL, "a HET image cannot hold a block of over 2 MiB");

	const bool bzip2 = encoding->dialect.bzip2;
	struct buffer packed = { 0 };
	const size_t size = frames ? deflate_block(bzip2, frames, object->length, &packed) : 0;
	const bool ok = size ? put_chunks(encoding, packed.data, size, bzip2 ? BZIP2 : ZLIB, error)
			     : encode_aws(encoding, object, frames, error);

	buffer_free(&packed);
	return ok;
}

const struct container aws_container = {
	.name = "aws",
	.suffixes = " aws ",
	.header_size = HEADER,
	.bid = bid,
	.parse = parse,
	.salvage = salvage,
	.refine = refine,
	.unpack = unpack,
	.encode = encode_aws,
};

const struct container het_container = {
	.name = "het",
	.suffixes = " het ",
	.header_size = HEADER,
	.bid = bid,
	.parse = parse,
	.salvage = salvage,
	.unpack = unpack,
	.encode = encode_het,
};
