/*
 * ITS DUMP. Each tape file is one member: a header, then its words. A volume header comes before
 * the first, with or without a mark between. Either starts with -length,,0.
 *
 *     volume   length | tape,,reel | YYMMDD | kind of dump
 *     member   length | directory | first name | second name | link,,pack | created | read | words
 */
#include <sys/param.h>

#include "formats/archives/dec/pdp10.h"

enum { VOLUME_DATE = 2, SHORTEST_HEADER = 4, LONGEST_HEADER = 16 };
enum { DIRECTORY = 1, FIRST_NAME, SECOND_NAME, LINK_AND_PACK, CREATED, LENGTH = 7 };
enum { LINK_FIRST_NAME, LINK_SECOND_NAME, LINK_DIRECTORY, LINK_WORDS };
enum { SIXBIT_CHARS = 6, SIXBIT_ZERO = '0' - ' ', CONTROL_C = 3, CENTURY = 1900 };
enum { LONGEST_BLOCK = 1024 }; /* in words, without a header that shares it */

/* The left half of a date is  year - 1900 (9 bits) | month (4) | day (5). */
enum { MONTH = 1 << 5, YEAR = 1 << 9 };

struct header {
	uint64_t words[LONGEST_HEADER]; /* zeros past its end */
	size_t size;
};

static unsigned sixbit_at(uint64_t word, unsigned index)
{
	return word >> (WORD_BITS - 6 * (index + 1)) & 077;
}

static void put_sixbit(struct buffer *out, uint64_t word)
{
	for (; word; word = word << 6 & WORD_MASK)
		buffer_fill(out, (uint8_t)(' ' + sixbit_at(word, 0)), 1);
}

static bool read_header(struct stream *stream, uint64_t at, struct header *header)
{
	*header = (struct header){ 0 };
	if (!pdp10_read(stream, at, 1, header->words) || right_half(header->words[0]) != 0)
		return false;

	const size_t count = 01000000 - left_half(header->words[0]);

	header->size = count * WORD;
	return count >= SHORTEST_HEADER && count <= LONGEST_HEADER &&
	       pdp10_read(stream, at, count, header->words);
}

/* The date of a volume header, in the form that the left half of a member's has; or 0. */
static uint32_t volume_date(const struct header *header)
{
	unsigned fields[SIXBIT_CHARS / 2] = { 0 };

	for (unsigned i = 0; i < SIXBIT_CHARS; i++) {
		const unsigned digit = sixbit_at(header->words[VOLUME_DATE], i) - SIXBIT_ZERO;

		if (digit > 9)
			return 0;
		fields[i / 2] = fields[i / 2] * 10 + digit;
	}
	return fields[0] * YEAR | fields[1] * MONTH | fields[2];
}

/* A tape's number is small, where a directory's name starts with a character. */
static bool is_member(const struct header *header)
{
	return sixbit_at(header->words[DIRECTORY], 0) != 0;
}

static bool continues(struct stream *next)
{
	struct header header;

	return read_header(next, 0, &header) && is_member(&header);
}

static unsigned bid(struct stream *stream)
{
	struct header header;

	if (!read_header(stream, 0, &header))
		return BID_NONE;
	if (header.size == SHORTEST_HEADER * WORD && volume_date(&header))
		return BID_CONVINCING;
	return is_member(&header) && header.size > CREATED * WORD &&
			       stream_block_end(stream, 0) <= LONGEST_BLOCK * WORD + header.size
		       ? BID_LIKELY
		       : BID_NONE;
}

/* The oldest tapes keep one bit of the year, and no file is newer than its tape. */
static time_t date_in(uint64_t word, uint32_t dumped)
{
	const unsigned seconds = right_half(word) / 2;
	uint32_t day = left_half(word);

	if (day < 2 * YEAR && dumped >= 2 * YEAR) {
		day += dumped / (2 * YEAR) * (2 * YEAR);
		day -= day > dumped ? 2 * YEAR : 0;
	}
	return date_at(date_of(CENTURY + day / YEAR, day % YEAR / MONTH, day % MONTH),
		       seconds / 3600, seconds / 60 % 60, seconds % 60);
}

/* The last word of a text is filled with control-C. */
static struct member_form form_of(struct listing *listing)
{
	const struct splice *data = &listing->data;
	const uint8_t *last = splice_peek(data, listing->stream, data->size - WORD, WORD);
	uint64_t word = last ? word_at(last, 0) >> 1 : 0;
	unsigned chars = CHARS_IN_A_WORD;

	for (; chars > 0 && ((word & 0177) == CONTROL_C || (word & 0177) == 0); word >>= CHAR_BITS)
		chars--;

	struct member_form form = pdp10_form(0, CHAR_BITS);

	form.spare_bits = (uint8_t)((CHARS_IN_A_WORD - chars) * CHAR_BITS);
	return form;
}

static void put_name(struct buffer *out, uint64_t directory, const char *after_directory,
		     const uint64_t *names, const char *between)
{
	put_sixbit(out, directory);
	buffer_puts(out, after_directory);
	put_sixbit(out, names[0]);
	buffer_puts(out, names[1] ? between : "");
	put_sixbit(out, names[1]);
}

static void add_member(struct listing *listing, const struct header *header, uint64_t at,
		       uint64_t end, uint32_t dumped)
{
	const uint64_t *words = header->words;
	const uint64_t size = end - at - header->size;
	const uint8_t *link = left_half(words[LINK_AND_PACK]) && size == LINK_WORDS * WORD
				      ? stream_peek(listing->stream, at + header->size, size)
				      : NULL;
	struct buffer path = { 0 }, name = { 0 }, target = { 0 };

	put_name(&path, words[DIRECTORY], PART_BREAK, words + FIRST_NAME, ".");
	put_name(&name, words[DIRECTORY], ";", words + FIRST_NAME, " ");

	struct member_facts facts = { .path = buffer_text(&path),
				      .separator = *PART_BREAK,
				      .name = buffer_text(&name),
				      .date = date_in(words[CREATED], dumped),
				      .at = at };

	if (link) {
		buffer_puts(&target, PART_BREAK);
		put_name(&target, word_at(link, LINK_DIRECTORY), PART_BREAK,
			 (uint64_t[]){ word_at(link, LINK_FIRST_NAME),
				       word_at(link, LINK_SECOND_NAME) },
			 ".");
		listing_link(listing, &facts, buffer_text(&target));
	} else {
		splice_add(&listing->data, at + header->size, size);
		if (words[LENGTH] * WORD > size && !word_bit(words[LENGTH], 0))
			splice_lose(&listing->data, words[LENGTH] * WORD - size);
		facts.form = form_of(listing);
		listing_file(listing, &facts);
	}
	buffer_free(&path);
	buffer_free(&name);
	buffer_free(&target);
}

static void list(struct listing *listing)
{
	struct stream *stream = listing->stream;
	struct stream_block first;
	struct header header;
	uint32_t dumped = 0;

	for (size_t number = 0; stream_locate(stream, number, &first);) {
		const uint64_t end = stream_file_end(stream, &number);
		uint64_t at = first.at;

		if (at == 0 && read_header(stream, at, &header) &&
		    header.size == SHORTEST_HEADER * WORD &&
		    (volume_date(&header) || !is_member(&header))) {
			dumped = volume_date(&header);
			at += header.size;
		}
		if (at < end && read_header(stream, at, &header))
			add_member(listing, &header, at, end, dumped);
		else
			listing_leftover(listing, at, end - at);
	}
}

const struct archive_format its_archive = {
	.name = "its-dump",
	.lenses = LENS_WORDS,
	.bid = bid,
	.continues = continues,
	.list = list,
};
