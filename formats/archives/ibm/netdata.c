#include "formats/archives/ibm/netdata.h"

#include <sys/param.h>

enum { FIRST = 0x80, LAST = 0x40, CONTROL = 0x20, RECORD_NUMBER = 0x10, RESERVED = 0x0F };

/* After damage, this many sound heads in a row mark a record. They lie within REACH bytes. */
enum { WITNESSES = 6, REACH = WITNESSES * UINT8_MAX };

static bool cut_segment(const struct member_form *form, const uint8_t *head, uint64_t offset,
			struct record_cut *cut)
{
	(void)form;
	(void)offset;
	cut->head = NETDATA_HEAD;
	cut->length = head[0] - cut->head;
	cut->continues = !(head[1] & LAST);
	return head[0] >= NETDATA_HEAD;
}

const struct framing netdata_framing = { .head_size = NETDATA_HEAD,
					 .variable = true,
					 .cut = cut_segment };

static bool is_head(const uint8_t *head, bool first)
{
	return head[0] >= NETDATA_HEAD && !(head[1] & RESERVED) && (bool)(head[1] & FIRST) == first;
}

/* Whether segments follow one another here, as far as the bytes or the transmission go. */
static bool is_in_step(const uint8_t *bytes, size_t size, bool first)
{
	size_t at = 0;

	for (unsigned i = 0; i < WITNESSES && at + NETDATA_HEAD + NETDATA_NAME <= size; i++) {
		const uint8_t *head = bytes + at;

		if (!is_head(head, first))
			return false;
		if (head[1] & CONTROL)
			return first && ebcdic_begins(head + NETDATA_HEAD, "INMR0");
		first = head[1] & LAST;
		at += head[0];
	}
	return true;
}

static const uint8_t *peek_up_to(struct stream *stream, uint64_t at, size_t most, size_t *size)
{
	*size = at < stream_size(stream) ? MIN(most, stream_size(stream) - at) : 0;
	return *size ? stream_peek(stream, at, *size) : NULL;
}

static uint64_t find_record(struct stream *stream, uint64_t at)
{
	const uint8_t *bytes = NULL;

	for (size_t size = 0; (bytes = peek_up_to(stream, at, (size_t)2 * REACH, &size));
	     at += REACH)
		for (size_t i = 0; i < REACH && i + NETDATA_HEAD + NETDATA_NAME <= size; i++)
			if (is_in_step(bytes + i, size - i, true))
				return at + i;
	return stream_size(stream);
}

/*
 * If a block is missing, the segment that ran into it ends in bytes of another. All that shows it
 * is that no segments follow.
 */
static bool is_torn(struct stream *stream, uint64_t at, size_t length, bool last)
{
	size_t size = 0;

	if (stream_piece(stream, at, &size) && size >= length)
		return false;

	const uint8_t *bytes = peek_up_to(stream, at, length + REACH, &size);

	return !bytes || size < length || !is_in_step(bytes + length, size - length, last);
}

/* Returns the flags of the record's first segment. */
static unsigned join_segments(struct netdata *netdata)
{
	struct stream *stream = netdata->listing->stream;
	unsigned flags = 0;

	netdata->end = netdata->at = netdata->next;
	netdata->whole = false;
	splice_cut(&netdata->record, 0);
	while (!netdata->whole) {
		const uint8_t *head = stream_peek(stream, netdata->end, NETDATA_HEAD);

		if (!head || !is_head(head, flags == 0))
			break;

		const size_t length = head[0];
		const bool last = head[1] & LAST;

		flags = flags ? flags : head[1];
		/* Padding follows the last control record. */
		if (!(flags & CONTROL) && is_torn(stream, netdata->end, length, last))
			break;
		splice_add(&netdata->record, netdata->end + NETDATA_HEAD, length - NETDATA_HEAD);
		netdata->end += length;
		netdata->whole = last;
	}
	netdata->next = netdata->end;
	return flags;
}

bool netdata_next(struct netdata *netdata)
{
	struct listing *listing = netdata->listing;
	unsigned flags = 0;

	do {
		if (netdata->next >= stream_size(listing->stream))
			return false;
		flags = join_segments(netdata);
	} while (netdata->whole && flags & RECORD_NUMBER);
	netdata->control = flags & CONTROL;
	if (!netdata->whole && netdata->end < stream_size(listing->stream)) {
		netdata->next = find_record(listing->stream, MAX(netdata->end, netdata->at + 1));
		listing_note(listing, netdata->end,
			     "the segments of the transmission break off here");
		if (netdata->next > netdata->end)
			listing_leftover(listing, netdata->end, netdata->next - netdata->end);
	}
	return true;
}
