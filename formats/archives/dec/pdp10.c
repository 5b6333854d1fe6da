#include "formats/archives/dec/pdp10.h"

#include <string.h>
#include <sys/param.h>

enum { MOST_RECORDS_IN_A_BLOCK = 16 };

void put_asciz(struct buffer *out, const uint64_t *words, size_t count)
{
	for (size_t i = 0; i < count * CHARS_IN_A_WORD; i++) {
		const size_t shift = WORD_BITS - CHAR_BITS * (i % CHARS_IN_A_WORD + 1);
		const uint8_t character = words[i / CHARS_IN_A_WORD] >> shift & 0177;

		if (character == 0)
			return;
		buffer_fill(out, character, 1);
	}
}

time_t pdp10_date(uint64_t word)
{
	/* Without rounding, whole minutes would come out a second short. */
	const time_t seconds = ((time_t)right_half(word) * SECONDS_IN_A_DAY + (1 << 17)) >> 18;

	return word ? ((time_t)left_half(word) - DAYS_BEFORE_UNIX) * SECONDS_IN_A_DAY + seconds
		    : NO_DATE;
}

uint64_t pdp10_words(uint64_t length, unsigned byte_size)
{
	return howmany(length, byte_size && byte_size < WORD_BITS ? WORD_BITS / byte_size : 1);
}

struct member_form pdp10_form(uint64_t length, unsigned byte_size)
{
	const uint64_t last = byte_size == CHAR_BITS ? length % CHARS_IN_A_WORD : 0;

	return (struct member_form){
		.code = code_named("ascii"),
		.unit = UNIT_PDP10,
		.spare_bits = (uint8_t)(last ? WORD_BITS - last * CHAR_BITS : 0),
	};
}

bool pdp10_read(struct stream *stream, uint64_t at, size_t count, uint64_t *words)
{
	const uint8_t *bytes = at + count * WORD <= stream_block_end(stream, at)
				       ? stream_peek(stream, at, count * WORD)
				       : NULL;

	for (size_t i = 0; bytes && i < count; i++)
		words[i] = word_at(bytes, i);
	return bytes;
}

static bool read_at(const struct pdp10_walk *walk, uint64_t at, struct pdp10_record *record)
{
	struct stream *stream = walk->listing->stream;

	if (!pdp10_read(stream, at, walk->record_words, record->words))
		return false;
	record->at = at;
	record->sound = !stream_is_bad(stream, at, 1) &&
			stream_believes(stream, !walk->checksum_holds ||
							walk->checksum_holds(record->words));
	return true;
}

/* Whether the next sound record after this bad one is the one that is due. */
static bool is_rewritten(const struct pdp10_walk *walk, const struct pdp10_record *record)
{
	const size_t size = walk->record_words * WORD;
	struct pdp10_record later;

	for (size_t i = 1; i <= MOST_RECORDS_IN_A_BLOCK; i++) {
		if (!read_at(walk, record->at + i * size, &later))
			return false;
		if (!later.sound)
			continue;

		const uint64_t sequence = later.words[walk->sequence_word];

		/* At the start nothing is due, but a block written again goes back to its first. */
		return walk->started ? sequence == walk->sequence + 1
				     : record->words[walk->sequence_word] - sequence <
					       MOST_RECORDS_IN_A_BLOCK;
	}
	return false;
}

static void pass_over(struct pdp10_walk *walk, uint64_t at, uint64_t end)
{
	listing_leftover(walk->listing, at, end - at);
	walk->passed_over++;
	walk->at = end;
}

/* When a block of several records is written again, their numbers go back to its first. */
static bool is_repeated(const struct pdp10_walk *walk, const struct pdp10_record *record)
{
	const uint64_t back = walk->sequence - record->words[walk->sequence_word];
	const size_t page = walk->record_words - PAGE_WORDS;
	struct pdp10_record earlier;

	if (!walk->started || back >= MOST_RECORDS_IN_A_BLOCK || walk->sequence == 0)
		return false;
	if (back == 0)
		return true;
	return read_at(walk, walk->given_at - back * walk->record_words * WORD, &earlier) &&
	       earlier.words[walk->sequence_word] == record->words[walk->sequence_word] &&
	       memcmp(earlier.words + page, record->words + page, PAGE_WORDS * sizeof(uint64_t)) ==
		       0;
}

/* Whether a record is to be given. */
static bool admit(struct pdp10_walk *walk, const struct pdp10_record *record)
{
	const uint64_t sequence = record->words[walk->sequence_word];
	struct listing *listing = walk->listing;

	if (record->sound)
		return !is_repeated(walk, record);
	if (is_rewritten(walk, record)) {
		listing_remark(listing, record->at,
			       "a bad record was written again; the copy is used");
		return false;
	}
	listing_condemn(listing, record->at, walk->at - record->at,
			stream_is_bad(listing->stream, record->at, 1)
				? NULL
				: "a record fails its checksum");
	if (walk->started && sequence != walk->sequence + walk->passed_over + 1) {
		pass_over(walk, record->at, walk->at);
		return false;
	}
	return true;
}

bool pdp10_next(struct pdp10_walk *walk, struct pdp10_record *record)
{
	struct stream *stream = walk->listing->stream;

	while (walk->at < stream_size(stream)) {
		if (!read_at(walk, walk->at, record)) {
			listing_note(walk->listing, walk->at, "the block is no whole record");
			pass_over(walk, walk->at, stream_block_end(stream, walk->at));
			continue;
		}
		walk->at += walk->record_words * WORD;
		if (!admit(walk, record))
			continue;

		const uint64_t sequence = record->words[walk->sequence_word];

		record->missing = walk->started && sequence > walk->sequence
					  ? sequence - walk->sequence - 1
					  : walk->passed_over;
		walk->sequence = sequence;
		walk->given_at = record->at;
		walk->started = true;
		walk->passed_over = 0;
		return true;
	}
	return false;
}
