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

static size_t find_escape(const uint8_t *text, size_t count)
{
	size_t at = 0;

	while (at < count && text[at] >= ' ' && text[at] != '"' && text[at] != '\\')
		at++;
	return at;
}

const uint8_t base64_digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

static void base64(uint8_t *to, const uint8_t *from, size_t count)
{
	for (size_t at = 0; at < count; at += 3, to += 4) {
		const size_t left = count - at;
		const uint32_t group = (uint32_t)from[at] << 16 |
				       (left > 1 ? (uint32_t)from[at + 1] << 8 : 0) |
				       (left > 2 ? from[at + 2] : 0);

		to[0] = base64_digits[group >> 18];
		to[1] = base64_digits[group >> 12 & 077];
		to[2] = left > 1 ? base64_digits[group >> 6 & 077] : '=';
		to[3] = left > 2 ? base64_digits[group & 077] : '=';
	}
}

const struct kernels portable_kernels = {
	.find_top_bit = find_top_bit,
	.check_frames = check_frames,
	.translate = translate,
	.make_lines = make_lines,
	.find_escape = find_escape,
	.base64 = base64,
};

const struct kernels *kernels(void)
{
	const struct kernels *vector = vector_kernels(0);

	return vector ? vector : &portable_kernels;
}
