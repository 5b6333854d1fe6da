/* tar, from the Seventh Edition to pax. Old headers have no magic number, only a checksum. */
#include "formats/archives/unix/serial.h"

enum { MODE = 100, USER = 108, GROUP = 116, LENGTH = 124, TIME = 136, CHECKSUM = 148, TYPE = 156 };
enum { LENGTH_DIGITS = TIME - LENGTH, CHECKSUM_DIGITS = TYPE - CHECKSUM, BINARY_NUMBER = 0x80 };

/* Blanks, digits, then blanks or NULs. With its bytes swapped, a field seldom is one. */
static bool read_octal(const uint8_t *field, size_t width, uint64_t *value)
{
	size_t at = 0;

	while (at < width && field[at] == ' ')
		at++;
	for (*value = 0; at < width && field[at] >= '0' && field[at] <= '7'; at++)
		*value = *value << 3 | (field[at] & 7);
	while (at < width && (field[at] == ' ' || field[at] == 0))
		at++;
	return at == width;
}

/* Some machines added the bytes with their signs. */
static bool is_header(const uint8_t *bytes, size_t size)
{
	uint64_t recorded = 0, length = 0;
	int64_t sum = 0, negative = 0;

	if (size < UNIX_BLOCK || !read_octal(bytes + CHECKSUM, CHECKSUM_DIGITS, &recorded) ||
	    recorded == 0 ||
	    !(bytes[LENGTH] == BINARY_NUMBER || read_octal(bytes + LENGTH, LENGTH_DIGITS, &length)))
		return false;
	for (size_t at = 0; at < UNIX_BLOCK; at++) {
		sum += at - CHECKSUM < CHECKSUM_DIGITS ? ' ' : bytes[at];
		negative += bytes[at] >> 7;
	}
	return sum == (int64_t)recorded || sum - 256 * negative == (int64_t)recorded;
}

/* Other data may have one octal number where a header does, but seldom more. */
static bool was_header(const uint8_t *bytes, size_t size)
{
	enum { TELLING_NUMBERS = 2 };
	static const size_t starts[] = { MODE, USER, GROUP, LENGTH, TIME, CHECKSUM, TYPE };
	size_t numbers = 0;

	for (size_t i = 0; size >= UNIX_BLOCK && i + 1 < COUNT(starts); i++) {
		uint64_t value = 0;

		numbers +=
			read_octal(bytes + starts[i], starts[i + 1] - starts[i], &value) && value;
	}
	return numbers >= TELLING_NUMBERS;
}

static const struct serial_format tar = {
	.support = archive_read_support_format_tar,
	.alignment = UNIX_BLOCK,
	.end_size = (size_t)2 * UNIX_BLOCK,
	.is_header = is_header,
	.was_header = was_header,
};

static unsigned bid(struct stream *stream)
{
	struct buffer head = { 0 };
	const size_t start = serial_find_start(stream, &tar, &head);

	buffer_free(&head);
	if (start == SIZE_MAX)
		return BID_NONE;
	return start == 0 ? BID_CONFIRMED : BID_LIKELY;
}

static void list(struct listing *listing)
{
	serial_list(listing, &tar);
}

const struct archive_format tar_archive = {
	.name = "tar",
	.lenses = LENS_FRAMES | LENS_SWAPPED,
	.bid = bid,
	.list = list,
};
