/* IEBCOPY on tape: the records of unload.h, in record format VS. */
#include "formats/archives/ibm/unload.h"
#include "formats/records/format.h"

/* A block's descriptor, and its first segment's. */
enum { DESCRIPTORS = 8 };

struct reader {
	struct listing *listing;
	struct unload unload;
	struct splice record; /* its segments so far */
	struct buffer block;  /* a copy, since taking a record may read other blocks */
};

static unsigned bid(struct stream *stream)
{
	struct stream_block block;

	return stream_block(stream, 0, &block) && block.size >= DESCRIPTORS + UNLOAD_HEADER_SIZE &&
			       unload_begins(block.bytes + DESCRIPTORS)
		       ? BID_CONVINCING
		       : BID_NONE;
}

static void take_record(struct reader *reader, bool whole)
{
	if (reader->record.size > 0)
		unload_record(&reader->unload, &reader->record, whole);
	splice_cut(&reader->record, 0);
}

static void break_off(struct reader *reader, uint64_t at, const char *why)
{
	listing_note(reader->listing, at, "%s", why);
	take_record(reader, false);
	unload_gap(&reader->unload);
}

static void take_segment(struct reader *reader, const struct segment *segment, uint64_t at)
{
	const bool begins = segment->flags & SEGMENT_BEGINS;

	if (segment->fault || (!begins && reader->record.size == 0)) {
		break_off(reader, at,
			  segment->fault ? segment->fault : "a spanned record lacks its start");
		listing_leftover(reader->listing, at, segment->length);
		return;
	}
	if (begins && reader->record.size > 0)
		break_off(reader, at, "a spanned record lacks its end");
	splice_add(&reader->record, at, segment->length);
	if (segment->flags & SEGMENT_ENDS)
		take_record(reader, true);
}

static void list(struct listing *listing)
{
	const struct recipe recipe = { .format = &vs_format, .char_bits = 8 };
	struct deblocker deblocker = { .recipe = &recipe };
	struct reader reader = {
		.listing = listing,
		.unload = { .pds = { .listing = listing, .date = NO_DATE }, .may_skip = true },
	};
	struct stream_block block;
	struct segment segment;

	if (bid(listing->stream) == BID_NONE) {
		listing_refuse(listing, "it does not begin with IEBCOPY's header");
		return;
	}
	for (size_t number = 0; stream_block(listing->stream, number, &block); number++) {
		buffer_clear(&reader.block);
		buffer_append(&reader.block, block.bytes, block.size);
		if (!stream_has_memory(listing->stream, !reader.block.failed))
			break;
		deblocker_start(&deblocker, reader.block.data, block.size);
		while (vs_format.next(&deblocker, &segment))
			take_segment(&reader, &segment,
				     block.at + (size_t)(segment.chars - reader.block.data));
	}
	take_record(&reader, false);
	unload_finish(&reader.unload);
	splice_free(&reader.record);
	buffer_free(&reader.block);
}

const struct archive_format iebcopy_archive = { .name = "iebcopy", .bid = bid, .list = list };
