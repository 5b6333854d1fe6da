/*
 * TOPS-20 DUMPER, and the mini-dumper of TENEX from which it came.
 *
 * A record is a header of six words and a page. A file is a header record with its name and its
 * descriptor, a record for each page that exists, and a trailer with the descriptor again. TENEX
 * puts a mark after each file, has the descriptor only in the trailer, and counts seconds.
 */
#include <string.h>
#include <sys/param.h>

#include "formats/archives/dec/pdp10.h"

enum { CHECKSUM, PAGE_NUMBER = 3, NEGATED_TYPE, SEQUENCE, HEADER_WORDS };
enum { RECORD_WORDS = HEADER_WORDS + PAGE_WORDS, PAGE_BYTES = PAGE_WORDS * WORD };
enum { DATA, SAVESET, FILE_HEADER, FILE_TRAILER, TAPE_END, DIRECTORY, CONTINUED, LAST_TYPE = 8 };
enum { DESCRIPTOR_IN_HEADER = 128, CONTROL_V = 026, LAST_FORMAT = 077 };

/* Words of the descriptor. */
enum { COPIED = 5, SIZES = 9, LENGTH = 10, WRITTEN = 12, DESCRIPTOR_WORDS };
enum { BYTE_SIZE_SHIFT = 24, BYTE_SIZE_MASK = 077 }; /* in SIZES, whose right half counts pages */
enum { FILE_NUMBER_MASK = 0177777 };		     /* in the left half of PAGE_NUMBER */

/* A page number has 18 bits, so a length past this means "as long as its pages". */
#define LARGEST_FILE_WORDS ((uint64_t)PAGE_WORDS << 18)

struct dumper {
	struct listing *listing;
	bool tenex;
	bool resumed; /* on a later reel, so the next file may have begun on an earlier one */

	bool open;
	bool gaps_are_losses; /* before the next page; otherwise they are holes */
	uint64_t at;
	uint64_t pages;
	struct buffer name;
	uint64_t descriptor[DESCRIPTOR_WORDS];
};

static uint64_t type_of(const uint64_t *words)
{
	return -words[NEGATED_TYPE] & WORD_MASK;
}

/* Up to format 4 the sum carries around; from format 5 it rotates. */
static bool checksum_holds(const uint64_t *words)
{
	uint64_t carried = 0, rotated = 0;

	for (size_t i = CHECKSUM + 1; i < RECORD_WORDS; i++) {
		carried += words[i];
		rotated = (rotate_left(rotated) + words[i]) & WORD_MASK;
	}
	for (carried += words[CHECKSUM]; carried > WORD_MASK;)
		carried = (carried & WORD_MASK) + (carried >> WORD_BITS);
	return carried == WORD_MASK || (rotated ^ words[CHECKSUM]) == WORD_MASK;
}

static bool read_first(struct stream *stream, size_t number, uint64_t *words)
{
	struct stream_block block;

	return stream_locate(stream, number, &block) && block.size % (RECORD_WORDS * WORD) == 0 &&
	       pdp10_read(stream, block.at, RECORD_WORDS, words) && type_of(words) <= LAST_TYPE;
}

static bool has_checksums(struct stream *stream)
{
	enum { BLOCKS_TRIED = 4 };
	uint64_t words[RECORD_WORDS];

	for (size_t i = 0; i < BLOCKS_TRIED; i++)
		if (read_first(stream, i, words) && words[SEQUENCE] && checksum_holds(words))
			return true;
	return false;
}

static unsigned bid(struct stream *stream)
{
	uint64_t words[RECORD_WORDS];

	if (has_checksums(stream))
		return BID_CONFIRMED;
	return read_first(stream, 0, words) &&
			       (type_of(words) == SAVESET || type_of(words) == CONTINUED)
		       ? BID_CONVINCING
		       : BID_NONE;
}

static bool continues(struct stream *next)
{
	uint64_t words[RECORD_WORDS];

	return read_first(next, 0, words) && type_of(words) >= FILE_HEADER &&
	       type_of(words) != CONTINUED;
}

static time_t date_in(const struct dumper *dumper)
{
	const uint64_t *descriptor = dumper->descriptor;
	const uint64_t date = descriptor[descriptor[WRITTEN] ? WRITTEN : COPIED];

	if (!dumper->tenex || !date)
		return pdp10_date(date);
	return pdp10_date(date - right_half(date)) + right_half(date);
}

/* Gives the data the length that the descriptor says, and returns its form. */
static struct member_form fit_to_length(struct dumper *dumper, bool whole)
{
	struct splice *data = &dumper->listing->data;
	const uint64_t length = dumper->descriptor[LENGTH];
	const unsigned byte_size = dumper->descriptor[SIZES] >> BYTE_SIZE_SHIFT & BYTE_SIZE_MASK;
	const uint64_t words = pdp10_words(length, byte_size);
	const uint64_t paged = roundup(words * WORD, PAGE_BYTES);

	if (words == 0 || words > LARGEST_FILE_WORDS) {
		splice_lose(data, whole ? 0 : WORD);
		return pdp10_form(0, WORD_BITS);
	}
	listing_leftover_of(dumper->listing, data, paged, data->size - MIN(paged, data->size));
	splice_cut(data, words * WORD);
	if (whole && dumper->pages >= right_half(dumper->descriptor[SIZES]))
		splice_hole(data, words * WORD - data->size);
	splice_lose(data, words * WORD - data->size);
	return pdp10_form(length, byte_size);
}

static void close_file(struct dumper *dumper, bool whole)
{
	struct buffer path = { 0 };

	if (!dumper->open)
		return;

	struct member_facts facts = {
		.separator = *PART_BREAK,
		.name = buffer_text(&dumper->name),
		.version = dec_path(&path, buffer_text(&dumper->name), CONTROL_V),
		.date = date_in(dumper),
		.at = dumper->at,
		.form = fit_to_length(dumper, whole),
	};

	facts.path = buffer_text(&path);
	listing_file(dumper->listing, &facts);
	buffer_free(&path);
	dumper->open = false;
}

/* Protection and account follow the version, each after a semicolon and a letter. */
static void read_name(struct buffer *name, const uint64_t *page)
{
	put_asciz(name, page, DESCRIPTOR_IN_HEADER);
	for (size_t i = 0; i + 1 < name->size; i++) {
		if (name->data[i] == CONTROL_V)
			i++;
		else if (name->data[i] == ';' && name->data[i + 1] > '9')
			name->size = i;
	}
}

static void take_header(struct dumper *dumper, const struct pdp10_record *record)
{
	const uint64_t *page = record->words + HEADER_WORDS;
	struct buffer name = { 0 };

	read_name(&name, page);
	if (!dumper->open || !dumper->resumed ||
	    strcmp(buffer_text(&name), buffer_text(&dumper->name)) != 0) {
		close_file(dumper, false);
		dumper->open = true;
		dumper->at = record->at;
		dumper->pages = 0;
		memcpy(dumper->descriptor, page + DESCRIPTOR_IN_HEADER, sizeof(dumper->descriptor));
	}
	/* Nothing shows whether the reel before is here to its last page. */
	dumper->gaps_are_losses = dumper->resumed;
	dumper->resumed = false;
	buffer_free(&dumper->name);
	dumper->name = name;
}

static void take_page(struct dumper *dumper, const struct pdp10_record *record)
{
	struct splice *data = &dumper->listing->data;
	const uint64_t offset = (uint64_t)right_half(record->words[PAGE_NUMBER]) * PAGE_BYTES;
	const uint64_t at = record->at + HEADER_WORDS * WORD;

	/* Had the file gone on through the missing records, each would have moved it a page. */
	if (record->sound && offset < data->size + record->missing * PAGE_BYTES)
		close_file(dumper, false);
	if (!dumper->open) {
		listing_leftover(dumper->listing, at, PAGE_BYTES);
		return;
	}
	if (record->sound && dumper->gaps_are_losses)
		splice_lose(data, offset - data->size);
	else if (record->sound)
		splice_hole(data, offset - data->size);
	splice_add(data, at, PAGE_BYTES);
	dumper->gaps_are_losses = !record->sound;
	dumper->pages++;
}

/* A file that runs on to another reel has a trailer here whose file number is all ones. */
static void take_trailer(struct dumper *dumper, const struct pdp10_record *record)
{
	const uint64_t *page = record->words + HEADER_WORDS;

	if ((left_half(record->words[PAGE_NUMBER]) & FILE_NUMBER_MASK) == FILE_NUMBER_MASK &&
	    !dumper->tenex)
		return;
	if (dumper->tenex && record->sound && !record->missing)
		memcpy(dumper->descriptor, page, sizeof(dumper->descriptor));
	close_file(dumper, !dumper->gaps_are_losses);
}

static void take_record(struct dumper *dumper, const struct pdp10_record *record)
{
	const uint64_t type = type_of(record->words);

	/* TENEX counts its tape marks among the records. */
	if (record->missing && (!dumper->tenex || dumper->open) && type != SAVESET &&
	    type != CONTINUED) {
		listing_note(dumper->listing, record->at, "records are missing before this one");
		dumper->gaps_are_losses = true;
	}
	if (type == SAVESET || type == CONTINUED) {
		const uint64_t format = record->words[HEADER_WORDS];

		dumper->tenex = record->sound && (format == 0 || format > LAST_FORMAT);
		dumper->resumed = type == CONTINUED;
	} else if (type == FILE_HEADER) {
		take_header(dumper, record);
	} else if (type == DATA) {
		take_page(dumper, record);
	} else if (type == FILE_TRAILER) {
		take_trailer(dumper, record);
	} else if (type > LAST_TYPE) {
		listing_leftover(dumper->listing, record->at, RECORD_WORDS * WORD);
		dumper->gaps_are_losses = true;
	}
}

static void list(struct listing *listing)
{
	struct pdp10_walk walk = {
		.listing = listing,
		.record_words = RECORD_WORDS,
		.sequence_word = SEQUENCE,
		.checksum_holds = has_checksums(listing->stream) ? checksum_holds : NULL,
	};
	struct dumper dumper = { .listing = listing };
	struct pdp10_record record;

	if (!walk.checksum_holds)
		listing_remark(listing, 0,
			       "the checksums are of no known kind, and are not tested");
	while (pdp10_next(&walk, &record))
		take_record(&dumper, &record);
	close_file(&dumper, false);
	buffer_free(&dumper.name);
}

const struct archive_format dumper_archive = {
	.name = "tops20-dumper",
	.lenses = LENS_WORDS,
	.bid = bid,
	.continues = continues,
	.list = list,
};
