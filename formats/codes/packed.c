#include "formats/codes/packed.h"

static bool is_padded(struct packed packed)
{
	return packing_is_padded(packed.packing, packed.frame_bits);
}

/* Whether there are spare bits, so that the characters must be taken a word at a time. */
static bool by_words(struct packed packed)
{
	return packed.code_bits == ASCII7_BITS || (is_padded(packed) && packed.code_bits != 8);
}

/* What a word takes on tape, with its spare bits. */
static size_t bits_to_a_word(struct packed packed)
{
	return is_padded(packed) ? PACKED_FRAMES * 8 : WORD_BITS;
}

struct packed packed_for_writing(const struct code *code, unsigned frame_bits, enum packing packing)
{
	if (packing == PACKING_AUTO && code->bits == ASCII7_BITS)
		packing = PACKING_CORE_DUMP;
	return (struct packed){ code->bits, frame_bits, packing };
}

struct group_size packed_group(struct packed packed)
{
	const size_t chars = by_words(packed) ? WORD_BITS / packed.code_bits : 1;
	const size_t bits = by_words(packed) ? bits_to_a_word(packed) : packed.code_bits;
	size_t steps = 1;

	while (steps * bits % packed.frame_bits)
		steps++;
	return (struct group_size){ steps * chars, steps * bits / packed.frame_bits };
}

size_t packed_capacity(struct packed packed, size_t frames)
{
	if (!by_words(packed))
		return frames * packed.frame_bits / packed.code_bits;
	return packed_count(packed.packing, packed.frame_bits, frames) *
	       (WORD_BITS / packed.code_bits);
}

void packed_decode(struct buffer *out, struct packed packed, const uint8_t *frames, size_t bits)
{
	const unsigned width = packed.code_bits;

	if (!by_words(packed)) {
		bits_regroup(out, width, frames, packed.frame_bits, bits);
		return;
	}

	const size_t word_bits = bits_to_a_word(packed);
	const size_t per_word = WORD_BITS / width;
	const size_t in_last_word =
		bits % word_bits /
		(is_padded(packed) && packed.packing == PACKING_ANSI_ASCII ? width * 8 / 7 : width);
	const size_t count = bits / word_bits * per_word + in_last_word;
	const size_t frame_count = (bits + packed.frame_bits - 1) / packed.frame_bits;
	uint8_t *to = buffer_resize(out, count);

	/* The last word may run over into the buffer's slack. */
	for (size_t index = 0; to && index * per_word < count; index++) {
		const uint64_t word =
			packed_word(packed.packing, packed.frame_bits, frames, frame_count, index);

		for (unsigned used = width; used <= WORD_BITS; used += width) {
			const uint64_t unit = word >> (WORD_BITS - used) & ((1U << width) - 1);

			*to++ = unit > 0377 ? 0377 : (uint8_t)unit;
		}
	}
}

void packed_encode(struct buffer *out, struct packed packed, const uint8_t *chars, size_t count)
{
	const unsigned width = packed.code_bits;
	struct buffer words = { 0 };

	if (!by_words(packed)) {
		bits_append(out, packed.frame_bits, chars, width, 0, count * width);
		return;
	}
	for (size_t at = 0; at < count;) {
		uint64_t word = 0;

		for (unsigned used = width; used <= WORD_BITS && at < count; used += width)
			word |= (uint64_t)chars[at++] << (WORD_BITS - used);
		if (is_padded(packed))
			packed_append(out, packed.packing, word);
		else
			words_split(&words, SHAPE_SIX_BIT, &word, 1);
	}
	out->failed |= words.failed;
	bits_append(out, packed.frame_bits, words.data, 6, 0, words.size * 6);
	buffer_free(&words);
}
