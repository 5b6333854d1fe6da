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
	size_t block; /* the number of the first */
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

struct track {
	enum lens lens;
	struct track_part *parts;
	size_t part_count, part_capacity;
	struct span *spans;
	size_t span_count, span_capacity;
	size_t block_count;
	uint64_t size;

	/* These have the addresses that follow `size`. */
	struct rebuilt *rebuilt;
	size_t rebuilt_count, rebuilt_capacity;
	size_t *sources;
	size_t source_count, source_capacity;
};

/* Adds a tape file at the end. False if memory ran out. */
bool track_add(struct track *track, struct track_part part);

/* Empties a track, to be used again with another lens. */
void track_reset(struct track *track, enum lens lens);
void track_free(struct track *track);

/* The block or address must be on the tape. */
const struct span *track_span_of(const struct track *track, size_t block);
size_t track_block_at(const struct track *track, uint64_t at);

#endif
