/* Telling how words are packed from the bits that a packing leaves unused. */
#include <ctype.h>

#include "formats/records/guess.h"

enum { TOP_BIT = 0x80, LAST = PACKED_FRAMES - 1 };

static bool word_fits(enum packing packing, const uint8_t *word)
{
	if (packing == PACKING_ANSI_ASCII)
		return !((word[0] | word[1] | word[2] | word[3]) & TOP_BIT);
	/* Some drives repeat two bits of the fourth frame. */
	return word[LAST] >> 4 == 0 || word[LAST] >> 4 == (word[3] & 3);
}

static bool block_fits(enum packing packing, const struct sample *sample, size_t index)
{
	const size_t length = sample_length(sample, index);
	bool fits = length % PACKED_FRAMES == 0;

	for (size_t at = 0; fits && at < length; at += PACKED_FRAMES)
		fits = word_fits(packing, sample_block(sample, index) + at);
	return fits;
}

/* What the blocks that fit a packing hold. */
struct usage {
	size_t frames;
	size_t top_bits[PACKED_FRAMES]; /* in each frame of a word */
	uint64_t last_frames[4];	/* a bit for each value that the last frame has */
	size_t line_numbers;		/* five digits with bit 35 set */
};

static void count_word(struct usage *usage, const uint8_t *word)
{
	bool digits = word[LAST] & TOP_BIT;

	for (size_t i = 0; i < PACKED_FRAMES; i++) {
		usage->top_bits[i] += word[i] >> 7;
		digits = digits && isdigit(word[i] & ~TOP_BIT);
	}
	usage->last_frames[word[LAST] / 64] |= UINT64_C(1) << word[LAST] % 64;
	usage->line_numbers += digits;
}

/* Returns whether enough blocks fit. The others may be labels. */
static bool survey(struct usage *usage, enum packing packing, const struct sample *sample)
{
	enum { FITTING_PERCENT = 75 };

	*usage = (struct usage){ 0 };
	for (size_t i = 0; i < sample->count; i++) {
		if (!block_fits(packing, sample, i))
			continue;
		usage->frames += sample_length(sample, i);
		for (size_t at = 0; at < sample_length(sample, i); at += PACKED_FRAMES)
			count_word(usage, sample_block(sample, i) + at);
	}
	return usage->frames * 100 >= sample->chars.size * FITTING_PERCENT;
}

bool packing_fits(enum packing packing, const struct sample *sample)
{
	struct usage usage;

	return survey(&usage, packing, sample);
}

/* Zeros fit any packing, and so may a table; words use every bit that they are given. */
enum packing guess_packing(const struct sample *sample)
{
	enum { FEWEST_USES = 4, VARIED_NIBBLES = 4, VARIED_BYTES = 16, FEWEST_NUMBERED_LINES = 2 };
	struct usage usage;
	bool used = survey(&usage, PACKING_CORE_DUMP, sample);

	for (size_t i = 0; i < LAST; i++)
		used = used && usage.top_bits[i] >= FEWEST_USES;
	if (used && __builtin_popcountll(usage.last_frames[0]) >= VARIED_NIBBLES)
		return PACKING_CORE_DUMP;

	/* Without bit 35 this packing is plain ASCII, and is read as that. */
	if (survey(&usage, PACKING_ANSI_ASCII, sample) &&
	    (usage.line_numbers >= FEWEST_NUMBERED_LINES ||
	     __builtin_popcountll(usage.last_frames[2] | usage.last_frames[3]) >= VARIED_BYTES))
		return PACKING_ANSI_ASCII;
	return PACKING_AUTO;
}
