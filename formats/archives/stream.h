/*
 * The blocks of one or more tape files, end to end, as bytes that can be read in any order.
 *
 * A place in a stream is an address. The first failure (an interrupt, an image that cannot be
 * read, a limit) is kept in `error`, and from then on the stream seems to be at its end. So a
 * loop needs no test but the one for the end.
 */
#ifndef FORMATS_ARCHIVES_STREAM_H
#define FORMATS_ARCHIVES_STREAM_H

#include <bsd/sys/endian.h>

#include "formats/archives/track.h"
#include "formats/base/pause.h"

/* A block as it was read: the data bits of each frame. */
struct delivery {
	const uint8_t *chars; /* valid until the next is asked for */
	size_t count;
	bool bad; /* and the error says why */
};

/* Where blocks come from. `part` counts the track's parts, and `entry` is in that part's image. */
struct supply {
	bool (*get)(void *context, size_t part, size_t entry, struct delivery *delivery,
		    struct error *error);
	void *context;
};

struct stream {
	const struct track *track;
	struct supply supply; /* if zero, the stream looks at the images */
	const struct pause *pause;
	bool credulous;	    /* see stream_believes() */
	struct error error; /* its code is 0 until something fails */

	/* The block, rebuilt block or chunk that was last read. */
	struct buffer held;
	uint64_t held_at;
	bool misread; /* the supply found fault with it, and `complaint` says what */
	struct error complaint;

	struct buffer joined, spliced, scratch;
	struct fetcher fetcher;
};

struct stream_block {
	const uint8_t *bytes; /* valid until the next call on the stream */
	uint64_t at;
	size_t size;
	bool bad; /* the image says so; the members that use it are marked without more ado */
	bool begins_file;
};

uint64_t stream_size(const struct stream *stream);

/* Blocks are numbered from 0. False past the last. */
bool stream_block(struct stream *stream, size_t number, struct stream_block *block);

/* The same without reading it, so that `bytes` is NULL. */
bool stream_locate(const struct stream *stream, size_t number, struct stream_block *block);

/* Moves `block` on to the first of the next tape file, and returns the address there. */
uint64_t stream_file_end(const struct stream *stream, size_t *block);

/* The address at which the block that holds `at` ends; or for unpacked bytes, all of them. */
uint64_t stream_block_end(const struct stream *stream, uint64_t at);

/* Where to look for a header next: `unit` bytes on, but afresh after a block that is short. */
uint64_t stream_next_unit(const struct stream *stream, uint64_t at, size_t unit);

/* `size` bytes from any address, valid until the next call, or NULL if they are not all there. */
const uint8_t *stream_peek(struct stream *stream, uint64_t at, size_t size);

/* The bytes from an address to the end of their block, and their number; or NULL. */
const uint8_t *stream_piece(struct stream *stream, uint64_t at, size_t *size);

/* Whether the image calls bad any block with a part in these bytes. */
bool stream_is_bad(const struct stream *stream, uint64_t at, uint64_t size);

/* Whether the image stops before the mark that should end the last tape file. */
bool stream_is_cut_off(const struct stream *stream);

/* Every test of a checksum goes through here, so that a fuzzer can be let past it. */
static inline bool stream_believes(const struct stream *stream, bool checksum_agrees)
{
	return checksum_agrees || stream->credulous;
}

static inline bool stream_failed(const struct stream *stream)
{
	return stream->error.code != 0;
}

/* Fails the stream for want of memory, unless `enough`, which it returns. */
bool stream_has_memory(struct stream *stream, bool enough);

void stream_free(struct stream *stream);

/* Seen through a lens for words, each 36-bit word takes five bytes, in core-dump order. */
#define WORD ((size_t)5)

static inline uint64_t word_at(const uint8_t *bytes, size_t index)
{
	return (uint64_t)be32dec(bytes + index * WORD) << 4 | bytes[index * WORD + 4];
}

static inline uint32_t left_half(uint64_t word)
{
	return (uint32_t)(word >> 18);
}

static inline uint32_t right_half(uint64_t word)
{
	return word & 0777777;
}

#endif
