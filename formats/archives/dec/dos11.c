/*
 * DOS-11 magtape, which RSTS/E and XXDP write too. Each tape file is one member: a label block of
 * little-endian words, then the data, whose length is not recorded.
 *
 *     name (2) | extension | group, user | protection | date | name, characters 7-9
 */
#include "formats/archives/format.h"

enum {
	NAME = 0,
	EXTENSION = 4,
	USER = 6,
	GROUP = 7,
	PROTECTION = 8,
	DATE = 10,
	MORE_NAME = 12,
	OLD_LABEL_SIZE = 12,
	LABEL_SIZE = 14,
	RADIX = 40,
	DAYS_FIELD = 1000, /* a date is (year - 1970) * 1000 + day of the year */
	USUAL_BLOCK = 512,
	USUAL_PROTECTION = 0233,
	LARGEST_PROTECTION = 0777,
};

static bool is_radix50(unsigned word)
{
	return word < RADIX * RADIX * RADIX;
}

static void put_radix50(struct buffer *name, unsigned word)
{
	static const char chars[] = " ABCDEFGHIJKLMNOPQRSTUVWXYZ$.%0123456789";

	for (unsigned scale = RADIX * RADIX; scale > 0; scale /= RADIX)
		buffer_append(name, &chars[word / scale % RADIX], 1);
}

static void drop_blanks(struct buffer *name)
{
	while (name->size > 0 && name->data[name->size - 1] == ' ')
		name->size--;
}

static bool is_label(const struct stream_block *block)
{
	const uint8_t *label = block->bytes;

	return (block->size == LABEL_SIZE || block->size == OLD_LABEL_SIZE) &&
	       is_radix50(le16dec(label + NAME)) && le16dec(label + NAME) >= RADIX * RADIX &&
	       is_radix50(le16dec(label + NAME + 2)) && is_radix50(le16dec(label + EXTENSION));
}

static time_t date_in(const uint8_t *label)
{
	const unsigned date = le16dec(label + DATE);

	return date_of_day(1970 + date / DAYS_FIELD, date % DAYS_FIELD);
}

static bool continues(struct stream *next)
{
	struct stream_block block;

	return stream_locate(next, 0, &block) && block.size <= LABEL_SIZE &&
	       stream_block(next, 0, &block) && is_label(&block);
}

/* Fourteen characters of text are RADIX-50 too, so the rest must be as these systems leave it. */
static unsigned bid(struct stream *stream)
{
	struct stream_block label, data;

	if (!continues(stream) || !stream_block(stream, 0, &label) ||
	    stream->track->parts->image->tracks != 9 ||
	    le16dec(label.bytes + PROTECTION) > LARGEST_PROTECTION)
		return BID_NONE;
	if (le16dec(label.bytes + PROTECTION) == USUAL_PROTECTION ||
	    (stream_locate(stream, 1, &data) && data.size % USUAL_BLOCK == 0))
		return BID_LIKELY;
	return BID_NONE;
}

static void put_name(struct buffer *name, const struct stream_block *block)
{
	const uint8_t *label = block->bytes;
	const bool has_six = le16dec(label + NAME + 2) % RADIX != 0;

	put_radix50(name, le16dec(label + NAME));
	put_radix50(name, le16dec(label + NAME + 2));
	if (block->size == LABEL_SIZE && has_six && is_radix50(le16dec(label + MORE_NAME)))
		put_radix50(name, le16dec(label + MORE_NAME));
	drop_blanks(name);
	if (le16dec(label + EXTENSION)) {
		buffer_puts(name, ".");
		put_radix50(name, le16dec(label + EXTENSION));
		drop_blanks(name);
	}
}

static void add_member(struct listing *listing, const struct stream_block *label, uint64_t end)
{
	const unsigned group = label->bytes[GROUP], user = label->bytes[USER];
	struct buffer name = { 0 }, path = { 0 }, spelt = { 0 };

	put_name(&name, label);
	buffer_printf(&path, "%u,%u/%s", group, user, buffer_text(&name));
	buffer_printf(&spelt, "[%u,%u]%s", group, user, buffer_text(&name));
	splice_add(&listing->data, label->at + label->size, end - label->at - label->size);
	listing_file(listing, &(struct member_facts){
				      .path = buffer_text(&path),
				      .separator = '/',
				      .name = buffer_text(&spelt),
				      .date = date_in(label->bytes),
				      .at = label->at,
				      .form.code = listing_code(listing, "ascii"),
			      });
	buffer_free(&name);
	buffer_free(&path);
	buffer_free(&spelt);
}

static void list(struct listing *listing)
{
	struct stream *stream = listing->stream;
	struct stream_block label;

	for (size_t number = 0; stream_block(stream, number, &label);) {
		const uint64_t end = stream_file_end(stream, &number);

		if (is_label(&label))
			add_member(listing, &label, end);
		else
			listing_leftover(listing, label.at, end - label.at);
	}
}

const struct archive_format dos11_archive = {
	.name = "dos-11",
	.bid = bid,
	.continues = continues,
	.list = list,
};
