/* VMFPLC2, in which IBM shipped VM: for each file a PLCH block, and then its PLCD blocks. */
#include "formats/archives/ibm/cms.h"

static const struct cms_layout layout = {
	.stem = "PLC",
	.data_letters = "D",
	.entry_letter = 'H',
	.size = 68,
	.name = 0,
	.month = 16,
	.mode = 24,
	.count = 26,
	.recfm = 30,
	.lrecl = 32,
	.year = 38,
	.long_count = 56,
	.long_date = 62,
};

/* The entry also counts the pieces in the file's last block, and the full blocks before it. */
enum { LAST_PIECES = 40, FULL_BLOCKS = 44, PIECE = 800, PIECES_IN_BLOCK = 5 };

static unsigned bid(struct stream *stream)
{
	return cms_bid(stream, &layout);
}

static size_t find_entry(struct stream *stream, size_t number)
{
	struct stream_block block;
	enum cms_block kind = CMS_END;

	while ((kind = cms_read(stream, &layout, number, &block)) == CMS_DATA || kind == CMS_STRAY)
		number++;
	return number;
}

/* Returns the number of the next entry. */
static size_t take_file(struct listing *listing, size_t number, const struct stream_block *entry)
{
	const struct cms_file file = cms_describe(&layout, entry);
	const uint64_t stated = ((uint64_t)be32dec(entry->bytes + FULL_BLOCKS) * PIECES_IN_BLOCK +
				 be32dec(entry->bytes + LAST_PIECES)) *
				PIECE;
	const size_t end = find_entry(listing->stream, number + 1);
	const struct cms_fit fit = cms_gather(listing, &layout, &file, number + 1, end);
	struct stream_block next;

	/* If a gap took this file's end and the next entry, the next file's data has filled in. */
	const bool filled_in = stated - listing->data.size < PIECE && fit.size != stated &&
			       fit.size != listing->data.size;
	const bool cut_off = !stream_locate(listing->stream, end, &next);

	if (!fit.spoiled && (fit.whole ? filled_in : !cut_off))
		cms_distrust(listing, &file);
	cms_list(listing, &file);
	cms_keep(listing, &layout, fit.end, end);
	return end;
}

static void list(struct listing *listing)
{
	size_t number = find_entry(listing->stream, 0);
	struct stream_block entry;

	cms_keep(listing, &layout, 0, number);
	while (cms_read(listing->stream, &layout, number, &entry) == CMS_ENTRY)
		number = take_file(listing, number, &entry);
}

const struct archive_format vmfplc2_archive = { .name = "vmfplc2", .bid = bid, .list = list };
