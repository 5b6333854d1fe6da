#include "formats/archives/ibm/cms.h"

#include <string.h>

enum { TAG_START = 0x02, CENTURY_FLAG = 0x08 };

/* Month, day, hour and minute. The long date has a year before them, and a second after. */
enum { SHORT_DATE = 4 };

/* Bad blocks at the start are passed over in bidding, up to this many blocks in all. */
enum { BLOCKS_TO_BID_ON = 4 };

unsigned cms_bid(struct stream *stream, const struct cms_layout *layout)
{
	struct stream_block block = { .bad = true };

	for (size_t number = 0; number < BLOCKS_TO_BID_ON && block.bad; number++) {
		const enum cms_block kind = cms_read(stream, layout, number, &block);

		if (kind == CMS_ENTRY || kind == CMS_DATA)
			return BID_CONVINCING;
	}
	return BID_NONE;
}

static bool is_entry(const struct cms_layout *layout, const struct stream_block *block)
{
	return block->size >= layout->size && (ebcdic_begins(block->bytes + layout->recfm, "F") ||
					       ebcdic_begins(block->bytes + layout->recfm, "V"));
}

enum cms_block cms_read(struct stream *stream, const struct cms_layout *layout, size_t number,
			struct stream_block *block)
{
	if (!stream_block(stream, number, block))
		return CMS_END;
	if (block->size < CMS_TAG || block->bytes[0] != TAG_START ||
	    !ebcdic_begins(block->bytes + 1, layout->stem))
		return CMS_STRAY;

	const int letter = code_named("ebcdic")->narrow[block->bytes[CMS_TAG - 1]];

	block->bytes += CMS_TAG;
	block->at += CMS_TAG;
	block->size -= CMS_TAG;
	if (letter == layout->entry_letter && is_entry(layout, block))
		return CMS_ENTRY;
	return strchr(layout->data_letters, letter) ? CMS_DATA : CMS_STRAY;
}

/* Older systems leave bytes of other files where the long fields are. The two dates then differ. */
struct cms_file cms_describe(const struct cms_layout *layout, const struct stream_block *block)
{
	const uint8_t *entry = block->bytes;
	const uint8_t *month = entry + layout->month;
	const uint8_t *long_date = entry + layout->long_date;
	const unsigned year = decimal(code_named("ebcdic"), entry + layout->year, 2);
	const bool is_long = packed_decimal(long_date, 2) == year &&
			     memcmp(long_date + 1, month, SHORT_DATE) == 0;
	const uint32_t long_count = is_long ? be32dec(entry + layout->long_count) : 0;
	const unsigned second = is_long ? packed_decimal(long_date + 1 + SHORT_DATE, 2) : 0;
	const time_t day =
		date_of(entry[layout->recfm + 1] & CENTURY_FLAG ? 2000 + year : full_year(year),
			packed_decimal(month, 2), packed_decimal(month + 1, 2));
	struct cms_file file = {
		.variable = ebcdic_begins(entry + layout->recfm, "V"),
		.lrecl = be32dec(entry + layout->lrecl),
		.count = long_count ? long_count : be16dec(entry + layout->count),
		.date = date_at(day, packed_decimal(month + 2, 2), packed_decimal(month + 3, 2),
				second),
		.at = block->at,
	};

	memcpy(file.name, entry + layout->name, sizeof(file.name));
	memcpy(file.mode, entry + layout->mode, sizeof(file.mode));
	return file;
}

/* Counts off the variable records that start in the data so far. False if one makes no sense. */
static bool pass_records(struct listing *listing, const struct cms_file *file, uint64_t *offset,
			 uint32_t *left)
{
	const uint8_t *head = NULL;

	for (; *left > 0 &&
	       (head = splice_peek(&listing->data, listing->stream, *offset, sizeof(uint16_t)));
	     --*left) {
		if (be16dec(head) == 0 || be16dec(head) > file->lrecl)
			return false;
		*offset += sizeof(uint16_t) + be16dec(head);
	}
	return true;
}

struct cms_fit cms_gather(struct listing *listing, const struct cms_layout *layout,
			  const struct cms_file *file, size_t first, size_t end)
{
	struct splice *data = &listing->data;
	struct cms_fit fit = { .whole = file->count == 0, .end = first };
	uint64_t needed = file->variable ? 0 : (uint64_t)file->count * file->lrecl;
	uint32_t left = file->variable ? file->count : 0;
	struct stream_block block = { 0 };
	bool in_step = true;

	for (splice_cut(data, 0); !fit.whole && fit.end < end; fit.end++) {
		const enum cms_block kind = cms_read(listing->stream, layout, fit.end, &block);

		if (kind == CMS_END)
			break;
		splice_add(data, block.at, block.size);
		if (kind == CMS_STRAY)
			listing_condemn(listing, block.at, block.size,
					"the block has no tag of CMS");
		fit.spoiled |= block.bad || kind == CMS_STRAY;
		in_step = in_step && pass_records(listing, file, &needed, &left);
		fit.whole = left == 0 && needed <= data->size;
	}
	fit.size = data->size;
	if (!fit.whole)
		splice_lose(data, 1);
	else
		splice_cut(data, needed);
	return fit;
}

void cms_distrust(struct listing *listing, const struct cms_file *file)
{
	struct splice data = listing->data;

	listing_note(listing, file->at, "the blocks of this file do not match its status entry");
	listing->data = (struct splice){ 0 };
	splice_lose(&listing->data, 1);
	listing_leftover_of(listing, &data, 0, data.size);
	splice_free(&data);
}

void cms_list(struct listing *listing, const struct cms_file *file)
{
	const struct code *code = listing_code(listing, "ebcdic");
	struct buffer path = { 0 };
	struct buffer name = { 0 };

	name_put(&path, code, file->name, NAME_SIZE);
	buffer_printf(&name, "%s ", buffer_text(&path));
	buffer_puts(&path, ".");
	name_put(&path, code, file->name + NAME_SIZE, NAME_SIZE);
	name_put(&name, code, file->name + NAME_SIZE, NAME_SIZE);
	buffer_puts(&name, " ");
	name_put(&name, code, file->mode, sizeof(file->mode));

	const struct member_facts facts = {
		.path = buffer_text(&path),
		.name = buffer_text(&name),
		.date = file->date,
		.at = file->at,
		.form = { .code = code,
			  .framing = file->variable ? &halfword_framing : &fixed_framing,
			  .lrecl = file->lrecl },
	};

	listing_file(listing, &facts);
	buffer_free(&path);
	buffer_free(&name);
}

void cms_keep(struct listing *listing, const struct cms_layout *layout, size_t first, size_t end)
{
	struct stream_block block;

	for (size_t number = first;
	     number < end && cms_read(listing->stream, layout, number, &block) != CMS_END;
	     number++) {
		if (number == first)
			listing_remark(listing, block.at,
				       "no file accounts for %zu block%s from here", end - first,
				       end - first == 1 ? "" : "s");
		listing_leftover(listing, block.at, block.size);
	}
}
