/*
 * cpio. A header is followed by a name with its NUL, and then by the data.
 *
 *     binary   13 words of either byte order; the first is octal 070707
 *     odc      "070707" and 70 octal digits
 *     newc     "070701" and 104 hexadecimal digits; with "070702" the last 8 are a checksum
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "formats/archives/unix/serial.h"

enum { MAGIC = 070707, MAGIC_SIZE = 6, ODC_SIZE = 76, NEWC_SIZE = 110, CHECKSUM = 102 };
enum { MODE = 6, NAME_SIZE = 20, FILE_SIZE = 22, BINARY_SIZE = 26, TYPE_BITS = 0170000 };

static const char trailer[] = "TRAILER!!!";

static bool is_in_characters(const uint8_t *bytes, size_t size)
{
	const bool odc = size >= ODC_SIZE && memcmp(bytes, "070707", MAGIC_SIZE) == 0;

	if (!odc && (size < NEWC_SIZE || (memcmp(bytes, "070701", MAGIC_SIZE) != 0 &&
					  memcmp(bytes, "070702", MAGIC_SIZE) != 0)))
		return false;
	for (size_t at = 0; at < (odc ? ODC_SIZE : NEWC_SIZE); at++)
		if (!isxdigit(bytes[at]))
			return false;
	return true;
}

static size_t binary_word(const uint8_t *header, size_t at)
{
	return le16dec(header) == MAGIC ? le16dec(header + at) : be16dec(header + at);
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
	       (binary_word(bytes, MODE) & TYPE_BITS || strcmp(name, trailer) == 0);
}

static bool is_header(const uint8_t *bytes, size_t size)
{
	return is_in_characters(bytes, size) || is_binary(bytes, size);
}

static bool was_header(const uint8_t *bytes, size_t size)
{
	size_t digits = 0;

	for (size_t at = 0; at < MIN(size, ODC_SIZE); at++)
		digits += isxdigit(bytes[at]) != 0;
	return digits > ODC_SIZE * 3 / 4 || (size >= BINARY_SIZE && binary_word(bytes, 0) == MAGIC);
}

static bool data_holds(struct stream *stream, uint64_t at, const struct splice *data)
{
	const uint8_t *bytes = stream_peek(stream, at, NEWC_SIZE);
	char digits[NEWC_SIZE - CHECKSUM + 1] = "";
	uint32_t sum = 0;

	if (!bytes || memcmp(bytes, "070702", MAGIC_SIZE) != 0 || data->size == 0)
		return true;
	memcpy(digits, bytes + CHECKSUM, sizeof(digits) - 1);
	for (uint64_t done = 0; done < data->size;) {
		size_t size = 0;

		if (!(bytes = stream_piece(stream, data->runs->at + done, &size)))
			return true;
		for (size_t i = 0; i < size && done < data->size; i++, done++)
			sum += bytes[i];
	}
	return stream_believes(stream, sum == strtoul(digits, NULL, 16));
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
		at += BINARY_SIZE + roundup(binary_word(header, NAME_SIZE), 2) +
		      roundup(binary_word(header, FILE_SIZE) << 16 |
				      binary_word(header, FILE_SIZE + 2),
			      2);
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
