#include "formats/base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

uint8_t *buffer_reserve(struct buffer *buffer, size_t more)
{
	if (buffer->failed)
		return NULL;
	if (buffer->data && more <= buffer->capacity - buffer->size)
		return buffer->data + buffer->size;

	const size_t needed = buffer->size + more;
	const size_t capacity = needed > 2 * buffer->capacity ? needed : 2 * buffer->capacity;
	uint8_t *data = more > SIZE_MAX / 4 ? NULL : realloc(buffer->data, capacity + BUFFER_SLACK);

	if (!data) {
		buffer->failed = true;
		return NULL;
	}
	buffer->data = data;
	buffer->capacity = capacity;
	return data + buffer->size;
}

uint8_t *buffer_resize(struct buffer *buffer, size_t size)
{
	buffer_clear(buffer);

	uint8_t *data = buffer_reserve(buffer, size);

	if (data)
		buffer->size = size;
	return data;
}

void buffer_append(struct buffer *buffer, const void *bytes, size_t count)
{
	uint8_t *end = buffer_reserve(buffer, count);

	if (end && count) {
		memcpy(end, bytes, count);
		buffer->size += count;
	}
}

void buffer_fill(struct buffer *buffer, uint8_t byte, size_t count)
{
	uint8_t *end = buffer_reserve(buffer, count);

	if (end) {
		memset(end, byte, count);
		buffer->size += count;
	}
}

void buffer_puts(struct buffer *buffer, const char *text)
{
	buffer_append(buffer, text, strlen(text));
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
	va_list arguments;
	char *text = NULL;

	va_start(arguments, format);
	const int length = vasprintf(&text, format, arguments);
	va_end(arguments);

	if (length < 0) {
		buffer->failed = true;
		return;
	}
	buffer_append(buffer, text, (size_t)length);
	free(text);
}

void buffer_consume(struct buffer *buffer, size_t count)
{
	if (count == 0)
		return;
	buffer->size -= count;
	memmove(buffer->data, buffer->data + count, buffer->size);
}

const char *buffer_text(struct buffer *buffer)
{
	uint8_t *end = buffer_reserve(buffer, 0);

	if (!end)
		return "";
	*end = '\0';
	return (const char *)buffer->data;
}

void buffer_clear(struct buffer *buffer)
{
	buffer->size = 0;
	buffer->failed = false;
}

void buffer_free(struct buffer *buffer)
{
	free(buffer->data);
	*buffer = (struct buffer){ 0 };
}

void *array_grow(void *items, size_t *capacity, size_t count, size_t item_size)
{
	if (count < *capacity)
		return items;

	const size_t wanted = 2 * count + 8;
	void *grown = reallocarray(items, wanted, item_size);

	if (grown)
		*capacity = wanted;
	return grown;
}
