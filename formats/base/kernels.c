#include "formats/base/kernels.h"

#include <string.h>

static size_t find_top_bit(const uint8_t *bytes, size_t count)
{
	size_t at = 0;

	while (at < count && bytes[at] < 0x80)
		at++;
	return at;
}

static unsigned check_frames(uint8_t *chars, const uint8_t *frames, size_t count)
{
	unsigned saw = 0;

	for (size_t i = 0; i < count; i++) {
		saw |= __builtin_parity(frames[i] & 0x7FU) ? SAW_ODD : SAW_EVEN;
		saw |= (frames[i] & 0x40 ? SAW_BIT6 : 0U) | (frames[i] & 0x80 ? SAW_BIT7 : 0U);
		if (chars)
			chars[i] = frames[i] & 077;
	}
	return saw;
}

static bool translate(uint8_t *to, const uint8_t *from, size_t count, const uint8_t *table,
		      size_t table_size)
{
	unsigned all = 0;

	for (size_t i = 0; i < count; i++) {
		to[i] = table[from[i] & (table_size - 1)];
		all |= to[i];
	}
	return !(all & NOT_NARROW);
}

static size_t make_lines(uint8_t *to, const uint8_t *from, size_t length, size_t count,
			 uint8_t blank)
{
	size_t size = 0;

	for (; count > 0; count--, from += length) {
		size_t kept = length;

		while (kept > 0 && from[kept - 1] == blank)
			kept--;
		if (to) {
			memcpy(to + size, from, kept);
			to[size + kept] = '\n';
		}
		size += kept + 1;
	}
	return size;
}

const struct kernels portable_kernels = { find_top_bit, check_frames, translate, make_lines };

const struct kernels *kernels(void)
{
	const struct kernels *vector = vector_kernels(0);

	return vector ? vector : &portable_kernels;
}
