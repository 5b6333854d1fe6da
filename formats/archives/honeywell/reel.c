#include "formats/archives/honeywell/reel.h"

#include <sys/param.h>

#include "formats/base/words.h"

#define WORD_MASK ((UINT64_C(1) << WORD_BITS) - 1)

/* In `number`, which counts records above tape files. */
#define NEXT_RECORD (UINT64_C(1) << 18)

enum { HEADER_WORDS = 8, TRAILER_WORDS = 8, USUAL_DATA_WORDS = 1024 };
enum { HEADER_CAPACITY = 4, HEADER_CHECKSUM = 6, TRAILER_TOTAL_BITS = 3 };

struct joiner {
	struct listing *listing;
	struct splice *words;
	uint64_t last_number;
	uint64_t last_size;
	bool guessed; /* the last block could not be read, so its size is only the usual one */
	bool counted; /* `total_bits` is known */
	uint64_t total_bits;
};

bool multics_record(struct stream *stream, size_t number, struct stream_block *block,
		    struct multics_header *header)
{
	uint64_t words[MULTICS_FIRST_WORDS];

	if (!stream_block(stream, number, block) || block->size < COUNT(words) * WORD)
		return false;
	for (size_t i = 0; i < COUNT(words); i++)
		words[i] = word_at(block->bytes, i);
	return multics_decode(words, block->size / WORD, header);
}

/* The bits on the tape so far, by the trailer. False unless the checksum vouches for them. */
static bool read_total(struct stream *stream, const struct stream_block *block, uint64_t *total)
{
	const size_t trailer =
		HEADER_WORDS + right_half(word_at(block->bytes, HEADER_CAPACITY)) / WORD_BITS;
	uint64_t sum = 0;
	uint64_t carry = 0;

	if (trailer + TRAILER_WORDS > block->size / WORD)
		return false;
	for (size_t i = 0; i < HEADER_WORDS + TRAILER_WORDS; i++) {
		if (i == HEADER_CHECKSUM)
			continue;
		sum += word_at(block->bytes, i < HEADER_WORDS ? i : trailer + i - HEADER_WORDS) +
		       carry;
		carry = sum >> WORD_BITS;
		sum = (sum << 1 | (sum >> (WORD_BITS - 1) & 1)) & WORD_MASK;
	}
	*total = word_at(block->bytes, trailer + TRAILER_TOTAL_BITS);
	return stream_believes(stream, sum + carry == word_at(block->bytes, HEADER_CHECKSUM));
}

static void append(struct joiner *joiner, uint64_t at, uint64_t size)
{
	splice_add(joiner->words, at, size);
	joiner->total_bits += size / WORD * WORD_BITS;
	joiner->last_size = size;
	joiner->guessed = at == RUN_LOST;
}

/* How many bytes lie between the words so far and a record's own; negative if they overlap. */
static int64_t distance(const struct joiner *joiner, const struct multics_header *header,
			const uint64_t *total)
{
	const bool repeats =
		joiner->guessed ? header->rewritten : header->number == joiner->last_number;

	if (!total || !joiner->counted)
		return repeats ? -(int64_t)joiner->last_size : 0;
	if (header->number == joiner->last_number + NEXT_RECORD && !joiner->guessed)
		return 0;
	return ((int64_t)(*total - header->data_bits) - (int64_t)joiner->total_bits) / WORD_BITS *
	       (int64_t)WORD;
}

static void take_record(struct joiner *joiner, const struct stream_block *block,
			const struct multics_header *header)
{
	struct listing *listing = joiner->listing;
	struct splice *words = joiner->words;
	uint64_t total = 0;
	const bool vouched = read_total(listing->stream, block, &total);
	const int64_t gap = distance(joiner, header, vouched ? &total : NULL);

	if (!vouched)
		listing_note(listing, block->at, "the checksum of a record's header is wrong");
	if (gap > 0) {
		listing_note(listing, block->at, "records are missing before this one");
		splice_lose(words, (uint64_t)gap);
	} else if (gap < 0 && block->bad && !joiner->guessed) {
		return;
	} else if (gap < 0) {
		const uint64_t dropped = MIN((uint64_t)-gap, words->size);

		listing_remark(listing, block->at,
			       "this record was written again, and replaces the first copy");
		splice_cut(words, words->size - dropped);
		joiner->total_bits -= dropped / WORD * WORD_BITS;
	}
	append(joiner, block->at + header->first_data_word * WORD,
	       header->administrative ? 0 : header->data_bits / WORD_BITS * WORD);
	joiner->last_number = header->number;
	joiner->counted |= vouched;
	if (vouched)
		joiner->total_bits = total;
}

size_t multics_join(struct listing *listing, size_t number, struct splice *words)
{
	struct joiner joiner = { .listing = listing, .words = words, .last_number = UINT64_MAX };
	struct multics_header header = { 0 };
	struct stream_block block;

	for (; stream_locate(listing->stream, number, &block); number++) {
		if (!multics_record(listing->stream, number, &block, &header)) {
			listing_note(listing, block.at, "the block is no Multics standard record");
			listing_leftover(listing, block.at, block.size);
			append(&joiner, RUN_LOST, USUAL_DATA_WORDS * WORD);
		} else if (!header.label) {
			take_record(&joiner, &block, &header);
			if (header.end_of_reel && header.administrative)
				return number + 1;
		}
	}
	return number;
}
