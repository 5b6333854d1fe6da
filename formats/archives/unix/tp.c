/*
 * tp, the archiver of Unix before the Seventh Edition. In blocks of 512 bytes: a boot program, a
 * directory, and then each file in one piece. The words of an entry add up to zero.
 *
 *     path (32) | mode (2) | user | group | 0 | size (3) | time (4) | first block (2) | ...
 */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "formats/archives/unix/unix.h"

enum { PATH_SIZE = 32, MODE = 32, SIZE_HIGH = 37, SIZE_LOW = 38, TIME = 40, FIRST_BLOCK = 44 };
enum { ENTRY_SIZE = 64, DECTAPE_DATA = 25, MAGTAPE_DATA = 63 };
enum { MOST_ENTRIES = (MAGTAPE_DATA - 1) * UNIX_BLOCK / ENTRY_SIZE };

struct extent_of_file {
	uint64_t at, end;
};

static bool is_sound(const struct stream *stream, const uint8_t *entry)
{
	unsigned sum = 0;

	for (size_t at = 0; at < ENTRY_SIZE; at += 2)
		sum += le16dec(entry + at);
	return stream_believes(stream, (uint16_t)sum == 0);
}

static size_t size_in(const uint8_t *entry)
{
	return (size_t)entry[SIZE_HIGH] << 16 | le16dec(entry + SIZE_LOW);
}

static bool is_plausible(const uint8_t *entry)
{
	for (size_t at = 0; at < PATH_SIZE && entry[at]; at++)
		if (entry[at] < ' ' || entry[at] > '~')
			return false;
	return le16dec(entry + FIRST_BLOCK) >= DECTAPE_DATA || size_in(entry) == 0;
}

static bool is_damaged(const struct stream *stream, const uint8_t *entry)
{
	return !is_sound(stream, entry) || (entry[0] && !is_plausible(entry));
}

/* There is no magic number, so more of the first entries must be sound than could be by chance. */
static unsigned bid(struct stream *stream)
{
	enum { FILES_TO_OUTWEIGH_DAMAGE = 2 };
	const uint8_t *entries = stream_peek(stream, UNIX_BLOCK, UNIX_BLOCK);
	size_t used = 0, bad = 0;

	if (!entries || stream_block_end(stream, 0) % UNIX_BLOCK != 0)
		return BID_NONE;
	for (const uint8_t *entry = entries; entry < entries + UNIX_BLOCK; entry += ENTRY_SIZE) {
		if (is_damaged(stream, entry))
			bad++;
		else
			used += entry[0] && size_in(entry) > 0;
	}
	return used > FILES_TO_OUTWEIGH_DAMAGE * bad ? BID_CONVINCING : BID_NONE;
}

static int by_address(const void *one, const void *other)
{
	const struct extent_of_file *a = one, *b = other;

	return (a->at > b->at) - (a->at < b->at);
}

/* A boot program comes first, and anything at all may follow the files. */
static void keep_the_rest(struct listing *listing, struct extent_of_file *files, size_t count,
			  uint64_t at)
{
	qsort(files, count, sizeof(*files), by_address);
	listing_leftover(listing, 0, UNIX_BLOCK);
	for (size_t i = 0; i < count; i++) {
		if (files[i].at > at)
			listing_leftover(listing, at, files[i].at - at);
		at = MAX(at, files[i].end);
	}
	listing_leftover(listing, at, UINT64_MAX);
}

/* Files are found by counting blocks, so none that follows a short one is where it says. */
static uint64_t aligned_size(const struct stream *stream)
{
	struct stream_block block;

	for (size_t i = 0; stream_locate(stream, i, &block); i++)
		if (block.size % UNIX_BLOCK != 0)
			return block.at + block.size;
	return stream_size(stream);
}

static struct extent_of_file add_file(struct listing *listing, const uint8_t *entry, uint64_t at,
				      uint64_t aligned)
{
	const uint64_t start = (uint64_t)le16dec(entry + FIRST_BLOCK) * UNIX_BLOCK;
	const size_t size = size_in(entry);
	char path[PATH_SIZE + 1] = "";
	const struct member_facts facts =
		unix_facts(path, le16dec(entry + MODE), pdp_long(entry + TIME), at);
	const uint64_t in_place = MIN(size, aligned - MIN(aligned, start));

	memcpy(path, entry, PATH_SIZE);
	splice_add(&listing->data, start, in_place);
	splice_lose(&listing->data, size - in_place);
	listing_file(listing, &facts);
	return (struct extent_of_file){
		start, start + (in_place < size ? in_place : roundup(size, (size_t)UNIX_BLOCK))
	};
}

static void list(struct listing *listing)
{
	struct stream *stream = listing->stream;
	struct extent_of_file files[MOST_ENTRIES];
	const uint64_t aligned = aligned_size(stream);
	uint64_t directory_end = (uint64_t)MAGTAPE_DATA * UNIX_BLOCK;
	const uint8_t *entry = NULL;
	size_t count = 0;

	for (uint64_t at = UNIX_BLOCK;
	     at < directory_end && (entry = stream_peek(stream, at, ENTRY_SIZE));
	     at += ENTRY_SIZE) {
		if (is_damaged(stream, entry)) {
			listing_note(listing, at, "an entry of the directory is damaged");
		} else if (entry[0]) {
			files[count] = add_file(listing, entry, at, aligned);
			/* A copy of a DECtape has a shorter directory. */
			if (files[count].at < files[count].end && files[count].at < directory_end)
				directory_end = (uint64_t)DECTAPE_DATA * UNIX_BLOCK;
			count++;
		}
	}
	keep_the_rest(listing, files, count, directory_end);
}

const struct archive_format tp_archive = {
	.name = "tp",
	.lenses = LENS_FRAMES | LENS_SWAPPED,
	.bid = bid,
	.list = list,
};
