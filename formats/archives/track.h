/*
 * The tape that an archive lies on: which tape files, how their frames make bytes, and the address
 * of each block. It holds no data and does not change once the archive is listed, so any number
 * of streams can run along it.
 */
#ifndef FORMATS_ARCHIVES_TRACK_H
#define FORMATS_ARCHIVES_TRACK_H

#include "formats/image/fetch.h"

/* A tape file, on any reel. */
struct track_part {
	const struct image *image;
	size_t file;
};

/* How frames become the bytes of a stream. */
enum lens {
	LENS_FRAMES = 1 << 0,  /* a byte for each; six bits of it on seven tracks */
	LENS_SWAPPED = 1 << 1, /* the same, exchanged in pairs */
	LENS_CORE_DUMP = 1 << 2,
	LENS_ANSI_ASCII = 1 << 3,
	LENS_BINARY = 1 << 4, /* the bits in order: seven tracks, or two words in nine frames */
	LENS_WORDS = LENS_CORE_DUMP | LENS_ANSI_ASCII | LENS_BINARY,
};

/* Neighbouring blocks of one tape file that are alike in size and soundness. */
struct span {
	uint64_t at;
	uint64_t block; /* the number of the first */
	size_t part, entry;
	uint32_t size;
	bool bad;
	bool begins_file;
};

/* A block that is not on the tape, but is the exclusive OR of some that are. */
struct rebuilt {
	uint64_t at;
	size_t size;
	size_t first_source, source_count;
};

/* A file for what had to be decompressed, which the archives of a reel share. */
struct spool {
	bool open;
	int fd;
	uint64_t size;
};

/* UNPACKED_CHUNK bytes in the spool, and how much of the tape it took to get to their end. */
struct chunk {
	uint64_t spooled_at;
	uint64_t tape_end;
};

enum { UNPACKED_CHUNK = 64 * 1024 };

/* The addresses of bytes that are made from the tape start here. Those of the tape start at 0. */
#define REBUILT_BASE  (UINT64_C(1) << 61)
#define UNPACKED_BASE (UINT64_C(1) << 62)

struct track {
	enum lens lens;
	struct track_part *parts;
	size_t part_count, part_capacity;
	struct span *spans;
	size_t span_count, span_capacity;
	size_t block_count;
	bool has_bad;
	uint64_t size;

	struct rebuilt *rebuilt;
	size_t rebuilt_count, rebuilt_capacity;
	size_t *sources;
	size_t source_count, source_capacity;

	struct spool *spool;
	struct chunk *chunks;
	size_t chunk_count, chunk_capacity;
	uint64_t unpacked_size;
};

/* Adds a tape file at the end. False if memory ran out. */
bool track_add(struct track *track, struct track_part part);

/* Empties a track, to be used again with another lens. */
void track_reset(struct track *track, enum lens lens);
void track_free(struct track *track);

/* Replaces the content of `out` with the bytes that a block's frames make. */
void lens_apply(struct buffer *out, enum lens lens, unsigned frame_bits, const uint8_t *frames,
		size_t count);

/* The end of the addresses among which `at` lies: the tape's, the rebuilt or the unpacked. */
uint64_t track_end_after(const struct track *track, uint64_t at);

/* The block that an address is in or was made from, or the last. The track must have one. */
size_t track_block_at(const struct track *track, uint64_t at);

/* The block, or the address, must exist. */
const struct span *track_span_of(const struct track *track, size_t block);
const struct rebuilt *track_rebuilt_at(const struct track *track, uint64_t at);

#endif
