#include "formats/render/json.h"

#include <string.h>
#include <sys/param.h>

#include "formats/base/kernels.h"

#define OPENING	      "{\"record\":"
#define BEFORE_BASE64 "\",\"base64\":\""
#define CLOSING	      "}\n"

/* For string literals. */
#define LENGTH(text)  (sizeof(text) - 1)
#define PUT(to, text) ((uint8_t *)mempcpy(to, text, LENGTH(text)))

/* A line as far as its text. */
struct head {
	uint8_t bytes[BUFFER_SLACK];
	size_t size;
	size_t last_digit; /* of the record's number */
};

static size_t digits_in(uint64_t number)
{
	size_t digits = 1;

	for (uint64_t power = 10; digits < 20 && number >= power; power *= 10)
		digits++;
	return digits;
}

static uint8_t *put_number(uint8_t *to, uint64_t number)
{
	uint8_t *const end = to + digits_in(number);

	for (uint8_t *digit = end; digit > to; number /= 10)
		*--digit = (uint8_t)('0' + number % 10);
	return end;
}

static void make_head(struct head *head, const struct json_record *record, uint64_t number)
{
	uint8_t *to = put_number(PUT(head->bytes, OPENING), number);

	head->last_digit = (size_t)(to - head->bytes) - 1;
	to = put_number(PUT(to, ",\"block\":"), record->block);
	to = put_number(PUT(to, ",\"length\":"), record->length);
	to = record->ok ? PUT(to, ",\"ok\":true") : PUT(to, ",\"ok\":false");
	head->size = (size_t)(PUT(to, ",\"text\":\"") - head->bytes);
}

/* Adds one to the record's number where it lies. False if that takes another digit. */
static bool count_up(struct head *head)
{
	uint8_t *digit = head->bytes + head->last_digit;

	while (*digit == '9')
		*digit-- = '0';
	return (*digit)++ != ':';
}

/* How many more digits the `count` numbers from `first` have than as many copies of `first`. */
static size_t digits_gained(uint64_t first, size_t count)
{
	size_t gained = 0;

	for (uint64_t power = 10; power < first + count; power *= 10)
		gained += power > first ? first + count - power : 0;
	return gained;
}

static uint8_t *put_escape(uint8_t *to, uint8_t byte)
{
	static const uint8_t hex[] = "0123456789abcdef";

	if (byte >= ' ')
		return mempcpy(to, (uint8_t[]){ '\\', byte }, 2);
	return mempcpy(PUT(to, "\\u00"), (uint8_t[]){ hex[byte >> 4], hex[byte & 15] }, 2);
}

static uint8_t *put_escaped(const struct kernels *fast, uint8_t *to, const uint8_t *text,
			    size_t size)
{
	for (size_t at = 0; at < size; at++) {
		const size_t plain = fast->find_escape(text + at, size - at);

		to = mempcpy(to, text + at, plain);
		at += plain;
		if (at < size)
			to = put_escape(to, text[at]);
	}
	return to;
}

/* How many bytes escaping adds to the text. */
static size_t escapes_size(const struct kernels *fast, const struct json_record *record)
{
	size_t added = 0;

	for (size_t at = 0; at < record->text_size; at++) {
		at += fast->find_escape(record->text + at, record->text_size - at);
		if (at < record->text_size)
			added += record->text[at] < ' ' ? LENGTH("u0000") : 1;
	}
	return added;
}

static uint8_t *put_base64(const struct kernels *fast, uint8_t *to, const uint8_t *chars,
			   size_t count)
{
	to = PUT(to, BEFORE_BASE64);
	fast->base64(to, chars, count);
	return PUT(to + base64_size(count), "\"");
}

/* Of a line, but for its text and any more members. */
static size_t frame_size(const struct head *head, const struct json_record *record)
{
	return head->size + LENGTH(BEFORE_BASE64) + base64_size(record->length) +
	       LENGTH("\"" CLOSING);
}

size_t json_put_record(struct buffer *out, const struct json_record *record,
		       const struct buffer *members)
{
	const struct kernels *fast = kernels();
	struct head head;

	make_head(&head, record, record->record);

	const size_t size = frame_size(&head, record) + record->text_size +
			    escapes_size(fast, record) + members->size;
	uint8_t *to = out ? buffer_reserve(out, size) : NULL;

	if (!to)
		return size;
	to = mempcpy(to, head.bytes, head.size);
	to = put_escaped(fast, to, record->text, record->text_size);
	to = put_base64(fast, to, record->chars, record->length);
	if (members->size > 0)
		to = mempcpy(to, members->data, members->size);
	out->size = (size_t)(PUT(to, CLOSING) - out->data);
	return size;
}

size_t json_put_records(struct buffer *out, const struct json_record *first, size_t count,
			uint8_t blank)
{
	const struct kernels *fast = kernels();
	const size_t length = first->length;
	const size_t escapes = escapes_size(fast, first);
	const size_t kept = fast->make_lines(NULL, first->text, length, count, blank) - count;
	struct head head;

	make_head(&head, first, first->record);

	const size_t size = count * frame_size(&head, first) + digits_gained(first->record, count) +
			    kept + escapes;
	uint8_t *to = out ? buffer_reserve(out, size) : NULL;

	if (!to)
		return size;
	for (size_t i = 0; i < count; i++) {
		const uint8_t *text = first->text + i * length;

		/* All of the head is copied, since a size that is fixed is quicker. */
		memcpy(to, head.bytes, sizeof(head.bytes));
		to += head.size;
		if (!count_up(&head))
			make_head(&head, first, first->record + i + 1);

		const size_t trimmed = fast->make_lines(to, text, length, 1, blank) - 1;

		to = escapes ? put_escaped(fast, to, text, trimmed) : to + trimmed;
		to = PUT(put_base64(fast, to, first->chars + i * length, length), CLOSING);
	}
	out->size += size;
	return size;
}
