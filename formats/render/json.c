#include "formats/render/json.h"

#include <string.h>

/* Counts what it is given, and stores it if it has somewhere to. */
struct sink {
	uint8_t *to;
	size_t size;
};

static void put(struct sink *sink, const void *bytes, size_t count)
{
	if (sink->to)
		memcpy(sink->to + sink->size, bytes, count);
	sink->size += count;
}

static void put_text(struct sink *sink, const char *text)
{
	put(sink, text, strlen(text));
}

static void put_number(struct sink *sink, const char *key, uint64_t number)
{
	char digits[20];
	size_t at = sizeof(digits);

	do
		digits[--at] = (char)('0' + number % 10);
	while ((number /= 10) > 0);
	put_text(sink, key);
	put(sink, digits + at, sizeof(digits) - at);
}

static void put_escaped(struct sink *sink, const uint8_t *text, size_t size)
{
	size_t done = 0;

	for (size_t at = 0; at < size; at++) {
		if (text[at] >= ' ' && text[at] != '"' && text[at] != '\\')
			continue;

		const char hex[] = "0123456789abcdef";
		const char control[] = {
			'\\', 'u', '0', '0', hex[text[at] >> 4], hex[text[at] & 15]
		};

		put(sink, text + done, at - done);
		put(sink, control, text[at] < ' ' ? sizeof(control) : 1);
		done = at + (text[at] < ' ');
	}
	if (done < size)
		put(sink, text + done, size - done);
}

static void put_base64(struct sink *sink, const uint8_t *bytes, size_t count)
{
	static const uint8_t digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

	for (size_t at = 0; sink->to && at < count; at += 3) {
		uint8_t *to = sink->to + sink->size + at / 3 * 4;
		const size_t left = count - at;
		const uint32_t group = (uint32_t)bytes[at] << 16 |
				       (left > 1 ? (uint32_t)bytes[at + 1] << 8 : 0) |
				       (left > 2 ? bytes[at + 2] : 0);

		to[0] = digits[group >> 18];
		to[1] = digits[group >> 12 & 077];
		to[2] = left > 1 ? digits[group >> 6 & 077] : '=';
		to[3] = left > 2 ? digits[group & 077] : '=';
	}
	sink->size += (count + 2) / 3 * 4;
}

size_t json_put_record(struct buffer *out, const struct json_record *record)
{
	const size_t most =
		160 + 6 * record->text_size + 2 * record->length + record->members->size;
	struct sink sink = { .to = out ? buffer_reserve(out, most) : NULL };

	put_number(&sink, "{\"record\":", record->record);
	put_number(&sink, ",\"block\":", record->block);
	put_number(&sink, ",\"length\":", record->length);
	put_text(&sink, record->ok ? ",\"ok\":true,\"text\":\"" : ",\"ok\":false,\"text\":\"");
	put_escaped(&sink, record->text, record->text_size);
	put_text(&sink, "\",\"base64\":\"");
	put_base64(&sink, record->chars, record->length);
	put_text(&sink, "\"");
	if (record->members->size > 0)
		put(&sink, record->members->data, record->members->size);
	put_text(&sink, "}\n");
	if (out && sink.to)
		out->size += sink.size;
	return sink.size;
}
