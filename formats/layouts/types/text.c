/* The types whose value is a string: characters, UTF-16, and bits in hexadecimal or octal. */
#include "formats/codes/text.h"
#include "formats/base/kernels.h"
#include "formats/base/unicode.h"
#include "formats/base/words.h"
#include "formats/layouts/field.h"

static bool is_padding(uint32_t point)
{
	return point == ' ' || point == 0;
}

static int put_text(uint8_t *to, const struct field *field, const uint8_t *from, size_t size,
		    const struct code *code)
{
	unsigned seen = 0;

	while (size > 0 && is_padding(code->points[from[size - 1]]))
		size--;
	for (; field->trim_left && size > 0 && code->points[*from] == ' '; size--)
		from++;
	for (size_t at = 0; at < size; at++)
		seen |= to[at] = code->narrow[from[at]];
	if (!(seen & NOT_NARROW))
		return (int)size;

	/* The field's room is enough, so this buffer never grows. */
	struct buffer room = { .data = to, .capacity = field_room(field) };

	text_decode(&room, code, from, size, false);
	return (int)room.size;
}

static uint32_t code_unit(const uint8_t *from, size_t index)
{
	return (uint32_t)from[2 * index] << 8 | from[2 * index + 1];
}

static int put_utf16(uint8_t *to, const struct field *field, const uint8_t *from, size_t bits,
		     const struct code *code)
{
	enum { HIGH = 0xD800, LOW = 0xDC00, PAYLOAD = 0x3FF, FIRST_PAIRED = 0x10000 };
	size_t count = bits / 16;
	size_t size = 0;

	(void)field;
	(void)code;
	while (count > 0 && is_padding(code_unit(from, count - 1)))
		count--;
	for (size_t at = 0; at < count; at++) {
		uint32_t point = code_unit(from, at);
		const uint32_t next = at + 1 < count ? code_unit(from, at + 1) : 0;

		if (point - HIGH <= PAYLOAD && next - LOW <= PAYLOAD) {
			point = FIRST_PAIRED + ((point - HIGH) << 10 | (next - LOW));
			at++;
		} else if (point >= HIGH && point <= LOW + PAYLOAD) {
			return VALUE_BAD;
		}
		size += utf8_encode(to + size, unicode_visible(point));
	}
	return (int)size;
}

/* The first digit takes the bits that are left over. */
static int put_figures(uint8_t *to, const uint8_t *from, size_t bits, unsigned digit_bits)
{
	unsigned width = (unsigned)((bits - 1) % digit_bits) + 1;
	int size = 0;

	for (size_t at = 0; at < bits; at += width, width = digit_bits)
		to[size++] = (uint8_t) "0123456789ABCDEF"[bits_field(from, SIZE_MAX, 8, at, width)];
	return size;
}

static int put_hex(uint8_t *to, const struct field *field, const uint8_t *from, size_t bits,
		   const struct code *code)
{
	(void)field;
	(void)code;
	return put_figures(to, from, bits, 4);
}

static int put_octal(uint8_t *to, const struct field *field, const uint8_t *from, size_t bits,
		     const struct code *code)
{
	(void)field;
	(void)code;
	return put_figures(to, from, bits, 3);
}

const struct field_type text_type = { "text", put_text, .is_text = true };
const struct field_type hex_type = { "hex", put_hex, .reads_bits = true, .is_text = true };
const struct field_type octal_type = { "octal", put_octal, .reads_bits = true, .is_text = true };

const struct field_type utf16_type = {
	"utf-16", put_utf16, .reads_bits = true, .is_text = true, .step = 16,
};
