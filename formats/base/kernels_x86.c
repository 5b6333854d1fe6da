#include "formats/base/kernels.h"

#ifdef __x86_64__

#include <immintrin.h>
#include <string.h>

#define AVX2 __attribute__((target("avx2,lzcnt")))

enum { LANES = 32, CARD_VECTORS = 3 };

AVX2 static inline __m256i load(const uint8_t *from)
{
	return _mm256_loadu_si256((const __m256i *)from);
}

AVX2 static inline void store(uint8_t *to, __m256i value)
{
	_mm256_storeu_si256((__m256i *)to, value);
}

AVX2 static inline uint32_t top_bits(__m256i value)
{
	return (uint32_t)_mm256_movemask_epi8(value);
}

/* A mask of the lanes that hold data when `left` bytes remain. */
static inline uint32_t live(size_t left)
{
	return left >= LANES ? UINT32_MAX : (UINT32_C(1) << left) - 1;
}

AVX2 static size_t find_top_bit(const uint8_t *bytes, size_t count)
{
	for (size_t at = 0; at < count; at += LANES) {
		const uint32_t found = top_bits(load(bytes + at)) & live(count - at);

		if (found)
			return at + (size_t)__builtin_ctz(found);
	}
	return count;
}

AVX2 static unsigned check_frames(uint8_t *chars, const uint8_t *frames, size_t count)
{
	const __m256i nibble_parity = _mm256_broadcastsi128_si256(
		_mm_setr_epi8(0, -1, -1, 0, -1, 0, 0, -1, -1, 0, 0, -1, 0, -1, -1, 0));
	const uint32_t lanes = live(count);
	__m256i any_odd = _mm256_setzero_si256();
	__m256i all_odd = _mm256_set1_epi8(-1);
	__m256i any_bits = _mm256_setzero_si256();

	for (size_t next = 0; next < count; next += LANES) {
		/* The last vector overlaps the one before, so that all its lanes count. */
		const size_t at = next > 0 && count - next < LANES ? count - LANES : next;
		const __m256i frame = load(frames + at);
		const __m256i low = _mm256_and_si256(frame, _mm256_set1_epi8(0x0F));
		const __m256i high =
			_mm256_and_si256(_mm256_srli_epi16(frame, 4), _mm256_set1_epi8(0x07));
		const __m256i odd = _mm256_shuffle_epi8(nibble_parity, _mm256_xor_si256(low, high));

		any_odd = _mm256_or_si256(any_odd, odd);
		all_odd = _mm256_and_si256(all_odd, odd);
		any_bits = _mm256_or_si256(any_bits, frame);
		if (chars)
			store(chars + at, _mm256_and_si256(frame, _mm256_set1_epi8(077)));
	}
	return (top_bits(any_odd) & lanes ? SAW_ODD : 0U) |
	       (~top_bits(all_odd) & lanes ? SAW_EVEN : 0U) |
	       (top_bits(_mm256_add_epi8(any_bits, any_bits)) & lanes ? SAW_BIT6 : 0U) |
	       (top_bits(any_bits) & lanes ? SAW_BIT7 : 0U);
}

/* Looks up the low six bits of each lane: four 16-byte rows, chosen by bits 4 and 5. */
AVX2 static inline __m256i look_up_64(const uint8_t *table, __m256i index)
{
	const __m128i *rows = (const __m128i *)table;
	const __m256i column = _mm256_and_si256(index, _mm256_set1_epi8(0x0F));
	const __m256i bit4 = _mm256_slli_epi16(index, 3);
	__m256i found[4];

#pragma GCC unroll 4
	for (size_t row = 0; row < 4; row++)
		found[row] = _mm256_shuffle_epi8(
			_mm256_broadcastsi128_si256(_mm_loadu_si128(rows + row)), column);
	return _mm256_blendv_epi8(_mm256_blendv_epi8(found[0], found[1], bit4),
				  _mm256_blendv_epi8(found[2], found[3], bit4),
				  _mm256_slli_epi16(index, 2));
}

AVX2 static inline __m256i look_up_128(const uint8_t *table, __m256i index)
{
	return _mm256_blendv_epi8(look_up_64(table, index), look_up_64(table + 64, index),
				  _mm256_add_epi8(index, index));
}

AVX2 static bool translate(uint8_t *to, const uint8_t *from, size_t count, const uint8_t *table,
			   size_t table_size)
{
	uint8_t rows[256]; /* a private copy, which the stores below cannot alias */
	uint32_t wide = 0;

	memcpy(rows, table, sizeof(rows));
	for (size_t at = 0; at < count; at += LANES) {
		const __m256i index = load(from + at);
		const __m256i result =
			table_size == 64
				? look_up_64(rows, index)
				: _mm256_blendv_epi8(look_up_128(rows, index),
						     look_up_128(rows + 128, index), index);

		store(to + at, result);
		wide |= top_bits(result) & live(count - at);
	}
	return !wide;
}

AVX2 static inline uint32_t not_blank(__m256i text, __m256i blanks)
{
	return ~top_bits(_mm256_cmpeq_epi8(text, blanks));
}

/* Records of up to three vectors, without a branch that depends on the text. */
AVX2 static size_t make_card_lines(uint8_t *to, const uint8_t *from, size_t length, size_t count,
				   __m256i blanks)
{
	const uint64_t head_lanes = length >= 64 ? UINT64_MAX : (UINT64_C(1) << length) - 1;
	const uint32_t tail_lanes = length > 64 ? live(length - 64) : 0;
	size_t size = 0;

	for (; count > 0; count--, from += length) {
		const __m256i text[CARD_VECTORS] = { load(from), load(from + 32), load(from + 64) };
		const uint64_t head =
			(not_blank(text[0], blanks) | (uint64_t)not_blank(text[1], blanks) << 32) &
			head_lanes;
		const uint32_t tail = not_blank(text[2], blanks) & tail_lanes;
		const size_t kept =
			96 - _lzcnt_u32(tail) - (_lzcnt_u64(head) & (0 - (uint64_t)!tail));

		if (to) {
			store(to + size, text[0]);
			store(to + size + 32, text[1]);
			store(to + size + 64, text[2]);
			to[size + kept] = '\n';
		}
		size += kept + 1;
	}
	return size;
}

AVX2 static size_t make_lines(uint8_t *to, const uint8_t *from, size_t length, size_t count,
			      uint8_t blank)
{
	const __m256i blanks = _mm256_set1_epi8((char)blank);
	size_t size = 0;

	if (length <= (size_t)CARD_VECTORS * LANES)
		return make_card_lines(to, from, length, count, blanks);
	for (; count > 0; count--, from += length) {
		size_t at = (length - 1) / LANES * LANES;
		uint32_t text = not_blank(load(from + at), blanks) & live(length - at);

		while (!text && at > 0) {
			at -= LANES;
			text = not_blank(load(from + at), blanks);
		}

		const size_t kept = at + LANES - _lzcnt_u32(text);

		if (to) {
			memcpy(to + size, from, kept);
			to[size + kept] = '\n';
		}
		size += kept + 1;
	}
	return size;
}

AVX2 static size_t find_escape(const uint8_t *text, size_t count)
{
	for (size_t at = 0; at < count; at += LANES) {
		const __m256i bytes = load(text + at);
		const __m256i control =
			_mm256_cmpeq_epi8(_mm256_min_epu8(bytes, _mm256_set1_epi8(' ' - 1)), bytes);
		const __m256i sign =
			_mm256_or_si256(_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8('"')),
					_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8('\\')));
		const uint32_t found = top_bits(_mm256_or_si256(control, sign)) & live(count - at);

		if (found)
			return at + (size_t)__builtin_ctz(found);
	}
	return count;
}

/*
 * Spreads 24 bytes over 32 lanes of six bits. Each three bytes a, b, c are laid out as b a c b,
 * which puts two digits in each 16-bit word; multiplying shifts the two words by different amounts.
 */
AVX2 static inline __m256i sextets(const uint8_t *from)
{
	const __m256i groups = _mm256_shuffle_epi8(
		_mm256_loadu2_m128i((const __m128i *)(from + 12), (const __m128i *)from),
		_mm256_broadcastsi128_si256(
			_mm_setr_epi8(1, 0, 2, 1, 4, 3, 5, 4, 7, 6, 8, 7, 10, 9, 11, 10)));
	const __m256i first_and_third = _mm256_and_si256(groups, _mm256_set1_epi32(0x0FC0FC00));
	const __m256i second_and_fourth = _mm256_and_si256(groups, _mm256_set1_epi32(0x003F03F0));

	return _mm256_or_si256(
		_mm256_mulhi_epu16(first_and_third, _mm256_set1_epi32(0x04000040)),
		_mm256_mullo_epi16(second_and_fourth, _mm256_set1_epi32(0x01000010)));
}

AVX2 static void base64(uint8_t *to, const uint8_t *from, size_t count)
{
	const size_t groups = count / 3;

	for (size_t group = 0; group < groups; group += LANES / 4)
		store(to + 4 * group, look_up_64(base64_digits, sextets(from + 3 * group)));
	portable_kernels.base64(to + 4 * groups, from + 3 * groups, count % 3);
}

/* With VBMI, two instructions look up 64 bytes in a table of 256. */
__attribute__((target("avx512bw,avx512vbmi"))) static bool
translate_vbmi(uint8_t *to, const uint8_t *from, size_t count, const uint8_t *table,
	       size_t table_size)
{
	enum { WIDE_LANES = 64 };
	const __m512i rows[] = { _mm512_loadu_si512(table), _mm512_loadu_si512(table + 64),
				 _mm512_loadu_si512(table + 128), _mm512_loadu_si512(table + 192) };
	const __m512i used = _mm512_set1_epi8((char)(table_size - 1));
	uint64_t wide = 0;

	for (size_t at = 0; at < count; at += WIDE_LANES) {
		const __m512i index = _mm512_and_si512(_mm512_loadu_si512(from + at), used);
		const __m512i result =
			_mm512_mask_blend_epi8(_mm512_movepi8_mask(index),
					       _mm512_permutex2var_epi8(rows[0], index, rows[1]),
					       _mm512_permutex2var_epi8(rows[2], index, rows[3]));

		_mm512_storeu_si512(to + at, result);
		wide |= _mm512_movepi8_mask(result) &
			(count - at >= WIDE_LANES ? UINT64_MAX : (UINT64_C(1) << (count - at)) - 1);
	}
	return !wide;
}

const struct kernels *vector_kernels(size_t rank)
{
	static const struct kernels sets[] = {
		{ find_top_bit, check_frames, translate_vbmi, make_lines, find_escape, base64 },
		{ find_top_bit, check_frames, translate, make_lines, find_escape, base64 },
	};

	rank += !__builtin_cpu_supports("avx512vbmi");
	return rank < sizeof(sets) / sizeof(sets[0]) && __builtin_cpu_supports("avx2") ? &sets[rank]
										       : NULL;
}

#else

const struct kernels *vector_kernels(size_t rank)
{
	(void)rank;
	return NULL;
}

#endif
