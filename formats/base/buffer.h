/*
 * A growing run of bytes. Zero-initialise it, and release it with buffer_free().
 *
 * Running out of memory sets `failed` and makes later calls do nothing, so a caller that builds
 * a text checks once, at the end. At least BUFFER_SLACK bytes past the end may always be read
 * and written, which lets vector code work in whole vectors.
 */
#ifndef FORMATS_BASE_BUFFER_H
#define FORMATS_BASE_BUFFER_H

#include <stddef.h>
#include <stdint.h>

#include "formats/base/error.h"

enum { BUFFER_SLACK = 128 };

struct buffer {
	uint8_t *data;
	size_t size;
	size_t capacity;
	bool failed;
};

/* Makes room for `more` bytes and returns where they go, or NULL. The caller adds to `size`. */
uint8_t *buffer_reserve(struct buffer *buffer, size_t more);

/* Empties the buffer, sizes it to `size` bytes of unspecified content and returns them. */
uint8_t *buffer_resize(struct buffer *buffer, size_t size);

void buffer_append(struct buffer *buffer, const void *bytes, size_t count);
void buffer_fill(struct buffer *buffer, uint8_t byte, size_t count);
void buffer_puts(struct buffer *buffer, const char *text);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

/* Removes the first `count` bytes. */
void buffer_consume(struct buffer *buffer, size_t count);

/* The content as a C string, valid until the next change. */
const char *buffer_text(struct buffer *buffer);

void buffer_clear(struct buffer *buffer);
void buffer_free(struct buffer *buffer);

/* Returns `items` with room for item number `count`, or NULL with `items` left as it was. */
void *array_grow(void *items, size_t *capacity, size_t count, size_t item_size);

#endif
