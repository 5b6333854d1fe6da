#include "formats/codes/text.h"

#include <errno.h>
#include <string.h>

#include "formats/base/unicode.h"
#include "formats/codes/accents.h"

enum { TAB_WIDTH = 8 };

void text_decode(struct buffer *out, const struct code *code, const uint8_t *chars, size_t count,
		 bool layout)
{
	uint8_t *const start = buffer_reserve(out, 4 * count);
	uint8_t *to = start;

	for (size_t at = 0; start && at < count;) {
		const uint8_t character = chars[at];
		uint32_t point = 0;
		size_t size = 0;

		if (code->passes_utf8 && character >= 0xC2 &&
		    (size = utf8_decode(chars + at, count - at, &point)) > 0) {
			to += utf8_encode(to, unicode_visible(point));
			at += size;
			continue;
		}
		point = code->points[character];
		if (layout && ((point >= '\t' && point <= '\r') || point == NEXT_LINE)) {
			*to++ = point == NEXT_LINE ? '\n' : (uint8_t)point;
		} else {
			memcpy(to, code->glyphs[character], 4);
			to += code->glyph_sizes[character];
		}
		at++;
	}
	if (start)
		out->size += (size_t)(to - start);
}

size_t text_drop_filler(uint8_t *chars, size_t count)
{
	size_t kept = 0;

	for (size_t at = 0; at < count; at++) {
		if (chars[at] == '\n' && kept > 0 && chars[kept - 1] == '\r')
			kept--;
		if (chars[at] != 0)
			chars[kept++] = chars[at];
	}
	return kept;
}

size_t text_trimmed(const struct code *code, const uint8_t *chars, size_t count)
{
	while (count > 0 && code->points[chars[count - 1]] == ' ')
		count--;
	return count;
}

static bool lacks(const struct code *code, uint32_t point, size_t column, struct error *error)
{
	char shown[5] = "";

	utf8_encode((uint8_t *)shown, unicode_visible(point));
	return FAIL(error, EINVAL, "column %zu: code %s has no '%s' (U+%04X)", column + 1,
		    code->name, shown, point);
}

/* A few codes have the marks themselves, and not every letter that they make. */
static size_t take_character(const struct code *code, const uint8_t *text, size_t size,
			     uint32_t *point)
{
	const size_t length = accents_decode(text, size, point);

	return *point < 0x80 || code_encode(code, *point) >= 0 ? length
							       : utf8_decode(text, size, point);
}

bool text_encode(struct buffer *out, const struct code *code, const char *text, size_t size,
		 bool keep_tabs, struct error *error)
{
	uint8_t *const start = buffer_reserve(out, size * TAB_WIDTH);
	size_t column = 0;

	if (!start)
		return FAIL_MEMORY(error);
	for (size_t at = 0, length = 0; at < size; at += length) {
		uint32_t point = 0;

		length = take_character(code, (const uint8_t *)text + at, size - at, &point);
		if (length == 0)
			return FAIL(
				error, EINVAL,
				"column %zu: byte 0x%02X is not UTF-8; convert the text with iconv",
				column + 1, point);

		const bool expand = point == '\t' && !(keep_tabs && code->from_ascii['\t'] >= 0);
		const int character = expand ? code->blank : code_encode(code, point);

		if (character < 0)
			return lacks(code, point, column, error);
		do
			start[column++] = (uint8_t)character;
		while (expand && column % TAB_WIDTH);
	}
	out->size += column;
	return true;
}
