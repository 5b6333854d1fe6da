/*
 * cpio. A header is followed by a name with its NUL, and then by the data.
 *
 *     binary   13 words of either byte order; the first is octal 070707
 *     odc      "070707" and 70 octal digits
 *     newc     "070701" and 104 hexadecimal digits; with "070702" the last 8 are a checksum
 */
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>

#include "formats/archives/unix/serial.h"

enum { MAGIC = 070707, MAGIC_SIZE = 6, ODC_SIZE = 76, NEWC_SIZE = 110, CHECKSUM = 102 };
enum { MODE = 6, NAME_SIZE = 20, FILE_SIZE = 22, BINARY_SIZE = 26 };

static const char trailer[] = "TRAILER!!!";

#define NEWC_FIELDS                                                                                \
	.size = NEWC_SIZE, .base = 16, .mode = 14, .name_size = 94, .digits = 8, .file_size = 54,  \
	.file_size_digits = 8

/* Where a header in characters has the fields that size what libarchive reads into memory. */
static const struct spelt_header {
	const char *magic;
	size_t size;
	int base;
	size_t mode, name_size, digits, file_size, file_size_digits;
} spelt_headers[] = {
	{ "070707", .size = ODC_SIZE, .base = 8, .mode = 18, .name_size = 59, .digits = 6,
	  .file_size = 65, .file_size_digits = 11 },
	{ "070701", NEWC_FIELDS },
	{ "070702", NEWC_FIELDS },
};

static uint64_t number_at(const uint8_t *field, size_t digits, int base)
{
	char text[sizeof("77777777777")] = "";

	memcpy(text, field, digits);
	return strtoull(text, NULL, base);
}

/* A name, and the target of a link, are no longer than a path can be. */
static bool is_modest(uint64_t mode, uint64_t name_size, uint64_t file_size)
{
	return name_size <= PATH_MAX && (!S_ISLNK(mode) || file_size <= PATH_MAX);
}

static bool is_in_characters(const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < COUNT(spelt_headers); i++) {
		const struct spelt_header *kind = &spelt_headers[i];

		if (size < kind->size || memcmp(bytes, kind->magic, MAGIC_SIZE) != 0)
			continue;
		for (size_t at = 0; at < kind->size; at++)
			if (!isxdigit(bytes[at]))
				return false;
		return is_modest(
			number_at(bytes + kind->mode, kind->digits, kind->base),
			number_at(bytes + kind->name_size, kind->digits, kind->base),
			number_at(bytes + kind->file_size, kind->file_size_digits, kind->base));
	}
	return false;
}

static size_t binary_word(const uint8_t *header, size_t at)
{
	return le16dec(header) == MAGIC ? le16dec(header + at) : be16dec(header + at);
}

static size_t binary_file_size(const uint8_t *header)
{
	return binary_word(header, FILE_SIZE) << 16 | binary_word(header, FILE_SIZE + 2);
}

/* Two bytes of magic are little, so the name must be as long as it says. */
static bool is_binary(const uint8_t *bytes, size_t size)
{
	if (size < BINARY_SIZE || binary_word(bytes, 0) != MAGIC)
		return false;

	const char *name = (const char *)bytes + BINARY_SIZE;
	const size_t name_size = binary_word(bytes, NAME_SIZE);

	return name_size > 1 && name_size <= size - BINARY_SIZE &&
	       strnlen(name, name_size) == name_size - 1 &&
	       is_modest(binary_word(bytes, MODE), name_size, binary_file_size(bytes)) &&
	       (binary_word(bytes, MODE) & S_IFMT || strcmp(name, trailer) == 0);
}

static bool is_header(const uint8_t *bytes, size_t size)
{
	return is_in_characters(bytes, size) || is_binary(bytes, size);
}

static bool was_header(const uint8_t *bytes, size_t size)
{
	enum { MOSTLY_DIGITS = ODC_SIZE * 3 / 4 };
	size_t digits = 0;

	for (size_t at = 0; at < MIN(size, ODC_SIZE); at++)
		digits += isxdigit(bytes[at]) != 0;
	return digits > MOSTLY_DIGITS || (size >= BINARY_SIZE && binary_word(bytes, 0) == MAGIC);
}

static bool data_holds(struct stream *stream, uint64_t at, const struct splice *data)
{
	const uint8_t *bytes = stream_peek(stream, at, NEWC_SIZE);
	uint32_t sum = 0;

	if (!bytes || memcmp(bytes, "070702", MAGIC_SIZE) != 0 || data->size == 0)
		return true;

	const uint64_t recorded = number_at(bytes + CHECKSUM, NEWC_SIZE - CHECKSUM, 16);

	for (uint64_t done = 0; done < data->size;) {
		size_t size = 0;

		if (!(bytes = stream_piece(stream, data->runs->at + done, &size)))
			return true;
		for (size_t i = 0; i < size && done < data->size; i++, done++)
			sum += bytes[i];
	}
	return stream_believes(stream, sum == recorded);
}

static const struct serial_format cpio = {
	.support = archive_read_support_format_cpio,
	.alignment = 1,
	.is_header = is_header,
	.was_header = was_header,
	.data_holds = data_holds,
};

/*
 * With its bytes swapped, a binary archive looks like one of the other byte order, until a name of
 * odd length or the trailer gives it away.
 */
static bool names_read_well(struct stream *stream, uint64_t at)
{
	enum { HEADERS_TRIED = 32 };

	for (size_t i = 0; i < HEADERS_TRIED && at + BINARY_SIZE < stream_size(stream); i++) {
		const size_t size = MIN(stream_size(stream) - at, UNIX_BLOCK);
		const uint8_t *header = stream_peek(stream, at, size);

		if (!header || binary_word(header, 0) != MAGIC)
			break;
		if (!is_binary(header, size))
			return false;

		const size_t name_size = binary_word(header, NAME_SIZE);
		const size_t data_size = binary_file_size(header);

		at += BINARY_SIZE + name_size + name_size % 2 + data_size + data_size % 2;
	}
	return true;
}

static unsigned bid(struct stream *stream)
{
	struct buffer head = { 0 };
	const size_t start = serial_find_start(stream, &cpio, &head);
	const bool in_characters = start == 0 && is_in_characters(head.data, head.size);

	buffer_free(&head);
	if (start == SIZE_MAX)
		return BID_NONE;
	if (!names_read_well(stream, start))
		return BID_LAST_RESORT;
	if (in_characters)
		return BID_CONFIRMED;
	return start == 0 ? BID_CONVINCING : BID_LIKELY;
}

static void list(struct listing *listing)
{
	serial_list(listing, &cpio);
}

const struct archive_format cpio_archive = {
	.name = "cpio",
	.lenses = LENS_FRAMES | LENS_SWAPPED,
	.bid = bid,
	.list = list,
};
