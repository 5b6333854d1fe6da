/*
 * GCOS standard system format.
 *
 *     block control word    0 serial number 17 | 18 words that follow 35
 *     record control word   0 words that follow 17 | 18 last 19 | 20 mark 23 | media | report
 */
#include "formats/records/word36.h"

enum { HALF_BITS = 18, HALF = 0777777, END_OF_FILE = 017 };
enum { MEDIA_FIRST_ASCII = 5, MEDIA_LAST_ASCII = 7, MEDIA_INFORMATION = 8, LAST_MEDIA = 017 };

static bool next(struct deblocker *deblocker, struct segment *segment)
{
	if (deblocker->at == SIZE_MAX || deblocker->size == 0)
		return false;

	const uint64_t block_control = block_word(deblocker, 0);
	const size_t end = 1 + (block_control & HALF);

	if (block_control >> HALF_BITS == 0 || end < 2 || end > block_words(deblocker))
		return give_up_words(deblocker, segment, 0,
				     "the block control word does not give the block's length");
	for (size_t at = deblocker->at ? deblocker->at : 1; at < end; at = deblocker->at) {
		const uint64_t control = block_word(deblocker, at);
		const size_t words = control >> HALF_BITS;
		const size_t in_last_word = control >> 16 & 3;
		const unsigned media = control >> 6 & 077;
		const bool ascii = media >= MEDIA_FIRST_ASCII && media <= MEDIA_LAST_ASCII;

		if (words == 0 && (control >> 12 & 017) == END_OF_FILE)
			break;
		if (at + 1 + words > end || media > LAST_MEDIA || control == 0)
			return give_up_words(deblocker, segment, at,
					     "a record control word does not fit its block");
		deblocker->at = at + 1 + words;
		if (media == MEDIA_INFORMATION)
			continue;

		const size_t unused = ascii && words && in_last_word ? 9 * (4 - in_last_word) : 0;
		const bool ok = yield_bits(deblocker, segment, at + 1, words * WORD_BITS - unused,
					   SEGMENT_WHOLE);

		segment->code = ascii ? code_named("ascii9") : NULL;
		return ok;
	}
	return false;
}

const struct record_format gcos_format = {
	.name = "gcos",
	.blocked = true,
	.describes_itself = true,
	.own_code = "gbcd",
	.next = next,
};
