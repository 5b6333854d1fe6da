/*
 * TOPS-10 BACKUP, and Interchange, which is the same without devices and directories.
 *
 * A record is a header of 32 words and a page. The page holds descriptive words and then data.
 * The descriptive words are a chain of items, each of which starts with type,,length.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "formats/archives/dec/pdp10.h"

enum { TYPE, SEQUENCE, REEL, FLAGS, CHECKSUM, DATA_WORDS, DESCRIPTIVE_WORDS, DATA_OFFSET = 13 };
enum { HEADER_WORDS = 32, RECORD_WORDS = HEADER_WORDS + PAGE_WORDS };
enum { TYPE_LABEL = 1, TYPE_FILE = 4, TYPE_CONTINUED = 8 };
enum { LAST_OF_FILE_BIT = 0, NO_CHECKSUM_BIT = 2, FIRST_OF_FILE_BIT = 3 };
enum { ITEM_NAME = 1, ITEM_ATTRIBUTES = 2 };
enum { PART_DEVICE = 1, PART_NAME, PART_EXTENSION, PART_GENERATION = 5, PART_DIRECTORY = 32 };
enum { WRITTEN = 2, LENGTH = 5, BYTE_SIZE, ATTRIBUTE_WORDS };

struct items {
	const uint64_t *words;
	size_t count;
};

struct open_file {
	struct listing *listing;
	bool open;
	struct buffer path, name;
	struct member_facts facts;
	uint64_t size; /* or UINT64_MAX if the tape does not say */
};

static bool sum_agrees(const uint64_t *words)
{
	uint64_t sum = 0;

	for (size_t i = 0; i < RECORD_WORDS; i++)
		sum = rotate_left((sum + (i == CHECKSUM ? 0 : words[i])) & WORD_MASK);
	return sum == words[CHECKSUM];
}

static bool checksum_holds(const uint64_t *words)
{
	return word_bit(words[FLAGS], NO_CHECKSUM_BIT) || sum_agrees(words);
}

static bool is_plausible(const uint64_t *words)
{
	return words[TYPE] >= TYPE_LABEL && words[TYPE] <= TYPE_CONTINUED &&
	       words[DATA_WORDS] + words[DESCRIPTIVE_WORDS] <= PAGE_WORDS;
}

/* The second block is tried too, so that a bad first one does not cost the saveset. */
static unsigned bid(struct stream *stream)
{
	uint64_t words[RECORD_WORDS];
	struct stream_block block;

	for (size_t i = 0; i < 2 && stream_locate(stream, i, &block); i++)
		if (block.size % (RECORD_WORDS * WORD) == 0 &&
		    pdp10_read(stream, block.at, RECORD_WORDS, words) && is_plausible(words) &&
		    stream_believes(stream, checksum_holds(words)))
			return sum_agrees(words) ? BID_CONFIRMED : BID_CONVINCING;
	return BID_NONE;
}

/* What follows the first word of an item, or nothing. */
static struct items find_item(struct items chain, unsigned type)
{
	while (chain.count > 0 && right_half(*chain.words) > 0) {
		const size_t length = MIN(right_half(*chain.words), chain.count);

		if (left_half(*chain.words) == type)
			return (struct items){ chain.words + 1, length - 1 };
		chain.words += length;
		chain.count -= length;
	}
	return (struct items){ 0 };
}

/* Adds a part of the name, if there is one, to both spellings of it. */
static bool put_part(struct open_file *file, struct items parts, unsigned type, const char *in_path,
		     const char *in_name)
{
	const struct items part = find_item(parts, type);
	struct buffer text = { 0 };

	put_asciz(&text, part.words, part.count);

	const bool present = text.size > 0;
	uint8_t *underline =
		present && type == PART_DIRECTORY ? memchr(text.data, '_', text.size) : NULL;

	/* [76,5] is stored as 76_5. */
	if (underline)
		*underline = ',';
	if (present) {
		buffer_printf(&file->path, "%s%s", in_path, buffer_text(&text));
		buffer_printf(&file->name, "%s%s", in_name, buffer_text(&text));
	}
	buffer_free(&text);
	return present;
}

static void read_name(struct open_file *file, struct items parts)
{
	unsigned directory = PART_DIRECTORY;

	buffer_clear(&file->path);
	buffer_clear(&file->name);
	if (put_part(file, parts, PART_DEVICE, "", ""))
		buffer_puts(&file->name, ":");
	while (put_part(file, parts, directory, PART_BREAK,
			directory == PART_DIRECTORY ? "[" : ","))
		directory++;
	buffer_puts(&file->name, directory > PART_DIRECTORY ? "]" : "");
	buffer_puts(&file->path, PART_BREAK);
	put_part(file, parts, PART_NAME, "", "");
	put_part(file, parts, PART_EXTENSION, ".", ".");

	const size_t path_size = file->path.size, name_size = file->name.size;

	if (put_part(file, parts, PART_GENERATION, "", "."))
		file->facts.version =
			(uint32_t)strtoul(buffer_text(&file->name) + name_size + 1, NULL, 10);
	file->path.size = path_size;
}

static void close_file(struct open_file *file, bool whole)
{
	struct splice *data = &file->listing->data;

	if (!file->open)
		return;
	if (file->size == UINT64_MAX)
		file->size = data->size + (whole ? 0 : WORD);
	splice_cut(data, file->size);
	splice_lose(data, file->size - data->size);
	file->facts.path = buffer_text(&file->path);
	file->facts.name = buffer_text(&file->name);
	listing_file(file->listing, &file->facts);
	file->open = false;
}

static void open_file(struct open_file *file, const struct pdp10_record *record)
{
	const struct items items = { record->words + HEADER_WORDS,
				     (size_t)record->words[DESCRIPTIVE_WORDS] };
	const struct items attributes = find_item(items, ITEM_ATTRIBUTES);

	file->open = true;
	file->size = UINT64_MAX;
	file->facts = (struct member_facts){ .separator = *PART_BREAK,
					     .date = NO_DATE,
					     .at = record->at,
					     .form = pdp10_form(0, WORD_BITS) };
	read_name(file, find_item(items, ITEM_NAME));
	if (attributes.count < ATTRIBUTE_WORDS)
		return;

	const unsigned byte_size = right_half(attributes.words[BYTE_SIZE]);

	file->facts.date = pdp10_date(attributes.words[WRITTEN]);
	file->facts.form = pdp10_form(attributes.words[LENGTH], byte_size);
	file->size = pdp10_words(attributes.words[LENGTH], byte_size) * WORD;
}

static void take_file_record(struct open_file *file, const struct pdp10_record *record)
{
	struct listing *listing = file->listing;
	const uint64_t *words = record->words;
	const uint64_t at = record->at + (HEADER_WORDS + words[DESCRIPTIVE_WORDS]) * WORD;
	const uint64_t offset = words[DATA_OFFSET] * WORD;
	const bool first = word_bit(words[FLAGS], FIRST_OF_FILE_BIT);

	/* Had the file gone on through the missing records, each would have moved it a page. */
	if (first ||
	    (record->missing && offset < listing->data.size + record->missing * PAGE_WORDS * WORD))
		close_file(file, false);
	if (first)
		open_file(file, record);
	if (!file->open) {
		listing_leftover(listing, at, words[DATA_WORDS] * WORD);
		return;
	}
	if (record->sound && words[DATA_WORDS] > 0 && offset > listing->data.size)
		splice_lose(&listing->data, offset - listing->data.size);
	splice_add(&listing->data, at, words[DATA_WORDS] * WORD);
	if (word_bit(words[FLAGS], LAST_OF_FILE_BIT))
		close_file(file, true);
}

static void list(struct listing *listing)
{
	struct pdp10_walk walk = { .listing = listing,
				   .record_words = RECORD_WORDS,
				   .sequence_word = SEQUENCE,
				   .checksum_holds = checksum_holds };
	struct open_file file = { .listing = listing };
	struct pdp10_record record;
	uint64_t missing = 0;

	while (pdp10_next(&walk, &record)) {
		if (record.missing)
			listing_note(listing, record.at, "records are missing before this one");
		record.missing = missing += record.missing;
		if (!is_plausible(record.words)) {
			listing_note(listing, record.at, "the record's header makes no sense");
			listing_leftover(listing, record.at, RECORD_WORDS * WORD);
			missing++;
		} else if (record.words[TYPE] == TYPE_FILE) {
			take_file_record(&file, &record);
			missing = 0;
		}
	}
	close_file(&file, false);
	buffer_free(&file.path);
	buffer_free(&file.name);
}

const struct archive_format tops10_archive = {
	.name = "tops10-backup",
	.lenses = LENS_WORDS,
	.bid = bid,
	.list = list,
};
