/*
 * A tape image, indexed: a sequence of entries, each a block or a mark.
 *
 * Entries and tape files are numbered from 0 here. Entry number `count` stands for the end of
 * what is recorded. An image is not safe for concurrent use.
 */
#ifndef FORMATS_IMAGE_IMAGE_H
#define FORMATS_IMAGE_IMAGE_H

#include "formats/containers/container.h"

enum { ENTRY_BAD = ENTRY_FLAGGED | ENTRY_BROKEN | ENTRY_TOO_WIDE };
enum { ENTRY_FLAG_BITS = 16 };

/* Sixteen bytes, which is all the memory that a record costs. */
struct entry {
	uint64_t offset_and_flags;
	uint64_t frames_before;
};

/* The stretch from one mark to the next. */
struct tape_file {
	size_t first;
	uint64_t stamp; /* the revision in which its records last changed */
};

/* Erased tape just before an entry. */
struct gap {
	size_t entry;
	uint64_t offset;
	uint64_t frames_through; /* in this gap and all earlier ones */
};

/* Bytes of the file that are not as the container says. */
struct flaw {
	size_t entry;
	uint64_t offset;
	uint64_t size;
	const char *kind;
	const char *detail;
	bool harmless;
	bool old_data; /* it lies just after the two marks that end a tape */
};

/* The end of an image as it was, while something is being written over it. */
struct savepoint {
	bool active;
	uint64_t revision;
	size_t entry;
	uint64_t offset;
	struct buffer bytes;
};

/* The state of the IMAGE.undo that this image has made or taken over. */
enum journal_state {
	JOURNAL_NONE,
	JOURNAL_SAFE,	  /* whole and synced */
	JOURNAL_DOUBTFUL, /* making or removing it failed, so it may be on the disk or not */
};

struct image {
	struct source source;
	struct source unpacked; /* holds the packed blocks among the first `unpacked_count` */
	size_t unpacked_count;
	const struct container *container;
	struct dialect dialect;
	unsigned tracks;
	bool parity_stored;   /* seven tracks: in bit 6 of each frame */
	bool mirrored;	      /* frames are read and written with their data bits reversed */
	uint64_t tail_offset; /* from here to the end of the file, bytes are no block */
	uint64_t revision;    /* a new serial after every write; 0 before the first */

	struct entry *entries;
	size_t count, entry_capacity;
	struct tape_file *files; /* one more than there are marks */
	size_t marks, file_capacity;
	size_t file_count; /* up to the last that holds a record */
	struct gap *gaps;
	size_t gap_count, gap_capacity;
	struct flaw *flaws;
	size_t flaw_count, flaw_capacity;
	struct savepoint savepoint;
	enum journal_state journal;
	bool owes_ending; /* the source's overlay is this image's own to write back */
};

static inline unsigned entry_flags(const struct image *image, size_t entry)
{
	return image->entries[entry].offset_and_flags & ((1U << ENTRY_FLAG_BITS) - 1);
}

static inline uint64_t entry_offset(const struct image *image, size_t entry)
{
	return image->entries[entry].offset_and_flags >> ENTRY_FLAG_BITS;
}

static inline size_t entry_length(const struct image *image, size_t entry)
{
	return image->entries[entry + 1].frames_before - image->entries[entry].frames_before;
}

/* The bytes of the file from an entry to the next. */
static inline size_t entry_stored_size(const struct image *image, size_t entry)
{
	return entry_offset(image, entry + 1) - entry_offset(image, entry);
}

static inline bool entry_is_mark(const struct image *image, size_t entry)
{
	return entry_flags(image, entry) & ENTRY_MARK;
}

static inline unsigned image_frame_bits(const struct image *image)
{
	return image->tracks == 7 ? 6 : 8;
}

/* The entry that ends a file: its mark, or the end of the recording. */
static inline size_t file_end(const struct image *image, size_t file)
{
	return file < image->marks ? image->files[file + 1].first - 1 : image->count;
}

static inline size_t file_records(const struct image *image, size_t file)
{
	return file_end(image, file) - image->files[file].first;
}

/* The file that an entry lies in or ends, which is also the number of marks before it. */
size_t image_file_of(const struct image *image, size_t entry);

/* The entry at which the remains of an earlier recording seem to start, or SIZE_MAX. */
size_t image_old_data(const struct image *image);

/* The last entry in [first, end) that starts at or before frame number `frame` of the tape. */
size_t image_entry_at_frame(const struct image *image, size_t first, size_t end, uint64_t frame);

/* Frames of erased tape before an entry, the gap just before it included or not. */
uint64_t image_erased_before(const struct image *image, size_t entry, bool with_own_gap);

/* Frames of erased tape just before an entry. */
static inline uint64_t entry_gap(const struct image *image, size_t entry)
{
	return image_erased_before(image, entry, true) - image_erased_before(image, entry, false);
}

#endif
