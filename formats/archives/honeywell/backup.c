/*
 * A dump of the Multics hierarchy, in the words of reel.h. Each entry is for a segment, a
 * directory, or the list of what a directory holds. Entries and contents start on a multiple of
 * 256 words.
 *
 *     entry   banner (30) | size of the preamble | size of the contents | preamble | contents
 */
#include <string.h>
#include <sys/param.h>

#include "formats/archives/honeywell/reel.h"
#include "formats/base/words.h"

#define Z_LINE " z z z z z z z z z z z z z z z z"

static const char banner[] =
	Z_LINE "This is the beginning of a backup logical record.       " Z_LINE;

enum { PAGE = 256, PREAMBLE_SIZE = 30, CONTENTS_SIZE, HEAD = 32, LARGEST_SEGMENT = 1 << 18 };
enum { CHARS_IN_WORD = 4, LONGEST_NAME = 32, LONGEST_PATH = 168, RECORDS_TO_BID_ON = 4 };

/* Words of the preamble, from whose start its offsets count. A text follows its length. */
enum { DIRECTORY = 0, ENTRY_NAME = 43, BIT_COUNT = 52, TYPE, DUMPED, BRANCH = 64, BRANCH_COUNT };
enum { LINKS = 66, LINK_COUNT };
enum { OLD_SEGMENT = 1, OLD_DIRECTORY, DIRECTORY_LIST, SEGMENT = 19, NEW_DIRECTORY };

/* Words of a branch, a link and a link's target. */
enum { MODIFIED = 4, BRANCH_NAMES = 17, LINK_NAMES = 8, LINK_SIZE = 10, TARGET_PATH = 9 };
enum { NAME_SIZE = 9, NAME_LENGTH_SHIFT = 19, NAME_COUNT_MASK = 0377777 };

#define CLOCK_MASK ((UINT64_C(1) << 52) - 1)

struct dump {
	struct listing *listing;
	struct splice words;
	struct buffer preamble, path, target;
	bool last_reel;
	uint64_t at;
	size_t names_left; /* that the preamble has room for, which bounds a damaged count */
};

static uint8_t char_at(const uint8_t *words, size_t index)
{
	const uint64_t word = word_at(words, index / CHARS_IN_WORD);

	return (uint8_t)MIN(word >> (27 - 9 * (index % CHARS_IN_WORD)) & 0777, UINT8_MAX);
}

static bool is_banner(const uint8_t *words)
{
	for (size_t i = 0; words && banner[i]; i++)
		if (char_at(words, i) != (uint8_t)banner[i])
			return false;
	return words;
}

static unsigned bid(struct stream *stream)
{
	struct multics_header header;
	struct stream_block block = { 0 };

	for (size_t number = 0; number < RECORDS_TO_BID_ON; number++) {
		if (!multics_record(stream, number, &block, &header)) {
			if (!block.bad)
				break;
			continue;
		}
		for (size_t word = 0; word + HEAD <= header.data_bits / WORD_BITS; word += PAGE)
			if (is_banner(block.bytes + (header.first_data_word + word) * WORD))
				return BID_CONFIRMED;
	}
	return BID_NONE;
}

static bool continues(struct stream *next)
{
	struct multics_header header;
	struct stream_block block = { 0 };

	return multics_record(next, 0, &block, &header) ? !header.label : block.bad;
}

/* Zeros lie past the end of the preamble. */
static uint64_t word(const struct dump *dump, size_t index)
{
	return index < dump->preamble.size / WORD ? word_at(dump->preamble.data, index) : 0;
}

static void put_text(struct buffer *out, const struct dump *dump, size_t index, uint64_t length,
		     size_t longest)
{
	const size_t words = dump->preamble.size / WORD;
	const size_t room = index < words ? (words - index) * CHARS_IN_WORD : 0;
	const size_t count = MIN(length, MIN(longest, room));
	uint8_t chars[LONGEST_PATH];

	for (size_t i = 0; i < count; i++)
		chars[i] = char_at(dump->preamble.data + index * WORD, i);
	name_put(out, code_named("ascii9"), chars, count);
}

/* A clock counts microseconds from the start of 1901. */
static time_t time_at(const struct dump *dump, size_t index)
{
	const uint64_t clock =
		(word(dump, index) << WORD_BITS | word(dump, index + 1)) & CLOCK_MASK;

	return clock ? date_of(1901, 1, 1) + (time_t)(clock / 1000000) : NO_DATE;
}

/* Facts for the name at word `index` in the entry's directory; valid until the next are made. */
static struct member_facts named(struct dump *dump, size_t index, uint64_t length, time_t date)
{
	buffer_clear(&dump->path);
	put_text(&dump->path, dump, DIRECTORY + 1, word(dump, DIRECTORY), LONGEST_PATH);
	if (strcmp(buffer_text(&dump->path), ">") != 0)
		buffer_puts(&dump->path, ">");
	put_text(&dump->path, dump, index + 1, length, LONGEST_NAME);
	return (struct member_facts){
		.path = buffer_text(&dump->path), .separator = '>', .date = date, .at = dump->at
	};
}

/*
 * Gives `file`, or else a link to `dump->target`, its names from number `first` on. The word at
 * `field` has their offset, and the next one their count.
 */
static void add_names(struct dump *dump, size_t field, size_t first, uint32_t file, time_t date)
{
	const size_t count = MIN(word(dump, field + 1) & NAME_COUNT_MASK, dump->names_left);

	dump->names_left -= count;
	for (size_t i = first; i < count; i++) {
		const size_t index = right_half(word(dump, field)) + i * NAME_SIZE;
		const uint64_t length = word(dump, index) >> NAME_LENGTH_SHIFT;
		const struct member_facts facts = named(dump, index, length, date);

		if (length > 0 && file != NO_MEMBER)
			listing_alias(dump->listing, file, &facts);
		else if (length > 0)
			listing_link(dump->listing, &facts, buffer_text(&dump->target));
	}
}

static void take_links(struct dump *dump)
{
	const size_t count = MIN(word(dump, LINK_COUNT), dump->preamble.size / WORD / LINK_SIZE);

	for (size_t i = 0; i < count; i++) {
		const size_t link = left_half(word(dump, LINKS)) + i * LINK_SIZE;
		const size_t target = left_half(word(dump, link + LINK_NAMES));

		buffer_clear(&dump->target);
		put_text(&dump->target, dump, target + TARGET_PATH,
			 word(dump, target) >> NAME_LENGTH_SHIFT, LONGEST_PATH);
		add_names(dump, link + LINK_NAMES, 0, NO_MEMBER, time_at(dump, link + MODIFIED));
	}
}

/* `listing->data` holds whole pages, and the bit count says how much of them is the file. */
static uint32_t take_segment(struct dump *dump, struct member_facts *facts)
{
	struct listing *listing = dump->listing;
	const uint64_t bits = word(dump, BIT_COUNT);
	const uint64_t size = howmany(bits, WORD_BITS) * WORD;

	facts->form = (struct member_form){ .code = code_named("ascii9"), .unit = UNIT_NINE_BITS };
	if (bits > 0 && size <= listing->data.size) {
		facts->form.spare_bits = (uint8_t)(roundup(bits, WORD_BITS) - bits);
		listing_leftover_of(listing, &listing->data, size, listing->data.size - size);
		splice_cut(&listing->data, size);
	}
	return listing_file(listing, facts);
}

static void take_preamble(struct dump *dump)
{
	struct listing *listing = dump->listing;
	const uint64_t type = word(dump, TYPE);
	const size_t branch = left_half(word(dump, BRANCH));
	const time_t modified =
		word(dump, BRANCH_COUNT) ? time_at(dump, branch + MODIFIED) : NO_DATE;
	struct member_facts facts = named(dump, ENTRY_NAME, word(dump, ENTRY_NAME),
					  modified != NO_DATE ? modified : time_at(dump, DUMPED));
	uint32_t file = NO_MEMBER;

	if (type == SEGMENT || type == OLD_SEGMENT) {
		file = take_segment(dump, &facts);
	} else if (type == NEW_DIRECTORY || type == OLD_DIRECTORY) {
		listing_directory(listing, &facts);
		buffer_clear(&dump->target);
		buffer_puts(&dump->target, strrchr(facts.path, '>') + 1);
	} else {
		if (type == DIRECTORY_LIST)
			take_links(dump);
		return;
	}
	if (word(dump, BRANCH_COUNT))
		add_names(dump, branch + BRANCH_NAMES, 1, file, facts.date);
}

static const uint8_t *head_at(struct dump *dump, uint64_t offset)
{
	const uint8_t *head = splice_peek(&dump->words, dump->listing->stream, offset, HEAD * WORD);

	return is_banner(head) ? head : NULL;
}

/* The first entry from `offset`, or the end of the words. */
static uint64_t find_entry(struct dump *dump, uint64_t offset)
{
	while (offset < dump->words.size && !stream_failed(dump->listing->stream) &&
	       !head_at(dump, offset)) {
		uint64_t alike = 0;
		const bool lost = splice_address(&dump->words, offset, &alike) == RUN_LOST;

		offset += roundup(lost ? alike : 1, PAGE * WORD);
	}
	return MIN(offset, dump->words.size);
}

/* Copies as much of the preamble as can be trusted, and at any rate its page with the path. */
static void read_preamble(struct dump *dump, uint64_t offset, uint64_t end)
{
	struct stream *stream = dump->listing->stream;
	const uint64_t first = offset + HEAD * WORD;
	uint64_t sound = offset + PAGE * WORD;

	while (sound < end &&
	       splice_is_sound(&dump->words, stream, sound, MIN(PAGE * WORD, end - sound)))
		sound += PAGE * WORD;
	if (sound < end)
		listing_note(dump->listing, dump->at,
			     "some of this entry's links or names are lost");

	const size_t size = MIN(MIN(sound, end), dump->words.size) - first;
	const uint8_t *preamble = splice_peek(&dump->words, stream, first, size);

	buffer_clear(&dump->preamble);
	if (preamble)
		buffer_append(&dump->preamble, preamble, size);
	stream_has_memory(stream, !dump->preamble.failed);
	dump->names_left = size / WORD / NAME_SIZE;
}

/* Returns the offset of the next. */
static uint64_t take_entry(struct dump *dump, uint64_t offset, const uint8_t *head)
{
	struct listing *listing = dump->listing;
	const uint64_t preamble_end =
		offset + (HEAD + MIN(word_at(head, PREAMBLE_SIZE), LARGEST_SEGMENT)) * WORD;
	const uint64_t contents = roundup(preamble_end, PAGE * WORD);
	const uint64_t size = MIN(word_at(head, CONTENTS_SIZE), LARGEST_SEGMENT) * WORD;
	const uint64_t end = roundup(contents + size, PAGE * WORD);
	/* Contents may hold a banner, which counts only if none is where the next should be. */
	const uint64_t next = end == dump->words.size || head_at(dump, end)
				      ? end
				      : find_entry(dump, offset + PAGE * WORD);

	dump->at = splice_address(&dump->words, offset, NULL);
	/* If the end of a reel cuts it short, the dumper begins it again on the next. */
	if (!dump->last_reel && next < contents + size && next == dump->words.size) {
		listing_leftover_of(listing, &dump->words, offset, next - offset);
		return next;
	}
	read_preamble(dump, offset, MIN(preamble_end, next));
	if (next < end && next < dump->words.size) {
		listing_note(listing, dump->at, "another entry starts before this one ends");
		splice_lose(&listing->data, MAX(size, WORD));
		listing_leftover_of(listing, &dump->words, MIN(contents, next),
				    next - MIN(contents, next));
	} else {
		splice_copy(&listing->data, &dump->words, contents, size);
	}
	take_preamble(dump);
	listing_leftover_of(listing, &listing->data, 0, listing->data.size);
	splice_cut(&listing->data, 0);
	return MIN(next, end);
}

static void take_entries(struct dump *dump)
{
	for (uint64_t offset = 0;
	     offset < dump->words.size && !stream_failed(dump->listing->stream);) {
		const uint8_t *head = head_at(dump, offset);

		if (head) {
			offset = take_entry(dump, offset, head);
		} else {
			const uint64_t next = find_entry(dump, offset);

			listing_leftover_of(dump->listing, &dump->words, offset, next - offset);
			offset = next;
		}
	}
	splice_cut(&dump->words, 0);
}

static void list(struct listing *listing)
{
	struct dump dump = { .listing = listing };
	struct stream_block block;

	for (size_t number = 0; !dump.last_reel;) {
		number = multics_join(listing, number, &dump.words);
		dump.last_reel = !stream_locate(listing->stream, number, &block);
		take_entries(&dump);
	}
	splice_free(&dump.words);
	buffer_free(&dump.preamble);
	buffer_free(&dump.path);
	buffer_free(&dump.target);
}

const struct archive_format multics_backup_archive = {
	.name = "multics-backup",
	.lenses = LENS_BINARY,
	.bid = bid,
	.continues = continues,
	.list = list,
};
