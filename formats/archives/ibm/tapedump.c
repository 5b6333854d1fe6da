/*
 * CMS's TAPE DUMP: for each file its data, and then a CMSN block that names it.
 *
 * VM/370 tags the data with a blank, and later systems with the record format. 0 tags a block of
 * zeros, which the file never had on disk.
 */
#include "formats/archives/ibm/cms.h"

static const struct cms_layout layout = {
	.stem = "CMS",
	.data_letters = " FV0",
	.entry_letter = 'N',
	.size = 82,
	.count = 6,
	.recfm = 10,
	.lrecl = 12,
	.year = 18,
	.month = 20,
	.long_count = 32,
	.long_date = 38,
	.name = 64,
	.mode = 80,
};

/* In the entry. They are disk blocks, which are often the size of those on the tape. */
enum { BLOCK_COUNT = 16 };

static unsigned bid(struct stream *stream)
{
	return cms_bid(stream, &layout);
}

/*
 * If the entry of the file before was lost, the blocks from `first` begin with that file's. So
 * they are this file's only if they are as many as its entry says, or if its records need them all.
 */
static void take_file(struct listing *listing, size_t first, size_t end,
		      const struct stream_block *entry)
{
	const struct cms_file file = cms_describe(&layout, entry);
	const size_t stated = be16dec(entry->bytes + BLOCK_COUNT);
	struct cms_fit fit = cms_gather(listing, &layout, &file, first, end);

	if (stated < end - first && (!fit.whole || fit.end < end || fit.spoiled)) {
		cms_keep(listing, &layout, first, end - stated);
		first = end - stated;
		fit = cms_gather(listing, &layout, &file, first, end);
	}

	const bool counted = stated == end - first;
	const bool trusted = fit.whole ? counted || fit.end == end : counted && fit.spoiled;

	if (!trusted)
		cms_distrust(listing, &file);
	cms_list(listing, &file);
	cms_keep(listing, &layout, fit.end, end);
}

static void list(struct listing *listing)
{
	struct stream_block block;
	size_t first = 0;
	size_t last_size = SIZE_MAX;
	size_t number = 0;

	for (enum cms_block kind = CMS_END;
	     (kind = cms_read(listing->stream, &layout, number, &block)) != CMS_END; number++) {
		if (kind == CMS_ENTRY) {
			take_file(listing, first, number, &block);
			first = number + 1;
		} else if (kind == CMS_DATA && !block.bad && block.size > last_size) {
			/* Only a file's last block is short. */
			cms_keep(listing, &layout, first, number);
			first = number;
		}
		last_size = kind == CMS_DATA && !block.bad ? block.size : SIZE_MAX;
	}
	cms_keep(listing, &layout, first, number);
}

const struct archive_format cms_tape_archive = { .name = "cms-tape", .bid = bid, .list = list };
