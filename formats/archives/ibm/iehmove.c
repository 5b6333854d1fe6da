/*
 * An IEHMOVE unload. Each card has a sequence number and 78 bytes of a run of records: a banner,
 * the data set's disk label, its blocks with a directory entry before each member's, and an end.
 *
 *     record   length of the data (2) | type | a TTR (3), if the type says so | data
 */
#include <sys/param.h>

#include "formats/archives/ibm/pds.h"

enum { SEQUENCE = 2, CARD_DATA = CARD - SEQUENCE };
enum { RECORD_TYPE = 2, RECORD_HEAD, TTR_SIZE = 3, HAS_TTR = 0x80, KIND = 0x3F };

enum kind {
	LABEL = 0x00,
	END = 0x01,
	SEQUENTIAL_BLOCK = 0x02,
	DUMMY_BLOCK = 0x04,
	ENTRY = 0x08,
	NOTE_LIST = 0x10,
	MEMBER_BLOCK = 0x20,
};

/* The label is a format 1 DSCB. */
enum { DS1DSNAM_SIZE = 44, DS1DSORG = 82, DS1RECFM = 84, DS1LRECL = 88, LABEL_SIZE = 90 };
enum { DSORG_PARTITIONED = 0x02 };

static const char banner[] = "THIS IS AN UNLOADED DATA SET";

struct mover {
	struct listing *listing;
	struct splice cards;  /* their data, as far as it has been wanted */
	size_t block, within; /* where the next card is */
	uint16_t sequence;    /* what it should be numbered */
	uint64_t cards_end;

	struct pds pds;
	struct buffer name;
	bool partitioned;
	uint32_t ttr; /* of the member in hand */
	bool begun;   /* it has blocks already */
};

struct record {
	uint64_t offset, data, end; /* in `cards` */
	size_t size;
	unsigned kind;
	bool sound; /* its head is on no bad or missing card */
};

static unsigned bid(struct stream *stream)
{
	const uint8_t *card = stream_peek(stream, 0, CARD);

	return card && be16dec(card) == 1 && ebcdic_begins(card + SEQUENCE + RECORD_HEAD, banner)
		       ? BID_CONVINCING
		       : BID_NONE;
}

/* By how many cards a block's numbers are ahead of what they should be, if they can be believed. */
static int cards_skipped(const struct mover *mover, const struct stream_block *block)
{
	const uint16_t first = be16dec(block->bytes);

	if (block->bad || (block->size >= 2 * (size_t)CARD &&
			   be16dec(block->bytes + CARD) != (uint16_t)(first + 1)))
		return 0;
	return (int16_t)(first - mover->sequence);
}

/* The numbers say how much is missing, so that a record which spans the gap still ends in place. */
static bool add_card(struct mover *mover)
{
	struct listing *listing = mover->listing;
	struct stream_block block;

	if (!stream_block(listing->stream, mover->block, &block))
		return false;

	const uint64_t at = block.at + mover->within;
	const size_t left = block.size - mover->within;
	const int skipped = mover->within == 0 && left >= CARD ? cards_skipped(mover, &block) : 0;

	if (left < CARD || skipped < 0) {
		listing_leftover(listing, at, left);
		mover->block++;
		mover->within = 0;
		return true;
	}
	if (skipped > 0)
		listing_note(listing, at, "%d %s missing before this one", skipped,
			     skipped == 1 ? "card is" : "cards are");
	splice_lose(&mover->cards, (uint64_t)skipped * CARD_DATA);
	mover->sequence += (uint16_t)skipped;
	if (be16dec(block.bytes + mover->within) != mover->sequence++ && !block.bad)
		listing_condemn(listing, at, CARD, "a card is out of sequence");
	splice_add(&mover->cards, at + SEQUENCE, CARD_DATA);
	mover->within += CARD;
	mover->cards_end = at + CARD;
	return true;
}

static bool reaches(struct mover *mover, uint64_t end)
{
	while (mover->cards.size < end && add_card(mover))
		continue;
	return mover->cards.size >= end;
}

static const uint8_t *peek(struct mover *mover, uint64_t offset, size_t size)
{
	reaches(mover, offset + size);
	return splice_peek(&mover->cards, mover->listing->stream, offset, size);
}

static bool read_record(struct mover *mover, uint64_t offset, struct record *record)
{
	const uint8_t *head = peek(mover, offset, RECORD_HEAD);

	if (!head)
		return false;
	*record = (struct record){
		.offset = offset,
		.data = offset + RECORD_HEAD + (head[RECORD_TYPE] & HAS_TTR ? TTR_SIZE : 0),
		.size = be16dec(head),
		.kind = head[RECORD_TYPE] & KIND,
		.sound =
			splice_is_sound(&mover->cards, mover->listing->stream, offset, RECORD_HEAD),
	};
	record->end = record->data + record->size;
	return true;
}

static uint64_t address(const struct mover *mover, uint64_t offset)
{
	return splice_address(&mover->cards, offset, NULL);
}

/* The record's directory entry, or NULL. */
static const uint8_t *entry_of(struct mover *mover, const struct record *record)
{
	const uint8_t *entry = NULL;

	if (record->kind == ENTRY && record->size >= PDS_ENTRY_HEAD)
		entry = peek(mover, record->data, MIN(record->size, PDS_LONGEST_ENTRY));
	if (!entry || pds_entry_size(entry) > record->size ||
	    address(mover, record->data + pds_entry_size(entry) - 1) == RUN_LOST)
		return NULL;
	return entry;
}

/* Chance seldom gives an entry whose two lengths agree and whose name starts with a character. */
static bool is_surely_entry(struct mover *mover, const struct record *record)
{
	const uint8_t *entry = entry_of(mover, record);

	return entry && pds_entry_size(entry) == record->size && entry[0] > EBCDIC_BLANK;
}

static bool take_label(struct mover *mover, struct record *record)
{
	const uint8_t *label = NULL;

	if (read_record(mover, 0, record) && read_record(mover, record->end, record) &&
	    record->kind == LABEL && record->size >= LABEL_SIZE)
		label = peek(mover, record->data, LABEL_SIZE);
	if (!label)
		return false;
	name_put(&mover->name, listing_code(mover->listing, "ebcdic"), label, DS1DSNAM_SIZE);
	mover->partitioned = label[DS1DSORG] & DSORG_PARTITIONED;
	mover->pds.name = buffer_text(&mover->name);
	mover->pds.recfm = label[DS1RECFM];
	mover->pds.lrecl = be16dec(label + DS1LRECL);
	return true;
}

/* An alias has no blocks of its own, so a member begins only with its first. */
static void begin_blocks(struct mover *mover, uint64_t at)
{
	if (mover->partitioned && !mover->begun)
		pds_begin(&mover->pds, mover->ttr, at);
	mover->begun = true;
}

/* False if the record cannot be believed. */
static bool take_record(struct mover *mover, const struct record *record)
{
	if (!record->sound && !is_surely_entry(mover, record))
		return false;
	if (record->kind == ENTRY) {
		const uint8_t *entry = entry_of(mover, record);

		mover->ttr = entry ? pds_add_entry(&mover->pds, entry, address(mover, record->data))
				   : TTR_UNPLACED;
		mover->begun = false;
		return true;
	}
	if (record->kind == (mover->partitioned ? MEMBER_BLOCK : SEQUENTIAL_BLOCK)) {
		reaches(mover, record->end);
		begin_blocks(mover, address(mover, record->offset));
		pds_add_block(&mover->pds, &mover->cards, record->offset, record->data,
			      record->size);
		return true;
	}
	return record->kind == NOTE_LIST || record->kind == DUMMY_BLOCK;
}

static uint64_t find_entry(struct mover *mover, uint64_t offset)
{
	struct record record;

	while (read_record(mover, offset, &record) && !is_surely_entry(mover, &record)) {
		uint64_t alike = 0;
		const bool lost = splice_address(&mover->cards, offset, &alike) == RUN_LOST;

		offset += lost ? alike : 1;
	}
	return reaches(mover, offset + RECORD_HEAD) ? offset : mover->cards.size;
}

static void break_off(struct mover *mover, const char *why)
{
	const uint64_t last_card = mover->cards_end - CARD;

	listing_note(mover->listing, last_card, "%s", why);
	begin_blocks(mover, last_card);
	splice_lose(&mover->pds.data, 1);
}

static void take_records(struct mover *mover, uint64_t offset)
{
	struct listing *listing = mover->listing;
	struct record record;

	while (read_record(mover, offset, &record)) {
		if (record.sound && record.kind == END && record.size == 0) {
			listing_leftover(listing, mover->cards_end,
					 stream_size(listing->stream) - mover->cards_end);
			return;
		}
		if (take_record(mover, &record)) {
			offset = record.end;
			continue;
		}
		break_off(mover, "IEHMOVE's records break off here");
		offset = find_entry(mover, offset + 1);
		listing_leftover_of(listing, &mover->cards, record.offset, offset - record.offset);
	}
	break_off(mover, "the unload is cut off before its end");
}

static void list(struct listing *listing)
{
	struct mover mover = { .listing = listing,
			       .sequence = 1,
			       .pds = { .listing = listing, .date = NO_DATE } };
	struct record label;

	if (take_label(&mover, &label)) {
		take_records(&mover, label.end);
		if (!mover.partitioned) {
			splice_copy(&listing->data, &mover.pds.data, 0, mover.pds.data.size);
			listing_file(listing,
				     &(struct member_facts){ .path = mover.pds.name,
							     .date = NO_DATE,
							     .form = pds_form(&mover.pds) });
		}
	} else {
		listing_refuse(listing, "it lacks the label of the data set that was unloaded");
	}
	pds_finish(&mover.pds, false);
	splice_free(&mover.cards);
	buffer_free(&mover.name);
}

const struct archive_format iehmove_archive = { .name = "iehmove", .bid = bid, .list = list };
