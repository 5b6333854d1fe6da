/* Runs of characters, and the machine words that they make. Most significant bit first. */
#ifndef FORMATS_BASE_WORDS_H
#define FORMATS_BASE_WORDS_H

#include "formats/base/buffer.h"

/* How characters lie in words: each is `char_bits` wide and takes `slot_bits` of the word. */
struct shape {
	uint8_t char_bits;
	uint8_t slot_bits;
	uint8_t word_bits;
};

#define SHAPE_SIX_BIT ((struct shape){ .char_bits = 6, .slot_bits = 6, .word_bits = 36 })

/* `width` bits of a run of `unit_bits`-bit units, from bit `first`; zeros lie past the end. */
uint64_t bits_field(const uint8_t *units, size_t count, unsigned unit_bits, size_t first,
		    unsigned width);

/*
 * Regroups the first `bits` bits of a run into units of another width, and replaces the content
 * of `out` with them. Leftover bits are dropped. A nine-bit unit above 0377 becomes 0377.
 */
void bits_regroup(struct buffer *out, unsigned to_bits, const uint8_t *units, unsigned from_bits,
		  size_t bits);

/* Appends a run regrouped into other units, the last one filled with zeros. */
void bits_append(struct buffer *out, unsigned to_bits, const uint8_t *units, unsigned from_bits,
		 size_t first_bit, size_t bits);

/* Reverses the order of the bits in each unit. */
void bits_mirror(uint8_t *to, const uint8_t *units, size_t count, unsigned unit_bits);

/* Counts a short last word too. */
size_t words_count(struct shape shape, size_t chars);
uint64_t words_get(struct shape shape, const uint8_t *chars, size_t count, size_t index);

/* Appends the characters of some words. Bits that no character holds are lost. */
void words_split(struct buffer *out, struct shape shape, const uint64_t *words, size_t count);

/* A run as one line of octal words, and the size of that line. */
void words_print(struct buffer *out, struct shape shape, const uint8_t *chars, size_t count);
size_t words_print_size(struct shape shape, size_t chars);

/*
 * How 36-bit words lie in nine-track frames. Bit 0 is the top of the word.
 *
 *     binary       end to end: two words in nine frames
 *     core-dump    bits 0-7, 8-15, 16-23, 24-31, then 32-35 at the bottom of a fifth frame
 *     ansi-ascii   seven bits at the bottom of each of five frames, and bit 35 atop the fifth
 *
 * Six-bit frames are always six to a word, and PACKING_AUTO is read as binary.
 */
enum packing { PACKING_AUTO, PACKING_BINARY, PACKING_CORE_DUMP, PACKING_ANSI_ASCII };

enum { WORD_BITS = 36, PACKED_FRAMES = 5 };

/* Whether a word takes PACKED_FRAMES frames, which have bits to spare. */
static inline bool packing_is_padded(enum packing packing, unsigned frame_bits)
{
	return frame_bits == 8 && packing >= PACKING_CORE_DUMP;
}

/* The whole words in `count` frames. */
size_t packed_count(enum packing packing, unsigned frame_bits, size_t count);

/* Word number `index` of `count` frames; zeros lie past the end. */
uint64_t packed_word(enum packing packing, unsigned frame_bits, const uint8_t *frames, size_t count,
		     size_t index);

/* Appends one word as five eight-bit frames, for core-dump or ansi-ascii. */
void packed_append(struct buffer *out, enum packing packing, uint64_t word);

/*
 * Replaces the content of `out` with the words of core-dump or ansi-ascii frames, as six-bit
 * units, six to a word. A short last word is filled with zeros.
 */
void packed_to_sixes(struct buffer *out, enum packing packing, const uint8_t *frames, size_t count);

#endif
