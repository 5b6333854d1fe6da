#include "formats/base/words.h"

uint64_t bits_field(const uint8_t *units, size_t count, unsigned unit_bits, size_t first,
		    unsigned width)
{
	const unsigned wanted = (unsigned)(first % unit_bits) + width;
	uint64_t value = 0;
	unsigned held = 0;

	for (size_t at = first / unit_bits; held < wanted; at++, held += unit_bits)
		value = value << unit_bits | (at < count ? units[at] : 0);
	return value >> (held - wanted) & ((UINT64_C(1) << width) - 1);
}

void bits_append(struct buffer *out, unsigned to_bits, const uint8_t *units, unsigned from_bits,
		 size_t first_bit, size_t bits)
{
	const size_t count = (bits + to_bits - 1) / to_bits;
	uint8_t *to = buffer_reserve(out, count);

	if (!to || count == 0)
		return;

	const uint8_t *next = units + first_bit / from_bits;
	uint32_t value = *next++;
	unsigned held = from_bits - (unsigned)(first_bit % from_bits);

	for (size_t i = 0; i < count; i++) {
		const unsigned width = bits < to_bits ? (unsigned)bits : to_bits;

		for (; held < width; held += from_bits)
			value = value << from_bits | *next++;
		held -= width;
		bits -= width;

		const uint32_t unit = (value >> held & ((1U << width) - 1)) << (to_bits - width);

		to[i] = unit > 0377 ? 0377 : (uint8_t)unit;
	}
	out->size += count;
}

void bits_regroup(struct buffer *out, unsigned to_bits, const uint8_t *units, unsigned from_bits,
		  size_t bits)
{
	buffer_clear(out);
	bits_append(out, to_bits, units, from_bits, 0, bits - bits % to_bits);
}

void bits_mirror(uint8_t *to, const uint8_t *units, size_t count, unsigned unit_bits)
{
	static const uint8_t nibble[] = { 0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15 };
	const unsigned mask = (1U << unit_bits) - 1;

	for (size_t i = 0; i < count; i++) {
		const unsigned byte = (unsigned)nibble[units[i] & 15] << 4 | nibble[units[i] >> 4];

		to[i] = (uint8_t)((units[i] & ~mask) | byte >> (8 - unit_bits));
	}
}

size_t words_count(struct shape shape, size_t chars)
{
	return (chars * shape.slot_bits + shape.word_bits - 1) / shape.word_bits;
}

uint64_t words_get(struct shape shape, const uint8_t *chars, size_t count, size_t index)
{
	return bits_field(chars, count, shape.slot_bits, index * shape.word_bits, shape.word_bits);
}

void words_split(struct buffer *out, struct shape shape, const uint64_t *words, size_t count)
{
	const unsigned mask = (1U << shape.char_bits) - 1;
	uint64_t value = 0;
	unsigned held = 0;

	for (size_t i = 0; i < count; i++) {
		value = value << shape.word_bits |
			(words[i] & ((UINT64_C(1) << shape.word_bits) - 1));
		for (held += shape.word_bits; held >= shape.slot_bits; held -= shape.slot_bits)
			buffer_fill(out, (uint8_t)(value >> (held - shape.slot_bits) & mask), 1);
	}
	if (held)
		buffer_fill(out, (uint8_t)(value << (shape.slot_bits - held) & mask), 1);
}

size_t words_print_size(struct shape shape, size_t chars)
{
	return chars ? words_count(shape, chars) * (shape.word_bits / 3U + 1) : 1;
}

void words_print(struct buffer *out, struct shape shape, const uint8_t *chars, size_t count)
{
	const size_t size = words_print_size(shape, count);
	const size_t words = words_count(shape, count);
	const unsigned digits = shape.word_bits / 3U;
	uint8_t *to = buffer_reserve(out, size);

	if (!to)
		return;
	for (size_t i = 0; i < words; i++, to += digits + 1) {
		uint64_t word = words_get(shape, chars, count, i);

		for (unsigned digit = digits; digit > 0; digit--, word >>= 3)
			to[digit - 1] = (uint8_t)('0' + (word & 7));
		to[digits] = ' ';
	}
	out->size += size;
	out->data[out->size - 1] = '\n';
}

size_t packed_count(enum packing packing, unsigned frame_bits, size_t count)
{
	return packing_is_padded(packing, frame_bits) ? count / PACKED_FRAMES
						      : count * frame_bits / WORD_BITS;
}

uint64_t packed_word(enum packing packing, unsigned frame_bits, const uint8_t *frames, size_t count,
		     size_t index)
{
	if (!packing_is_padded(packing, frame_bits))
		return bits_field(frames, count, frame_bits, index * WORD_BITS, WORD_BITS);

	const size_t first = index * PACKED_FRAMES;
	const unsigned width = packing == PACKING_CORE_DUMP ? 8 : 7;
	const unsigned last = first + 4 < count ? frames[first + 4] : 0;
	uint64_t word = 0;

	for (size_t at = first; at < first + 4; at++)
		word = word << width | (at < count ? frames[at] & ((1U << width) - 1) : 0);
	/* Some drives repeat two bits of the fourth frame at the top of the fifth. */
	return packing == PACKING_CORE_DUMP ? word << 4 | (last & 017)
					    : word << 8 | (last & 0177) << 1 | last >> 7;
}

void packed_append(struct buffer *out, enum packing packing, uint64_t word)
{
	const unsigned width = packing == PACKING_CORE_DUMP ? 8 : 7;
	uint8_t frames[PACKED_FRAMES];

	for (unsigned i = 0; i < 4; i++)
		frames[i] = (uint8_t)(word >> (WORD_BITS - width * (i + 1)) & ((1U << width) - 1));
	frames[4] = (uint8_t)(packing == PACKING_CORE_DUMP ? word & 017
							   : (word >> 1 & 0177) | (word & 1) << 7);
	buffer_append(out, frames, sizeof(frames));
}

void packed_to_sixes(struct buffer *out, enum packing packing, const uint8_t *frames, size_t count)
{
	const size_t words = (count + PACKED_FRAMES - 1) / PACKED_FRAMES;
	uint8_t *to = buffer_resize(out, words * 6);

	for (size_t i = 0; to && i < words; i++) {
		const uint64_t word = packed_word(packing, 8, frames, count, i);

		for (unsigned shift = WORD_BITS; shift > 0; shift -= 6)
			*to++ = word >> (shift - 6) & 077;
	}
}
