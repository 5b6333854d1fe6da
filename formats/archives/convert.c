#include "formats/archives/convert.h"

#include <string.h>
#include <sys/param.h>

#include "formats/archives/stream.h"
#include "formats/base/bounds.h"
#include "formats/base/kernels.h"
#include "formats/base/unicode.h"
#include "formats/base/words.h"
#include "formats/codes/text.h"

enum {
	/* Real sources hold the odd control character; programs and data hold one in five. */
	LEGIBLE_FOR_EACH_ILLEGIBLE = 32,
	/* Text is given up after so many illegible characters, with so few legible for each. */
	FAIR_SAMPLE = 256,
	HOPELESS_RATIO = 6,
	LONGEST_SEGMENT = 32756, /* with its descriptor, IBM's longest record */
	PDP10_CHARS = 5,
	NINE_BIT_CHARS = 4,
	BATCH_WORDS = 256,
	END_OF_TEXT = 3,
	SUBSTITUTE = 032,
	ESCAPE = 033,
	FIRST_OF_LATIN_1 = 0xA0,
	FIRST_UTF8_LEAD = 0xC2,
};

/* Terminals and editors leave these in text. They speak neither for it nor against it. */
static bool is_neutral(uint32_t point)
{
	return point == '\a' || point == '\b' || point == '\v' || point == ESCAPE ||
	       point == SUBSTITUTE || point == END_OF_TEXT;
}

/* Sets `*size` to the characters that make the code point. */
static uint32_t next_point(const struct member_form *form, const uint8_t *chars, size_t count,
			   size_t *size)
{
	uint32_t point = form->code->points[*chars];

	*size = 1;
	if (point != NO_CHARACTER || !form->code->passes_utf8 || form->unit != UNIT_BYTES)
		return point;
	*size = utf8_decode(chars, count, &point);
	if (*size > 0)
		return point;
	/* DEC's own eight-bit code differs from Latin-1 in only five characters. */
	*size = 1;
	return *chars >= FIRST_OF_LATIN_1 && *chars != UINT8_MAX ? *chars : NO_CHARACTER;
}

static uint8_t *put_point(struct converter *converter, uint8_t *to, uint32_t point)
{
	if (point == '\t' || point == '\f') {
		*to = (uint8_t)point;
		return to + 1;
	}
	if (unicode_is_control(point) || point == NO_CHARACTER)
		converter->illegible += !is_neutral(point);
	else
		converter->legible += point < NOT_NARROW || point > UINT8_MAX;
	return to + utf8_encode(to, unicode_visible(point));
}

/* For what is not plain ASCII, or follows a return. */
static uint8_t *put_special(struct converter *converter, uint8_t *to, uint32_t point)
{
	const struct member_form *form = &converter->form;
	struct waymark *place = &converter->place;

	if (point == 0) {
		/* NULs may pad a stream anywhere. In a record they are a sign of binary data. */
		converter->illegible += form->framing != NULL;
		return to;
	}
	/* DEC's records may hold line ends. In IBM's, such a byte is only a byte. */
	if (form->framing && form->code->points['\n'] != '\n')
		return put_point(converter, to, point);
	if (point == '\n' || point == NEXT_LINE) {
		place->owes_return = false;
		*to = '\n';
		return to + 1;
	}
	if (place->owes_return && (point != '\r' || form->return_ends_line))
		*to++ = form->return_ends_line ? '\n' : '\r';
	place->owes_return = point == '\r';
	return place->owes_return ? to : put_point(converter, to, point);
}

static void put_chars(struct converter *converter, const uint8_t *chars, size_t count)
{
	const uint8_t *narrow = converter->form.code->narrow;
	uint8_t *const start = buffer_reserve(&converter->out, 4 * count + 1);
	uint8_t *to = start;

	for (size_t at = 0; start && at < count;) {
		const size_t first = at;

		if (!converter->place.owes_return)
			while (at < count && narrow[chars[at]] != NOT_NARROW)
				*to++ = narrow[chars[at++]];
		converter->legible += at - first;
		if (at < count) {
			size_t size = 0;

			to = put_special(
				converter, to,
				next_point(&converter->form, chars + at, count - at, &size));
			at += size;
		}
	}
	if (start)
		converter->out.size += (size_t)(to - start);
}

/* Column 1 says how the line before ends, so that end is owed until then. */
static void move_paper(struct converter *converter, uint32_t control)
{
	if (converter->place.owes_line_end)
		buffer_puts(&converter->out, control == '+' ? "\r" : "\n");
	if (control == '1')
		buffer_puts(&converter->out, "\f");
	buffer_fill(&converter->out, '\n', control == '0' ? 1 : control == '-' ? 2 : 0);
	converter->place.owes_line_end = true;
}

static void put_line(struct converter *converter, const uint8_t *chars, size_t count)
{
	const struct member_form *form = &converter->form;
	const uint32_t *points = form->code->points;
	size_t first = MIN(form->prefix, count);

	if (form->fortran_carriage)
		move_paper(converter, first < count ? points[chars[first++]] : ' ');
	for (; count > first; count--) {
		const uint32_t point = points[chars[count - 1]];

		if (point != 0 && (point != ' ' || converter->keep_blanks))
			break;
		converter->illegible += point == 0 && points[chars[first]] == 0;
	}
	put_chars(converter, chars + first, count - first);
	converter->place.owes_return = false;
	if (!form->fortran_carriage &&
	    !(form->own_line_ends && count > first && points[chars[count - 1]] == '\n'))
		buffer_puts(&converter->out, "\n");
}

static void put_described(struct buffer *out, const uint8_t *chars, size_t count)
{
	size_t done = 0;

	do {
		const size_t length = MIN(count - done, LONGEST_SEGMENT);
		uint8_t descriptor[DESCRIPTOR_SIZE] = { 0 };

		be16enc(descriptor, (uint16_t)(length + DESCRIPTOR_SIZE));
		descriptor[2] = (done ? DESCRIPTOR_CONTINUED : 0) |
				(done + length < count ? DESCRIPTOR_CONTINUES : 0);
		buffer_append(out, descriptor, sizeof(descriptor));
		buffer_append(out, chars + done, length);
		done += length;
	} while (done < count);
}

static void put_record(struct converter *converter, const uint8_t *chars, size_t count)
{
	if (converter->conversion == CONVERT_TEXT)
		put_line(converter, chars, count);
	else if (converter->descriptors && converter->form.framing->variable)
		put_described(&converter->out, chars, count);
	else
		buffer_append(&converter->out, chars, count);
}

static void put_segment(struct converter *converter, const uint8_t *chars, size_t count, bool ends)
{
	struct buffer *record = &converter->record;

	if (ends && record->size == 0) {
		put_record(converter, chars, count);
		return;
	}
	buffer_append(record, chars, count);
	if (ends && !record->failed) {
		put_record(converter, record->data, record->size);
		record->size = 0;
	}
}

/* What cannot be cut into records is passed on as one, so that nothing is lost. */
static void derail(struct converter *converter, const uint8_t *rest, size_t count)
{
	if (!converter->place.derailed) {
		converter->malformed = converter->place.derailed = true;
		converter->sound = converter->out.size;
	}
	put_segment(converter, rest, count, true);
}

static size_t convert_records(struct converter *converter, bool flush)
{
	const struct framing *framing = converter->form.framing;
	const struct buffer *in = &converter->in;
	size_t at = 0;

	while (at < in->size && in->size - at >= framing->head_size) {
		const size_t left = in->size - at;
		struct record_cut cut = { 0 };

		if (!framing->cut(&converter->form, in->data + at, converter->place.at + at,
				  &cut) ||
		    cut.head + cut.length + cut.tail == 0 ||
		    converter->record.size + cut.length > MAX_SPANNED) {
			derail(converter, in->data + at, left);
			return in->size;
		}
		/* The last record may lack its tail, and a fixed one may be short. */
		if (flush && (!framing->variable || cut.filler))
			cut.length = MIN(cut.length, left - MIN(left, cut.head));
		if (cut.head + cut.length + (flush ? 0 : cut.tail) > left)
			break;
		if (!cut.filler)
			put_segment(converter, in->data + at + cut.head, cut.length,
				    !cut.continues);
		at += MIN(left, cut.head + cut.length + cut.tail);
	}
	if (flush && (at < in->size || converter->record.size > 0))
		derail(converter, in->data + at, in->size - at);
	return flush ? in->size : at;
}

/* The bits of the word at `at` in the input that are data. */
static unsigned data_bits(const struct converter *converter, size_t at)
{
	const bool last = converter->place.at + at + WORD == converter->size;

	return WORD_BITS - (last ? MIN(converter->form.spare_bits, WORD_BITS) : 0);
}

/* With bit 35 set, five digits number a line, and five blanks mark a page. */
static bool is_line_number(const uint8_t *chars)
{
	for (size_t i = 0; i < PDP10_CHARS; i++)
		if (chars[i] != ' ' && (chars[i] < '0' || chars[i] > '9'))
			return false;
	return true;
}

static size_t unpack_sevens(struct converter *converter, uint8_t *chars, uint64_t word,
			    unsigned bits)
{
	const bool after_number = converter->place.after_number;

	for (size_t i = 0; i < PDP10_CHARS; i++)
		chars[i] = word >> (29 - 7 * i) & 0177;
	converter->place.after_number = word & 1 && is_line_number(chars);
	if (converter->place.after_number)
		return 0;
	converter->illegible += word & 1;
	if (after_number && chars[0] == '\t')
		chars[0] = 0;
	return bits / 7;
}

static size_t unpack_nines(uint8_t *chars, uint64_t word, unsigned bits)
{
	for (size_t i = 0; i < NINE_BIT_CHARS; i++)
		chars[i] = (uint8_t)MIN(word >> (27 - 9 * i) & 0777, 0377);
	return bits / 9;
}

static size_t convert_word_text(struct converter *converter)
{
	const struct buffer *in = &converter->in;
	uint8_t chars[BATCH_WORDS * PDP10_CHARS];
	size_t at = 0;

	while (at + WORD <= in->size) {
		size_t count = 0;

		for (; at + WORD <= in->size && count + PDP10_CHARS <= sizeof(chars); at += WORD) {
			const uint64_t word = word_at(in->data + at, 0);
			const unsigned bits = data_bits(converter, at);

			count += converter->form.unit == UNIT_PDP10
					 ? unpack_sevens(converter, chars + count, word, bits)
					 : unpack_nines(chars + count, word, bits);
		}
		put_chars(converter, chars, count);
	}
	return at;
}

static size_t convert_words(struct converter *converter, bool flush)
{
	const struct buffer *in = &converter->in;
	size_t at = 0;

	for (; at + (flush ? 1 : 2) * WORD <= in->size; at += 2 * WORD) {
		const bool pair = at + 2 * WORD <= in->size;
		const uint64_t first = word_at(in->data + at, 0);
		const uint64_t second = pair ? word_at(in->data + at, 1) : 0;
		uint8_t bytes[9];

		be64enc(bytes, first << 28 | second >> 8);
		bytes[8] = (uint8_t)second;
		bits_append(&converter->out, 8, bytes, 8, 0,
			    data_bits(converter, at) +
				    (pair ? data_bits(converter, at + WORD) : 0));
	}
	return at;
}

/* Stops before a UTF-8 sequence that the end may have cut. */
static size_t convert_byte_text(struct converter *converter, bool flush)
{
	const struct buffer *in = &converter->in;
	size_t count = in->size;

	for (size_t back = 1; !flush && back <= MIN(in->size, 3) && count == in->size; back++)
		if (in->data[in->size - back] >= FIRST_UTF8_LEAD)
			count -= back;
	put_chars(converter, in->data, count);
	return count;
}

static size_t convert_some(struct converter *converter, bool flush)
{
	if (converter->conversion == CONVERT_WORDS)
		return convert_words(converter, flush);
	if (converter->form.framing)
		return convert_records(converter, flush);
	return converter->form.unit == UNIT_BYTES ? convert_byte_text(converter, flush)
						  : convert_word_text(converter);
}

void convert(struct converter *converter, bool flush)
{
	struct waymark *place = &converter->place;

	converter->sound = place->derailed ? 0 : SIZE_MAX;
	if (!buffer_reserve(&converter->in, 0))
		return;

	const size_t some = convert_some(converter, flush);
	const size_t taken = flush ? converter->in.size : some;

	buffer_consume(&converter->in, taken);
	place->at += taken;
	if (flush && (place->owes_return || place->owes_line_end)) {
		buffer_puts(&converter->out,
			    place->owes_line_end || converter->form.return_ends_line ? "\n" : "\r");
		place->owes_return = place->owes_line_end = false;
	}
}

bool converter_sees_text(const struct converter *converter, bool at_end)
{
	if (converter->malformed)
		return false;
	if (!at_end)
		return converter->illegible < FAIR_SAMPLE ||
		       converter->illegible * HOPELESS_RATIO < converter->legible;
	return converter->illegible * LEGIBLE_FOR_EACH_ILLEGIBLE <= converter->legible;
}

bool converter_failed(const struct converter *converter)
{
	return converter->in.failed || converter->out.failed || converter->record.failed;
}

void converter_free(struct converter *converter)
{
	buffer_free(&converter->in);
	buffer_free(&converter->out);
	buffer_free(&converter->record);
}
