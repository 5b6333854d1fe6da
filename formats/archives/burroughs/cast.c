/*
 * A source library of the Burroughs B5500, as CAST keeps it. Characters have six bits, and numbers
 * are binary. Three blocks of directory are followed by the cards of all members, numbered from 1.
 *
 *     directory   the word 3, in the first block only | entries | 0 | after the last, the end (3)
 *     entry       length of the name | name | number of the first card (3)
 *     cards       number of the first (8) | five times: 80 columns | 0 (8)
 */
#include <sys/param.h>

#include "formats/archives/format.h"
#include "formats/base/words.h"

enum { BLOCK = 448, WORD_CHARS = 8, NUMBER_CHARS = 3, CHAR_BITS = 6, DIRECTORY_BLOCKS = 3 };
enum { COLUMNS = 80, CARD_STRIDE = 88, CARDS_IN_BLOCK = 5 };

#define LAST_CARD ((UINT64_C(1) << NUMBER_CHARS * CHAR_BITS) - 1)

struct cast_entry {
	uint64_t at;
	size_t name_size;
	uint64_t first_card;
	bool doubtful; /* entries may be missing after it */
};

struct library {
	struct listing *listing;
	struct cast_entry entries[DIRECTORY_BLOCKS * BLOCK / (1 + 1 + NUMBER_CHARS)];
	size_t count;
	uint64_t last_start;
	uint64_t end_card; /* 0 if the directory does not say */
	struct splice cards;
};

static uint64_t number_at(const uint8_t *chars, size_t count)
{
	return bits_field(chars, count, CHAR_BITS, 0, (unsigned)count * CHAR_BITS);
}

static bool read_block(struct stream *stream, size_t number, struct stream_block *block)
{
	if (!stream_block(stream, number, block) || block->size != BLOCK)
		return false;
	for (size_t i = 0; i < BLOCK; i++)
		if (block->bytes[i] >> CHAR_BITS)
			return false;
	return true;
}

static unsigned bid(struct stream *stream)
{
	struct stream_block block;

	if (!read_block(stream, 0, &block) ||
	    number_at(block.bytes, WORD_CHARS) != DIRECTORY_BLOCKS)
		return BID_NONE;

	const uint8_t *entry = block.bytes + WORD_CHARS;

	return entry[0] > 0 && number_at(entry + 1 + entry[0], NUMBER_CHARS) == 1 ? BID_CONVINCING
										  : BID_NONE;
}

/* The number of a block's first card, or 0 if it is no block of cards. */
static uint64_t first_card(struct stream *stream, size_t number)
{
	struct stream_block block;
	const uint64_t card =
		read_block(stream, number, &block) ? number_at(block.bytes, WORD_CHARS) : 0;

	return card <= LAST_CARD && card % CARDS_IN_BLOCK == 1 ? card : 0;
}

/* False if the block's entries may not all have been read. */
static bool take_entries(struct library *library, size_t number)
{
	struct stream_block block;

	if (!read_block(library->listing->stream, number, &block))
		return false;
	for (size_t at = number ? 0 : WORD_CHARS; at + 1 + NUMBER_CHARS <= BLOCK;) {
		const size_t size = block.bytes[at];
		const size_t card_at = at + 1 + size;

		if (card_at + NUMBER_CHARS > BLOCK)
			return false;

		const uint64_t card = number_at(block.bytes + card_at, NUMBER_CHARS);

		if (card < library->last_start)
			return size == 0 && !block.bad;
		library->end_card = size ? 0 : card;
		if (size == 0)
			break;
		library->entries[library->count++] = (struct cast_entry){ .at = block.at + at,
									  .name_size = size,
									  .first_card = card,
									  .doubtful = block.bad };
		library->last_start = card;
		at = card_at + NUMBER_CHARS;
	}
	return !block.bad;
}

/* Returns the number of the first block of cards. */
static size_t take_directory(struct library *library)
{
	struct listing *listing = library->listing;
	size_t blocks = 1;

	while (blocks < DIRECTORY_BLOCKS && !first_card(listing->stream, blocks))
		blocks++;
	for (size_t number = 0; number < blocks; number++) {
		const bool whole = take_entries(library, number) && blocks == DIRECTORY_BLOCKS;

		if (!whole && library->count > 0 && library->end_card == 0)
			library->entries[library->count - 1].doubtful = true;
	}
	return blocks;
}

/*
 * A block whose number goes back is a stale copy, and a bad one that is written again gives way to
 * the copy. A number that jumps ahead is believed unless its block is bad or the next has a lower.
 */
static void take_cards(struct library *library, size_t number)
{
	struct listing *listing = library->listing;
	struct stream_block block;
	uint64_t next = first_card(listing->stream, number);

	for (; stream_locate(listing->stream, number, &block); number++) {
		const uint64_t expected = library->cards.size / COLUMNS + 1;
		const uint64_t card = next;

		next = first_card(listing->stream, number + 1);
		if (card > 0 && (card < expected || (block.bad && next == card)))
			continue;
		if (card == 0 || (card > expected && (block.bad || (next > 0 && next < card)))) {
			listing_leftover(listing, block.at, block.size);
			continue;
		}
		if (card > expected)
			listing_note(listing, block.at, "cards are missing before this block");
		splice_lose(&library->cards, (card - expected) * COLUMNS);
		for (size_t i = 0; i < CARDS_IN_BLOCK; i++)
			splice_add(&library->cards, block.at + WORD_CHARS + i * CARD_STRIDE,
				   COLUMNS);
	}
}

static void list_member(struct library *library, const struct cast_entry *entry, uint64_t end_card)
{
	struct listing *listing = library->listing;
	const struct code *code = listing_code(listing, "bic");
	const uint64_t offset = (entry->first_card - 1) * COLUMNS;
	const uint64_t size = (end_card - entry->first_card) * COLUMNS;
	const uint8_t *chars = stream_peek(listing->stream, entry->at + 1, entry->name_size);
	struct buffer name = { 0 };

	if (!chars)
		return;
	name_put(&name, code, chars, entry->name_size);
	if (entry->doubtful) {
		listing_note(listing, entry->at,
			     "the directory is damaged, so where this member ends is unknown");
		listing_leftover_of(listing, &library->cards, offset, size);
		splice_lose(&listing->data, 1);
	} else {
		splice_copy(&listing->data, &library->cards, offset, size);
	}
	listing_file(listing, &(struct member_facts){ .path = buffer_text(&name),
						      .date = NO_DATE,
						      .at = entry->at,
						      .form = { .code = code,
								.framing = &fixed_framing,
								.lrecl = COLUMNS } });
	buffer_free(&name);
}

static void list(struct listing *listing)
{
	struct library library = { .listing = listing, .last_start = 1 };

	if (bid(listing->stream) == BID_NONE) {
		listing_refuse(listing, "it does not begin with the directory of a CAST library");
		return;
	}
	take_cards(&library, take_directory(&library));

	const uint64_t past_cards = library.cards.size / COLUMNS + 1;
	const uint64_t end =
		library.end_card ? library.end_card : MAX(past_cards, library.last_start + 1);
	/* Stale cards fill the last block. */
	const uint64_t used = MIN(roundup(end - 1, CARDS_IN_BLOCK) * COLUMNS, library.cards.size);

	for (size_t i = 0; i < library.count; i++)
		list_member(&library, &library.entries[i],
			    i + 1 < library.count ? library.entries[i + 1].first_card : end);
	listing_leftover_of(listing, &library.cards, used, library.cards.size - used);
	splice_free(&library.cards);
}

const struct archive_format cast_archive = { .name = "b5500-cast", .bid = bid, .list = list };
