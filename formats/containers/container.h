/*
 * A container: one way of laying blocks and marks out in a file.
 *
 * A container only parses and encodes single objects. Walking the chain, finding it again after
 * damage, and indexing are common to all of them (walk.c).
 */
#ifndef FORMATS_CONTAINERS_CONTAINER_H
#define FORMATS_CONTAINERS_CONTAINER_H

#include "formats/containers/source.h"

/* What is known about a block or mark. */
enum entry_flag {
	ENTRY_MARK = 1 << 0,
	ENTRY_FLAGGED = 1 << 1,	 /* whoever made the image read it with an error */
	ENTRY_BROKEN = 1 << 2,	 /* its framing in the image is damaged */
	ENTRY_EVEN = 1 << 3,	 /* seven tracks: most frames have even parity */
	ENTRY_MIXED = 1 << 4,	 /* seven tracks: the frames disagree about parity */
	ENTRY_PACKED = 1 << 5,	 /* the frames come from the container's `unpack` */
	ENTRY_BARE = 1 << 6,	 /* the frames start at the entry's offset, with no header */
	ENTRY_TOO_WIDE = 1 << 7, /* said to be seven-track, it uses eight bits */
};

enum object_kind {
	OBJECT_INVALID,
	OBJECT_BLOCK,
	OBJECT_MARK,
	OBJECT_GAP,	/* `length` frames of erased tape */
	OBJECT_PRIVATE, /* not tape content */
	OBJECT_END,	/* end of medium */
};

struct object {
	enum object_kind kind;
	uint64_t size;	 /* in the file */
	uint64_t length; /* in frames */
	unsigned flags;
	bool confirmed;	    /* by a redundant field */
	bool doubtful;	    /* well formed, but what follows does not agree with it */
	const char *fault;  /* why it is ENTRY_BROKEN, if not for lengths that disagree */
	const char *oddity; /* what is unusual about a block that is sound */
};

/* Choices that a container leaves open, learnt from the image and kept when it is written. */
struct dialect {
	bool big_endian;
	bool padded;
	bool unpadded;
	bool compressed;
	bool bzip2;
	uint32_t block_size; /* of a flat dump */
};

enum { DEFAULT_DUMP_BLOCK = 10240 };

/* A parser's view of the file. A failure to read is remembered in `error`. */
struct probe {
	const struct source *source;
	struct window window;
	struct dialect dialect;
	bool first_damaged; /* no container would have the file as it begins */
	struct error error;
};

/* What a container needs to know to encode the next object. */
struct encoding {
	const struct source *source;
	struct dialect dialect;
	uint64_t offset;
	uint64_t previous_offset; /* of the block or mark before, or 0 */
	bool after_block;
	struct buffer *out;
};

/* Decompressor state, one for each thread. Zero-initialise it. */
struct unpacker {
	void *inflater;
	struct buffer joined;
};

enum { BID_NONE = 0, BID_LAST_RESORT = 1, BID_LIKELY = 2, BID_CONVINCING = 3, BID_CONFIRMED = 10 };

struct container {
	const char *name;
	const char *suffixes; /* that choose it for a new image, each between spaces */
	size_t header_size;
	bool holds_flags;
	bool holds_gaps;
	bool zeros_are_marks;
	bool lengths_unchecked; /* so that a wrong one shows only when the chain breaks */
	bool unframed;		/* a flat dump: where its blocks end is not recorded */
	bool seven_track_only;	/* bit 7 is framing, and `parse` gives the parity flags */

	/* How sure it is that the file is its own. It may set the dialect. NULL: never guessed. */
	int (*bid)(struct probe *probe);
	struct object (*parse)(struct probe *probe, uint64_t offset);

	/* Optional: what can be made of an invalid or doubtful object from its other fields. */
	struct object (*salvage)(struct probe *probe, uint64_t offset, uint64_t reach);

	/* Optional: the sibling container that the dialect turned out to belong to. */
	const struct container *(*refine)(const struct dialect *dialect);

	/* Optional: appends the frames of an ENTRY_PACKED block to `out`. */
	bool (*unpack)(struct unpacker *unpacker, const uint8_t *stored, size_t size,
		       struct buffer *out);

	/* Appends one object to `encoding->out`. `frames` is set for a block. NULL: read-only. */
	bool (*encode)(const struct encoding *encoding, const struct object *object,
		       const uint8_t *frames, struct error *error);
};

extern const struct container simh_container, e11_container, tpc_container, p7b_container,
	aws_container, het_container, faketape_container, tif_container, raw_container,
	files_container;

/* The registry. container_at() returns NULL past the last. */
const struct container *container_at(size_t index);
const struct container *container_named(const char *name);
const struct container *container_for_suffix(const char *path);

/* Whether a path ends in one of `suffixes`, which stand each between spaces, in either case. */
bool suffix_is_among(const char *path, const char *suffixes);

void unpacker_free(struct unpacker *unpacker);

/* NULL if the bytes lie past the end of the file or cannot be read. */
static inline const uint8_t *probe_bytes(struct probe *probe, uint64_t offset, size_t size)
{
	if (offset + size > probe->source->size || probe->error.code)
		return NULL;
	return window_get(&probe->window, probe->source, offset, size, &probe->error);
}

/* The offset of the first byte at or after `offset` that is not zero, or the end of the file. */
uint64_t probe_past_zeros(struct probe *probe, uint64_t offset);

struct chain {
	unsigned confirmed; /* objects */
	unsigned blocks;    /* among those */
	bool ended;	    /* cleanly, with the file or the medium */
};

/* Follows the objects from `offset` until `enough` blocks are confirmed or one is invalid. */
struct chain probe_chain(struct probe *probe, const struct container *container, uint64_t offset,
			 unsigned enough);

/* The first offset in [from, limit) where the chain is believably whole, or `limit`. */
uint64_t probe_find_chain(struct probe *probe, const struct container *container, uint64_t from,
			  uint64_t limit, uint64_t usual_length);

/* The usual bid of a container with redundant fields: the length of its opening chain. */
int bid_by_chain(struct probe *probe, const struct container *container);

#endif
