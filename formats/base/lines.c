#include "formats/base/lines.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/base/bounds.h"
#include "formats/base/unicode.h"

enum { DOS_END_OF_FILE = 0x1A };

/* Without a mark, UTF-16 shows in the zero half of its first character. */
static void decide_encoding(struct line_reader *reader)
{
	const uint8_t *first = reader->carry;

	if ((first[0] == 0xFF && first[1] == 0xFE) || (first[0] && !first[1]))
		reader->encoding = TEXT_UTF16LE;
	else if ((first[0] == 0xFE && first[1] == 0xFF) || (!first[0] && first[1]))
		reader->encoding = TEXT_UTF16BE;
	else
		reader->encoding = TEXT_UTF8;
}

static void release_carry(struct line_reader *reader)
{
	buffer_append(&reader->text, reader->carry, reader->carried);
	reader->carried = 0;
}

static uint32_t code_unit(const struct line_reader *reader, size_t at)
{
	const size_t high = reader->encoding == TEXT_UTF16LE;

	return (uint32_t)reader->carry[at + high] << 8 | reader->carry[at + 1 - high];
}

static void convert_utf16(struct line_reader *reader)
{
	uint32_t point = code_unit(reader, 0);

	if ((point & 0xFC00) == 0xD800) {
		if (reader->carried < 4)
			return;

		const uint32_t low = code_unit(reader, 2);

		if ((low & 0xFC00) == 0xDC00)
			point = 0x10000 + ((point & 0x3FF) << 10 | (low & 0x3FF));
	}
	/* A lone surrogate comes out as bytes that no later step takes for UTF-8. */
	buffer_put_point(&reader->text, point);
	reader->carried = 0;
}

static bool ends_line(uint8_t byte)
{
	return byte == '\n' || byte == '\r';
}

/* The number of the line that begins at `start`. */
static uint64_t number_at(const struct line_reader *reader, size_t start)
{
	struct line_reader copy = *reader;
	struct line line;

	copy.text.size = start;
	while (lines_next(&copy, &line))
		continue;
	return copy.number + 1;
}

/* Strides from line end to line end, as far each time as the limit allows. */
static bool check_lengths(const struct line_reader *reader, struct error *error)
{
	for (size_t start = 0, end = 0; reader->text.size - start > MAX_LINE; start = end) {
		end = start + MAX_LINE + 1;
		while (end > start && !ends_line(reader->text.data[end - 1]))
			end--;
		if (end == start)
			return FAIL(error, EINVAL,
				    "line %" PRIu64 " is over the limit of %zu bytes",
				    number_at(reader, start), MAX_LINE);
	}
	return true;
}

bool lines_feed(struct line_reader *reader, const void *bytes, size_t count, struct error *error)
{
	const uint8_t *next = bytes;

	buffer_consume(&reader->text, reader->start);
	reader->scanned -= reader->start;
	reader->start = 0;
	for (; count > 0 && reader->encoding != TEXT_UTF8; count--) {
		reader->carry[reader->carried++] = *next++;
		if (reader->encoding == TEXT_UNDECIDED && reader->carried == 2)
			decide_encoding(reader);
		if (reader->encoding == TEXT_UTF8)
			release_carry(reader);
		else if (reader->carried % 2 == 0)
			convert_utf16(reader);
	}
	buffer_append(&reader->text, next, count);
	return reader->text.failed ? FAIL_MEMORY(error) : check_lengths(reader, error);
}

static void take(struct line_reader *reader, size_t end, struct line *line)
{
	static const char mark[] = "\xEF\xBB\xBF";

	line->text = (const char *)reader->text.data + reader->start;
	line->size = end - reader->start;
	line->number = ++reader->number;
	/* Files joined with cat have a mark at the head of each. */
	if (line->size >= 3 && memcmp(line->text, mark, 3) == 0) {
		line->text += 3;
		line->size -= 3;
	}
}

bool lines_next(struct line_reader *reader, struct line *line)
{
	const uint8_t *text = reader->text.data;

	if (reader->after_cr && reader->start < reader->text.size) {
		reader->start += text[reader->start] == '\n';
		reader->scanned = reader->start;
		reader->after_cr = false;
	}
	for (size_t at = reader->scanned; at < reader->text.size; at++) {
		if (!ends_line(text[at]))
			continue;
		take(reader, at, line);
		reader->after_cr = text[at] == '\r';
		reader->start = reader->scanned = at + 1;
		return true;
	}
	reader->scanned = reader->text.size;
	return false;
}

bool lines_last(struct line_reader *reader, struct line *line)
{
	if (reader->encoding != TEXT_UNDECIDED && reader->carried) {
		buffer_fill(&reader->text, 0xFF, 1); /* half a character is not text */
		reader->carried = 0;
	}
	release_carry(reader);
	if (lines_next(reader, line))
		return true;
	if (reader->start == reader->text.size)
		return false;
	take(reader, reader->text.size, line);
	reader->start = reader->scanned;
	if (line->size > 0 && line->text[line->size - 1] == DOS_END_OF_FILE)
		line->size--;
	return line->size > 0;
}

/* How many bytes at the end of the text begin a character and do not finish it. */
static size_t unfinished(const uint8_t *text, size_t start, size_t end)
{
	enum { FIRST_LEAD = 0xC2, LAST_LEAD = 0xF4 };

	for (size_t back = 1; back <= 3 && back <= end - start; back++) {
		const uint8_t byte = text[end - back];

		if (byte >= FIRST_LEAD && byte <= LAST_LEAD)
			return back < (byte >= 0xF0 ? 4U : byte >= 0xE0 ? 3U : 2U) ? back : 0;
		if ((byte & 0xC0) != 0x80)
			break;
	}
	return 0;
}

bool lines_drop_half_character(struct line_reader *reader)
{
	const uint8_t first = reader->carry[0];
	const size_t size = unfinished(reader->text.data, reader->start, reader->text.size);

	/* A single byte says nothing yet of its encoding, but in ASCII it is a whole character. */
	if (reader->carried && (reader->encoding != TEXT_UNDECIDED || !first || first >= 0x80)) {
		reader->carried = 0;
		return true;
	}
	reader->text.size -= size;
	reader->scanned = MIN(reader->scanned, reader->text.size);
	return size > 0;
}

bool lines_peek(const struct line_reader *reader, struct line *line)
{
	struct line_reader copy = *reader;
	const uint8_t *text = reader->text.data;
	size_t end = reader->text.size - unfinished(text, reader->start, reader->text.size);

	end -= end > reader->start && text[end - 1] == DOS_END_OF_FILE;
	if (end == reader->start)
		return false;
	take(&copy, end, line);
	return true;
}

void lines_discard(struct line_reader *reader)
{
	buffer_clear(&reader->text);
	reader->start = reader->scanned = reader->carried = 0;
}

void lines_copy(struct line_reader *copy, const struct line_reader *reader)
{
	*copy = *reader;
	copy->text = (struct buffer){ 0 };
	buffer_append(&copy->text, reader->text.data, reader->text.size);
	if (copy->text.failed)
		copy->start = copy->scanned = 0;
}

void lines_free(struct line_reader *reader)
{
	buffer_free(&reader->text);
	*reader = (struct line_reader){ 0 };
}

static bool feed_descriptor(struct line_reader *reader, int fd, struct error *error)
{
	struct stat status;
	uint8_t piece[4096];
	ssize_t count = 0;

	if (fstat(fd, &status) < 0 || !S_ISREG(status.st_mode))
		return FAIL(error, EINVAL, "not a regular file");
	if ((size_t)status.st_size > MAX_TEXT_FILE)
		return FAIL(error, EFBIG, "over the limit of %zu MiB for a text file",
			    MAX_TEXT_FILE / MIB);
	while ((count = read(fd, piece, sizeof(piece))) > 0)
		if (!lines_feed(reader, piece, (size_t)count, error))
			return false;
	return count == 0 || FAIL_ERRNO(error, "cannot read");
}

bool lines_load(struct line_reader *reader, const char *path, struct error *error)
{
	const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);

	if (fd < 0)
		return FAIL_ERRNO(error, path);

	const bool ok = feed_descriptor(reader, fd, error);

	close(fd);
	return ok || FAIL_IN(error, "%s", path);
}
