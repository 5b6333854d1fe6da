#include "formats/archives/ibm/unload.h"

#include <string.h>
#include <sys/param.h>

/* The first header, which IBM calls COPYR1. */
enum { R1_FLAGS, R1_MAGIC, R1_LRECL = 8, R1_RECFM = 10, R1_HEADS = 26 };
enum { R1_INCOMPLETE = 0x80, R1_PDSE = 0x41 };

/* The second, COPYR2. */
enum { R2_EXTENTS = 16, EXTENT_SIZE = 16, EXTENT_START = 6, EXTENT_TRACKS = 14 };

enum { ITEM_FLAG, ITEM_EXTENT, ITEM_TRACK = 4, ITEM_RECORD = 8, ITEM_KEY_SIZE, ITEM_SIZE };
enum { ITEM_HEAD = 12, FLAG_KIND = 0x7F, KIND_DATA = 0, KIND_PDSE_DIRECTORY = 8 };

enum { DIRECTORY_KEY = 8, DIRECTORY_BLOCK = 256 };

/* Disks with this many heads keep the top of a large cylinder number above the head's four bits. */
enum { MODERN_HEADS = 15 };

struct item {
	uint64_t offset, data, end; /* in its record */
	unsigned kind;
	size_t key_size, size;
	uint32_t ttr;
};

bool unload_begins(const uint8_t *bytes)
{
	return bytes && memcmp(bytes + R1_MAGIC, "\xCA\x6D\x0F", 3) == 0;
}

static const uint8_t *peek(const struct unload *unload, const struct splice *record,
			   uint64_t offset, size_t size)
{
	return splice_peek(record, unload->pds.listing->stream, offset, size);
}

static uint32_t disk_track(const struct unload *unload, const uint8_t *cylinder_and_head)
{
	const uint32_t cylinder = be16dec(cylinder_and_head);
	const uint32_t head = be16dec(cylinder_and_head + 2);

	if (unload->heads == MODERN_HEADS)
		return (head >> 4 << 16 | cylinder) * MODERN_HEADS + (head & 0xF);
	return cylinder * unload->heads + head;
}

static uint32_t ttr_of(const struct unload *unload, const uint8_t *head)
{
	const size_t extent = head[ITEM_EXTENT];
	uint32_t track = disk_track(unload, head + ITEM_TRACK);

	if (extent >= unload->extent_count)
		return (track << 8 | head[ITEM_RECORD]) | TTR_UNPLACED;
	track += unload->tracks_before[extent] - unload->first_tracks[extent];
	return track << 8 | head[ITEM_RECORD];
}

static bool read_item(const struct unload *unload, const struct splice *record, uint64_t offset,
		      struct item *item)
{
	const uint8_t *head = peek(unload, record, offset, ITEM_HEAD);

	if (!head)
		return false;
	*item = (struct item){
		.offset = offset,
		.kind = head[ITEM_FLAG] & FLAG_KIND,
		.key_size = head[ITEM_KEY_SIZE],
		.size = be16dec(head + ITEM_SIZE),
		.ttr = ttr_of(unload, head),
	};
	item->data = offset + ITEM_HEAD + item->key_size;
	item->end = item->data + item->size;
	return true;
}

static bool is_directory(const struct unload *unload, const struct item *item)
{
	return !unload->past_directory &&
	       (item->kind == KIND_DATA || item->kind == KIND_PDSE_DIRECTORY) &&
	       item->key_size == DIRECTORY_KEY && item->size == DIRECTORY_BLOCK;
}

static void take_first_header(struct unload *unload, const struct splice *record)
{
	const uint8_t *header = peek(unload, record, 0, UNLOAD_HEADER_SIZE);

	if (!header)
		return;
	unload->pds.recfm = header[R1_RECFM];
	unload->pds.lrecl = be16dec(header + R1_LRECL);
	unload->heads = be16dec(header + R1_HEADS);
	unload->extended = header[R1_FLAGS] & R1_PDSE;
	if (header[R1_FLAGS] & R1_INCOMPLETE)
		listing_note(unload->pds.listing, splice_address(record, 0, NULL),
			     "IEBCOPY marked this unload as incomplete or in error");
}

static bool take_second_header(struct unload *unload, const struct splice *record)
{
	struct item item;

	if (read_item(unload, record, 0, &item) && is_directory(unload, &item))
		return false;

	const uint8_t *header = peek(unload, record, 0, R2_EXTENTS + UNLOAD_EXTENTS * EXTENT_SIZE);
	uint32_t tracks = 0;

	if (!header || header[0] == 0)
		return false;
	unload->extent_count = MIN(header[0], UNLOAD_EXTENTS);
	for (size_t i = 0; i < unload->extent_count; i++) {
		const uint8_t *extent = header + R2_EXTENTS + i * EXTENT_SIZE;

		unload->first_tracks[i] = disk_track(unload, extent + EXTENT_START);
		unload->tracks_before[i] = tracks;
		tracks += be16dec(extent + EXTENT_TRACKS);
	}
	return true;
}

static void take_directory(struct unload *unload, const struct splice *record, uint64_t offset)
{
	static const uint8_t last_name[NAME_SIZE] = { 255, 255, 255, 255, 255, 255, 255, 255 };
	const uint8_t *block = peek(unload, record, offset, DIRECTORY_BLOCK);
	const size_t used = block ? MIN(be16dec(block), DIRECTORY_BLOCK) : 0;

	for (size_t at = sizeof(uint16_t);
	     at + PDS_ENTRY_HEAD <= used && at + pds_entry_size(block + at) <= used;
	     at += pds_entry_size(block + at)) {
		if (memcmp(block + at, last_name, NAME_SIZE) == 0)
			return;
		pds_add_entry(&unload->pds, block + at, splice_address(record, offset + at, NULL));
	}
}

/* Whether an item is more of the member in hand. On disk, its blocks lay one after another. */
static bool follows(struct unload *unload, const struct item *item)
{
	const uint32_t last = unload->last_ttr;

	if (item->ttr != last && pds_has(&unload->pds, item->ttr))
		return false;
	if (!unload->may_skip || item->offset > 0 || unload->extended ||
	    unload->pds.recfm & RECFM_TRACK_OVERFLOW)
		return true;
	return item->ttr == last + 1 || item->ttr == (((last >> 8) + 1) << 8 | 1);
}

static void take_block(struct unload *unload, const struct splice *record, const struct item *item)
{
	struct pds *pds = &unload->pds;
	const uint64_t at = splice_address(record, item->offset, NULL);

	unload->past_directory = true;
	if (unload->in_member && !follows(unload, item)) {
		listing_note(pds->listing, at,
			     "disk blocks of a member are missing before this one");
		unload_gap(unload);
	}
	/* A PDSE repeats a member's address, so after a gap this may not be its first block. */
	if (!unload->in_member)
		pds_begin(pds,
			  item->ttr | (unload->extended && unload->after_gap ? TTR_UNPLACED : 0),
			  at);
	unload->in_member = item->size > 0;
	unload->last_ttr = item->ttr;
	listing_leftover_of(pds->listing, record, item->offset + ITEM_HEAD, item->key_size);
	if (item->size > 0)
		pds_add_block(pds, record, item->offset + ITEM_SIZE, item->data, item->size);
}

/* Other kinds are note lists and a PDSE's attributes, which are no part of any member. */
static void take_item(struct unload *unload, const struct splice *record, const struct item *item)
{
	if (is_directory(unload, item))
		take_directory(unload, record, item->data);
	else if (item->kind == KIND_DATA)
		take_block(unload, record, item);
	if (item->size == 0)
		unload->after_gap = false;
}

static bool is_all_items(const struct unload *unload, const struct splice *record)
{
	struct item item = { 0 };

	while (read_item(unload, record, item.end, &item))
		continue;
	return item.end == record->size;
}

void unload_record(struct unload *unload, const struct splice *record, bool whole)
{
	struct listing *listing = unload->pds.listing;
	struct item item = { 0 };

	if (++unload->records == 1) {
		take_first_header(unload, record);
	} else if (unload->records == 2 && take_second_header(unload, record)) {
		return;
	} else if (whole && !is_all_items(unload, record)) {
		listing_note(listing, splice_address(record, 0, NULL),
			     "the disk blocks in an IEBCOPY record do not add up to its length");
		listing_leftover_of(listing, record, 0, record->size);
		unload_gap(unload);
	} else {
		while (read_item(unload, record, item.end, &item))
			take_item(unload, record, &item);
	}
}

void unload_gap(struct unload *unload)
{
	if (unload->in_member)
		splice_lose(&unload->pds.data, 1);
	unload->in_member = false;
	unload->after_gap = true;
}

void unload_finish(struct unload *unload)
{
	unload_gap(unload);
	pds_finish(&unload->pds, true);
}
