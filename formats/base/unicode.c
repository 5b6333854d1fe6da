#include "formats/base/unicode.h"

#include <inttypes.h>
#include <string.h>

size_t utf8_encode(uint8_t *out, uint32_t point)
{
	static const uint8_t lead[] = { 0, 0x00, 0xC0, 0xE0, 0xF0 };
	const size_t size = 1U + (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);

	for (size_t i = size - 1; i > 0; i--, point >>= 6)
		out[i] = (uint8_t)(0x80 | (point & 0x3F));
	out[0] = (uint8_t)(lead[size] | point);
	return size;
}

size_t utf8_decode(const uint8_t *text, size_t size, uint32_t *point)
{
	static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };

	*point = text[0];
	if (text[0] < 0x80)
		return 1;

	const size_t length = 2U + (text[0] >= 0xE0) + (text[0] >= 0xF0);
	uint32_t value = text[0] & (0x7FU >> length);

	if (text[0] < 0xC0 || text[0] > 0xF4 || length > size)
		return 0;
	for (size_t i = 1; i < length; i++) {
		if ((text[i] & 0xC0) != 0x80)
			return 0;
		value = value << 6 | (text[i] & 0x3FU);
	}
	if (value < least[length] || value > 0x10FFFF || (value >= 0xD800 && value < 0xE000))
		return 0;
	*point = value;
	return length;
}

bool unicode_is_control(uint32_t point)
{
	return point < 0x20 || (point >= 0x7F && point < 0xA0);
}

uint32_t unicode_visible(uint32_t point)
{
	enum { DELETE = 0x7F, DELETE_SYMBOL = 0x2421, NEWLINE_SYMBOL = 0x2424 };

	if (point < 0x20)
		return CONTROL_PICTURES + point;
	if (point == DELETE)
		return DELETE_SYMBOL;
	if (point == NEXT_LINE)
		return NEWLINE_SYMBOL;
	return unicode_is_control(point) ? NO_CHARACTER : point;
}

void buffer_put_point(struct buffer *buffer, uint32_t point)
{
	uint8_t bytes[4];

	buffer_append(buffer, bytes, utf8_encode(bytes, point));
}

static void put_visible(struct buffer *buffer, const char *text, const char *apostrophe)
{
	for (size_t left = strlen(text); left > 0;) {
		uint32_t point = 0;
		const size_t size = utf8_decode((const uint8_t *)text, left, &point);

		if (point == '\'')
			buffer_puts(buffer, apostrophe);
		else
			buffer_put_point(buffer, size ? unicode_visible(point) : NO_CHARACTER);
		text += size ? size : 1;
		left -= size ? size : 1;
	}
}

void buffer_put_visible(struct buffer *buffer, const char *text)
{
	put_visible(buffer, text, "'");
}

void buffer_put_pair(struct buffer *buffer, const char *key, const char *value)
{
	static const char harmless[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
				       "0123456789_-+./,:@%";
	/* Double quotes let an apostrophe be read, where nothing else would need a backslash. */
	const bool doubled = strchr(value, '\'') && !strpbrk(value, "\"$`\\!");
	const char *quote = doubled ? "\"" : value[strspn(value, harmless)] ? "'" : "";

	buffer_printf(buffer, "%s=%s", key, quote);
	put_visible(buffer, value, doubled ? "'" : "'\\''");
	buffer_printf(buffer, "%s\n", quote);
}

void buffer_put_count(struct buffer *buffer, const char *key, uint64_t value)
{
	buffer_printf(buffer, "%s=%" PRIu64 "\n", key, value);
}

void buffer_put_flag(struct buffer *buffer, const char *key, bool value)
{
	buffer_put_pair(buffer, key, value ? "yes" : "no");
}
