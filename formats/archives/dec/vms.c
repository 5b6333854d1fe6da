/*
 * VMS BACKUP. After its header a block holds records, which never cross to the next. Numbers are
 * little-endian.
 *
 *     record   length (2) | type (2) | flags (4) | address (4) | spare (4) | body
 *     body     of a summary or a file:  1 | 1 | items, each length (2) | kind (2) | value
 */
#include <string.h>
#include <sys/param.h>

#include "formats/archives/dec/names.h"
#include "formats/archives/dec/rms.h"
#include "formats/archives/dec/vms_blocks.h"

enum { RECORD_TYPE = 2, RECORD_ADDRESS = 8, ITEMS_START = 2, ITEM_HEADER = 4 };
enum { SUMMARY = 1, FILE_ATTRIBUTES = 3, FILE_DATA = 4, DISK_DATA = 6 };
enum { GROUP_SIZE = 14, FILE_NAME = 42, CHARACTERISTICS = 51, RMS = 52, CREATED = 54, REVISED };
enum { IS_DIRECTORY = 0x2000, TICKS_IN_A_SECOND = 10000000 };

struct bytes_in_block {
	const uint8_t *start;
	size_t size;
};

struct vms {
	struct listing *listing;
	struct vms_blocks blocks;
	uint64_t missing; /* blocks since the last record of the open file */

	bool open, is_directory;
	uint64_t length;
	struct buffer name, path;
	struct member_facts facts;
};

/* The value of an item that has at least `least` bytes, or nothing. */
static struct bytes_in_block find_item(struct bytes_in_block body, unsigned kind, size_t least)
{
	for (size_t at = ITEMS_START; at + ITEM_HEADER <= body.size;) {
		const size_t size = le16dec(body.start + at);
		const unsigned found = le16dec(body.start + at + 2);

		at += ITEM_HEADER + size;
		if (found == 0 || at > body.size)
			break;
		if (found == kind && size >= least)
			return (struct bytes_in_block){ body.start + at - size, size };
	}
	return (struct bytes_in_block){ 0 };
}

static time_t date_in(struct bytes_in_block body)
{
	for (unsigned kind = REVISED; kind >= CREATED; kind--) {
		const uint8_t *date = find_item(body, kind, sizeof(uint64_t)).start;

		if (date && le64dec(date))
			return (time_t)(le64dec(date) / TICKS_IN_A_SECOND) -
			       (time_t)DAYS_BEFORE_UNIX * SECONDS_IN_A_DAY;
	}
	return NO_DATE;
}

static void close_file(struct vms *vms, bool at_end)
{
	struct listing *listing = vms->listing;
	struct splice *data = &listing->data;

	if (!vms->open || vms->is_directory) {
		vms->open = false;
		return;
	}
	if (vms->length == UINT64_MAX)
		vms->length = data->size + (vms->missing > 0);
	if (data->size == 0 && vms->length > 0 && !vms->missing && !at_end)
		listing_remark(listing, vms->facts.at,
			       "%.200s was saved without its data, and is shown empty",
			       vms->facts.name);
	else
		splice_lose(data, vms->length - MIN(vms->length, data->size));
	splice_cut(data, vms->length);
	listing_file(listing, &vms->facts);
	vms->open = false;
}

static void open_file(struct vms *vms, struct bytes_in_block body, uint64_t at)
{
	const struct bytes_in_block name = find_item(body, FILE_NAME, 1);
	const uint8_t *rms = find_item(body, RMS, RMS_ATTRIBUTES_SIZE).start;
	const uint8_t *characteristics = find_item(body, CHARACTERISTICS, sizeof(uint32_t)).start;

	buffer_clear(&vms->name);
	buffer_clear(&vms->path);
	buffer_append(&vms->name, name.start, name.size);
	vms->open = true;
	vms->is_directory = characteristics && le32dec(characteristics) & IS_DIRECTORY;
	vms->length = rms ? rms_length(rms) : UINT64_MAX;
	vms->missing = 0;
	vms->facts = (struct member_facts){
		.separator = *PART_BREAK,
		.name = buffer_text(&vms->name),
		.version = dec_path(&vms->path, buffer_text(&vms->name), '^'),
		.date = date_in(body),
		.at = at,
	};
	if (rms)
		vms->facts.form = rms_form(rms, listing_code(vms->listing, "ascii"));
	vms->facts.path = buffer_text(&vms->path);
}

/* NAME.DIR stands for the directory, and 000000.DIR for the top. Their data is of no use. */
static void add_directory(struct vms *vms)
{
	const char *type = strrchr(vms->facts.path, '.');

	if (type)
		vms->path.size = (size_t)(type - vms->facts.path);
	vms->facts.path = strcmp(buffer_text(&vms->path), "000000") ? buffer_text(&vms->path) : "";
	listing_directory(vms->listing, &vms->facts);
}

static void take_data(struct vms *vms, uint32_t address, uint64_t at, size_t size)
{
	struct splice *data = &vms->listing->data;
	const uint64_t offset = (uint64_t)(address - 1) * DISK_BLOCK;
	const size_t overhead = VMS_BLOCK_HEADER + VMS_RECORD_HEADER + DISK_BLOCK;
	const uint64_t least_in_block =
		vms->blocks.block_size - MIN(vms->blocks.block_size, overhead);

	/* Had the file gone on through the missing blocks, it would have filled them. */
	if (offset < data->size + vms->missing * least_in_block ||
	    (vms->missing && offset >= vms->length))
		close_file(vms, true);
	if (!vms->open) {
		listing_leftover(vms->listing, at, size);
	} else if (!vms->is_directory) {
		splice_lose(data, offset - data->size);
		splice_add(data, at, size);
	}
	vms->missing = 0;
}

static void take_record(struct vms *vms, const uint8_t *record, uint64_t at)
{
	const struct bytes_in_block body = { record + VMS_RECORD_HEADER, le16dec(record) };
	const unsigned type = le16dec(record + RECORD_TYPE);

	if (type == SUMMARY) {
		const uint8_t *group_size = find_item(body, GROUP_SIZE, sizeof(uint16_t)).start;

		vms->blocks.group_size = group_size ? le16dec(group_size) : 0;
	} else if (type == FILE_ATTRIBUTES) {
		close_file(vms, false);
		open_file(vms, body, at);
		if (vms->is_directory)
			add_directory(vms);
	} else if (type == FILE_DATA) {
		take_data(vms, le32dec(record + RECORD_ADDRESS), at + VMS_RECORD_HEADER, body.size);
	} else if (type == DISK_DATA) {
		listing_leftover(vms->listing, at + VMS_RECORD_HEADER, body.size);
	}
}

static void take_block(struct vms *vms, const struct vms_block *block)
{
	struct listing *listing = vms->listing;
	const uint64_t end = block->at + block->size;

	for (uint64_t at = block->at + VMS_BLOCK_HEADER; at + VMS_RECORD_HEADER <= end;) {
		const uint8_t *record = stream_peek(listing->stream, at, VMS_RECORD_HEADER);
		const size_t size = VMS_RECORD_HEADER + (record ? (size_t)le16dec(record) : 0);

		if (size > end - at || !(record = stream_peek(listing->stream, at, size))) {
			listing_note(listing, at, "a record runs past the end of its block");
			listing_leftover(listing, at, end - at);
			return;
		}
		take_record(vms, record, at);
		at += size;
	}
}

static void list(struct listing *listing)
{
	struct vms vms = { .listing = listing };
	struct vms_block block;

	vms_blocks_start(&vms.blocks, listing);
	while (vms_blocks_next(&vms.blocks, &block)) {
		if (block.missing)
			listing_note(listing, block.at, "blocks are missing before this one");
		vms.missing += block.missing;
		take_block(&vms, &block);
	}
	close_file(&vms, true);
	vms_blocks_free(&vms.blocks);
	buffer_free(&vms.name);
	buffer_free(&vms.path);
}

const struct archive_format vms_archive = { .name = "vms-backup", .bid = vms_bid, .list = list };
