/*
 * The inner loops that touch every byte of a tape.
 *
 * Each exists in portable C and, on x86-64, in vector code. Sources and destinations must have
 * BUFFER_SLACK bytes to spare past their end, as the data of a struct buffer has.
 */
#ifndef FORMATS_BASE_KERNELS_H
#define FORMATS_BASE_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What a run of seven-track frames was seen to hold. Parity is that of the low seven bits. */
enum { SAW_ODD = 1, SAW_EVEN = 2, SAW_BIT6 = 4, SAW_BIT7 = 8 };

/* In a table for translate(): this character does not become one byte of output. */
enum { NOT_NARROW = 0x80 };

struct kernels {
	/* The index of the first byte with its top bit set, or `count`. */
	size_t (*find_top_bit)(const uint8_t *bytes, size_t count);

	/* Returns SAW_ flags, and stores each frame's six data bits unless `chars` is NULL. */
	unsigned (*check_frames)(uint8_t *chars, const uint8_t *frames, size_t count);

	/* Looks each byte up in the first 64 or all 256 entries. False if any is NOT_NARROW. */
	bool (*translate)(uint8_t *to, const uint8_t *from, size_t count, const uint8_t *table,
			  size_t table_size);

	/*
	 * Cuts the trailing `blank`s from `count` records of `length` bytes and ends each with a
	 * newline. Returns the size of the result, which is stored unless `to` is NULL.
	 */
	size_t (*make_lines)(uint8_t *to, const uint8_t *from, size_t length, size_t count,
			     uint8_t blank);

	/* The index of the first byte that a JSON string must escape, or `count`. */
	size_t (*find_escape)(const uint8_t *text, size_t count);

	/* Stores base64_size(count) digits. */
	void (*base64)(uint8_t *to, const uint8_t *from, size_t count);
};

static inline size_t base64_size(size_t count)
{
	return (count + 2) / 3 * 4;
}

extern const struct kernels portable_kernels;
extern const uint8_t base64_digits[];

/* The vector sets that this processor can run, the fastest first; NULL past the last. */
const struct kernels *vector_kernels(size_t rank);

/* The fastest set for this processor. */
const struct kernels *kernels(void);

#endif
