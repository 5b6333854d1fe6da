/*
 * Unix dump, from the Seventh Edition to 4.4BSD. The tape is cut into units. A header is one unit,
 * with a copy of an inode and a map: each byte of that stands for a unit of the file, which follows
 * the header unless the byte is zero. The integers of a header add up to 84446.
 */
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>

#include "formats/archives/unix/inodes.h"

enum { VOLUME_START = 1, INODE, DUMPED_MAP, MORE_OF_INODE, END, FREED_MAP };
enum { OLD_MAGIC = 60011, NEW_MAGIC = 60012, CHECKSUM = 84446, LARGEST_UNIT = 1024 };
enum { UNITS_TRIED = 64 };

/* Where the fields of a header are. The type is at 0. */
struct variant {
	size_t unit;
	size_t integer; /* its size; with 2, a long is as the PDP-11 has it */
	bool big_endian;
	unsigned magic_value; /* 0 for either */
	size_t date, volume, position, number, magic, mode, size, time, count, map;
};

#define PDP_FIELDS                                                                                 \
	.integer = 2, .date = 2, .volume = 10, .position = 12, .number = 16, .magic = 18,          \
	.mode = 22, .size = 30, .time = 78, .count = 86, .map = 88
#define VAX_FIELDS                                                                                 \
	.unit = 1024, .integer = 4, .date = 4, .volume = 12, .position = 16, .number = 20,         \
	.magic = 24, .mode = 32, .size = 40
#define OLD_FIELDS VAX_FIELDS, .magic_value = OLD_MAGIC, .time = 88, .count = 96, .map = 100
#define NEW_FIELDS VAX_FIELDS, .magic_value = NEW_MAGIC, .time = 56, .count = 160, .map = 164

static const struct variant variants[] = {
	{ PDP_FIELDS, .unit = 1024 }, /* 2.9 and 2.11BSD */
	{ PDP_FIELDS, .unit = 512 },  /* the Seventh Edition */
	{ OLD_FIELDS },		      /* 4.1BSD */
	{ OLD_FIELDS, .big_endian = true },
	{ NEW_FIELDS }, /* 4.2BSD and later */
	{ NEW_FIELDS, .big_endian = true },
};

struct header {
	uint64_t at;
	uint32_t type, date, volume, position, number, mode, time, count;
	uint64_t size;
	uint8_t map[LARGEST_UNIT];
};

struct dump {
	struct listing *listing;
	const struct variant *variant;
	struct inodes inodes;
	struct header inode; /* its type is 0 if none is open */
};

static uint32_t short_at(const struct variant *variant, const uint8_t *bytes)
{
	return variant->big_endian ? be16dec(bytes) : le16dec(bytes);
}

static uint32_t long_at(const struct variant *variant, const uint8_t *bytes)
{
	if (variant->integer == 2)
		return pdp_long(bytes);
	return variant->big_endian ? be32dec(bytes) : le32dec(bytes);
}

static uint32_t integer_at(const struct variant *variant, const uint8_t *bytes)
{
	return variant->integer == 2 ? short_at(variant, bytes) : long_at(variant, bytes);
}

/* Some big-endian systems put the low half first, like the VAX. */
static uint64_t size_at(const struct variant *variant, const uint8_t *bytes)
{
	const uint64_t first = long_at(variant, bytes);
	const uint64_t second = variant->magic_value == NEW_MAGIC ? long_at(variant, bytes + 4) : 0;

	return variant->big_endian && second ? first << 32 | second : second << 32 | first;
}

static bool is_header(const struct stream *stream, const struct variant *variant,
		      const uint8_t *bytes)
{
	const uint32_t magic = integer_at(variant, bytes + variant->magic);
	uint32_t sum = -(uint32_t)CHECKSUM;

	if (variant->magic_value ? magic != variant->magic_value
				 : magic != OLD_MAGIC && magic != NEW_MAGIC)
		return false;
	for (size_t at = 0; at < variant->unit; at += variant->integer)
		sum += integer_at(variant, bytes + at);
	return stream_believes(stream, (variant->integer == 2 ? (uint16_t)sum : sum) == 0);
}

static bool read_header(struct stream *stream, const struct variant *variant, uint64_t at,
			struct header *header)
{
	const uint8_t *bytes = stream_peek(stream, at, variant->unit);

	if (!bytes || !is_header(stream, variant, bytes))
		return false;
	*header = (struct header){
		.at = at,
		.type = integer_at(variant, bytes),
		.date = long_at(variant, bytes + variant->date),
		.volume = integer_at(variant, bytes + variant->volume),
		.position = long_at(variant, bytes + variant->position),
		.number = integer_at(variant, bytes + variant->number),
		.mode = short_at(variant, bytes + variant->mode),
		.time = long_at(variant, bytes + variant->time),
		.count = integer_at(variant, bytes + variant->count),
		.size = size_at(variant, bytes + variant->size),
	};
	memcpy(header->map, bytes + variant->map, variant->unit - variant->map);
	return true;
}

/* Finds the first header. It is not at the start if that is damaged. */
static const struct variant *recognise(struct stream *stream, struct header *header)
{
	const size_t tried = stream_block_end(stream, 0) % UNIX_BLOCK ? 1 : UNITS_TRIED;

	for (uint64_t at = 0; at < tried * UNIX_BLOCK; at += UNIX_BLOCK)
		for (size_t i = 0; i < COUNT(variants); i++)
			if (read_header(stream, &variants[i], at, header))
				return &variants[i];
	return NULL;
}

static unsigned bid(struct stream *stream)
{
	struct header header;

	if (!recognise(stream, &header))
		return BID_NONE;
	return header.at == 0 ? BID_CONFIRMED : BID_LIKELY;
}

static void close_inode(struct dump *dump)
{
	const struct header *inode = &dump->inode;
	struct splice *data = &dump->listing->data;
	const struct member_facts facts = unix_facts("", inode->mode, inode->time, inode->at);
	const uint32_t mode = inode->type ? inode->mode : 0;

	splice_cut(data, inode->size);
	splice_lose(data, inode->size - data->size);
	if (S_ISDIR(mode))
		inodes_add_directory(&dump->inodes, inode->number, facts);
	else if (S_ISREG(mode))
		inodes_add_file(&dump->inodes, inode->number, facts);
	else if (S_ISLNK(mode))
		inodes_add_link(&dump->inodes, inode->number, facts);
	splice_cut(data, 0);
	dump->inode.type = 0;
}

/* A new reel starts with a header of its own, even in the middle of a file. */
static uint64_t past_reel_change(const struct dump *dump, uint64_t at)
{
	struct stream *stream = dump->listing->stream;
	struct stream_block block;
	struct header header;

	if (stream->track->part_count > 1 &&
	    stream_locate(stream, track_block_at(stream->track, at), &block) && block.begins_file &&
	    block.at == at && read_header(stream, dump->variant, at, &header) &&
	    header.type == VOLUME_START)
		return at + dump->variant->unit;
	return at;
}

/* Returns the address past the units that belong to a header. */
static uint64_t take_header(struct dump *dump, const struct header *header)
{
	struct listing *listing = dump->listing;
	const size_t unit = dump->variant->unit;
	uint64_t at = header->at + unit;

	if (header->type == VOLUME_START)
		return at;
	if (header->type != MORE_OF_INODE || header->number != dump->inode.number)
		close_inode(dump);
	if (header->type == END)
		inodes_finish(&dump->inodes);
	if (header->type == DUMPED_MAP || header->type == FREED_MAP)
		return at + (uint64_t)header->count * unit;
	if (header->type == INODE)
		dump->inode = *header;
	for (size_t i = 0; header->type != END && i < MIN(header->count, sizeof(header->map));
	     i++) {
		at = past_reel_change(dump, at);
		if (!dump->inode.type)
			listing_leftover(listing, at, header->map[i] ? unit : 0);
		else
			splice_add(&listing->data, header->map[i] ? at : RUN_HOLE, unit);
		at += header->map[i] ? unit : 0;
	}
	return at;
}

/* A dump may hold another as a file, but not one of the same date. */
static bool read_next(const struct dump *dump, const struct header *last, uint64_t at,
		      struct header *next)
{
	return read_header(dump->listing->stream, dump->variant, at, next) &&
	       (next->date == last->date || last->type == END);
}

static bool find_header(const struct dump *dump, const struct header *last, uint64_t at,
			struct header *next)
{
	struct stream *stream = dump->listing->stream;

	for (; at < stream_size(stream); at = stream_next_unit(stream, at, dump->variant->unit))
		if (read_next(dump, last, at, next))
			return true;
	return false;
}

/*
 * What is wrong between a header, whose data should stop at `end`, and the next; or NULL. Headers
 * number the units of their volume, so the distance between two of them is known.
 */
static const char *misplacement(const struct dump *dump, const struct header *last, uint64_t end,
				const struct header *next)
{
	const bool numbered = next->volume == last->volume && next->position > last->position;
	const uint64_t due =
		last->at + (uint64_t)(next->position - last->position) * dump->variant->unit;
	const bool goes_back = next->volume == last->volume && next->position > 0 && !numbered;

	if (goes_back || (numbered && next->at > MAX(due, end) && dump->inode.type))
		return "part of the dump is repeated or out of place after this block";
	if (next->at < end || (numbered && next->at < due))
		return "part of the dump is missing after this block";
	return NULL;
}

/* Nothing tells where the fault is, so only the block of the last header is sure to be in place. */
static uint64_t doubt_data(struct dump *dump, const struct header *last, uint64_t size_before,
			   uint64_t end)
{
	struct splice *data = &dump->listing->data;
	const uint64_t sure = stream_block_end(dump->listing->stream, last->at);
	uint64_t offset = size_before;

	for (uint64_t at = 0; offset < data->size; offset += dump->variant->unit) {
		at = splice_address(data, offset, NULL);
		if (at != RUN_HOLE && at + dump->variant->unit > sure)
			break;
	}
	splice_cut(data, offset);
	return MIN(sure, end);
}

/* Takes a header and its data, and replaces it with the next. */
static bool advance(struct dump *dump, struct header *header)
{
	struct listing *listing = dump->listing;
	const struct header last = *header;
	const uint64_t size_before = last.type == INODE ? 0 : listing->data.size;
	uint64_t end = take_header(dump, &last);
	const bool found = read_next(dump, &last, end, header) ||
			   find_header(dump, &last, last.at + dump->variant->unit, header);
	const char *fault =
		found && last.type != END ? misplacement(dump, &last, end, header) : NULL;
	const uint64_t next = found ? header->at : stream_size(listing->stream);

	if (fault) {
		listing_note(listing, last.at, "%s", fault);
		end = doubt_data(dump, &last, size_before, end);
	} else if (next > end && last.type != END) {
		listing_note(
			listing, end,
			last.type == VOLUME_START && last.volume > 1
				? "the volume starts within a file whose beginning is on another"
				: "a header of the dump is damaged");
	}
	if (fault || next > end)
		close_inode(dump);
	if (next > end)
		listing_leftover(listing, end, next - end);
	return found;
}

static void list(struct listing *listing)
{
	struct header header;
	struct dump dump = { .listing = listing, .variant = recognise(listing->stream, &header) };

	if (!dump.variant)
		return;
	dump.inodes = (struct inodes){ .listing = listing, .big_endian = dump.variant->big_endian };
	listing_leftover(listing, 0, header.at);
	while (advance(&dump, &header))
		continue;
	close_inode(&dump);
	inodes_finish(&dump.inodes);
}

const struct archive_format dump_archive = {
	.name = "unix-dump",
	.lenses = LENS_FRAMES | LENS_SWAPPED,
	.bid = bid,
	.list = list,
};
