#include "formats/base/lines.h"

#include <unistd.h>

#include "formats/base/bounds.h"
#include "tests/support.h"

/* Feeds two short lines and a long one in a single piece. Gives the complaint, if any. */
static const char *feed(size_t length, const char *ending)
{
	struct line_reader fresh = { 0 };
	struct buffer bytes = { 0 };
	struct error error = { 0 };

	buffer_puts(&bytes, "one\r\ntwo\n");
	buffer_fill(&bytes, 'x', length);
	buffer_puts(&bytes, ending);
	lines_feed(&fresh, bytes.data, bytes.size, &error);
	lines_free(&fresh);
	buffer_free(&bytes);
	return text("%s", error.text);
}

TEST(a_line_may_reach_the_limit_and_not_pass_it)
{
	SAME(feed(MAX_LINE, ""), "");
	SAME(feed(MAX_LINE, "\r\nfour"), "");
	SAME(feed(MAX_LINE + 1, ""), "line 3 is over the limit of 1048576 bytes");
	SAME(feed(MAX_LINE + 1, "\n"), "line 3 is over the limit of 1048576 bytes");
}

static struct line_reader reader;

static void give(const char *bytes, size_t size)
{
	struct error error;

	ck_assert(lines_feed(&reader, bytes, size, &error));
}

/* The lines that `next` yields, each in brackets. A NUL shows as '0'. */
static const char *drain(bool (*next)(struct line_reader *, struct line *))
{
	const char *lines = "";
	struct line line;

	while (next(&reader, &line)) {
		lines = text("%s<", lines);
		for (size_t i = 0; i < line.size; i++)
			lines = text("%s%c", lines, line.text[i] ? line.text[i] : '0');
		lines = text("%s>", lines);
	}
	return lines;
}

static const char *peek(void)
{
	struct line line;

	return lines_peek(&reader, &line) ? text("%.*s", (int)line.size, line.text) : "(nothing)";
}

struct sample {
	const char *bytes;
	size_t size;
	const char *lines;
};

#define BYTES(literal) literal, sizeof(literal) - 1

/* Feeds each sample in two pieces, cut at every place in turn. */
static void check_samples(const struct sample *samples, size_t count)
{
	for (const struct sample *sample = samples; sample < samples + count; sample++) {
		for (size_t cut = 0; cut <= sample->size; cut++) {
			give(sample->bytes, cut);

			const char *first = drain(lines_next);

			give(sample->bytes + cut, sample->size - cut);
			SAME(text("%s%s", first, drain(lines_last)), sample->lines);
			lines_free(&reader);
		}
	}
}

TEST(any_line_end_gives_the_same_lines_wherever_the_text_is_cut)
{
	static const struct sample samples[] = {
		{ BYTES(""), "" },
		{ BYTES("a"), "<a>" },
		{ BYTES("a\n\nb\n"), "<a><><b>" },
		{ BYTES("a\r\n\r\nb\r\n"), "<a><><b>" },
		{ BYTES("a\r\rb"), "<a><><b>" },
		{ BYTES("a\r\n\nb\n\r"), "<a><><b><>" },
		{ BYTES("a\r\n\x1A"), "<a>" },
		{ BYTES("a\x1A\nb\x1A"), "<a\x1A><b>" },
		{ BYTES("\uFEFFa\n\uFEFF\n\uFEFFb\uFEFF"), "<a><><b\uFEFF>" },
		{ BYTES("\uFEFF"), "" },
		{ BYTES("\uFEFC\n"), "<\uFEFC>" },
	};

	check_samples(samples, COUNT(samples));
}

TEST(utf16_of_either_order_becomes_utf8)
{
	static const struct sample samples[] = {
		{ BYTES("\xFF\xFE\x16\x04\r\0\n\0z\0"), "<Ж><z>" },
		{ BYTES("\xFE\xFF\x04\x16\0\r\0\n\0z"), "<Ж><z>" },
		{ BYTES("z\0\x16\x04"), "<zЖ>" },
		{ BYTES("\0z\x04\x16"), "<zЖ>" },
		{ BYTES("z\0\x3D\xD8\xFC\xDCz\0"), "<z📼z>" },
		{ BYTES("\0z\xD8\0\xDC\0\xDB\xFF\xDF\xFF"), "<z\U00010000\U0010FFFF>" },
		/* Half of a byte-order mark is none. */
		{ BYTES("\xFFz"), "<\xFFz>" },
		{ BYTES("z\xFE"), "<z\xFE>" },
		{ BYTES("\xFEz"), "<\xFEz>" },
		{ BYTES("z\xFF"), "<z\xFF>" },
		{ BYTES("\0\0z"), "<00z>" },
	};

	check_samples(samples, COUNT(samples));
}

TEST(broken_utf16_does_not_pass_for_text)
{
	static const struct sample samples[] = {
		{ BYTES("z\0y"), "<z\xFF>" },
		{ BYTES("\0z\xD8\x3D"), "<z\xFF>" },
		{ BYTES("\0z\xDC\0\0y"), "<z\xED\xB0\x80y>" },
	};

	check_samples(samples, COUNT(samples));
}

TEST(a_peek_shows_whole_characters_and_takes_nothing)
{
	static const char *const tails[][2] = {
		{ "", "(nothing)" },
		{ "b", "b" },
		{ "b\x1A", "b" },
		{ "\x1A", "(nothing)" },
		{ "\xC2", "(nothing)" },
		{ "b\xC2", "b" },
		{ "b¢", "b¢" },
		{ "b\xDF\xBF", "b\xDF\xBF" },
		{ "b\xE0\xA0", "b" },
		{ "b€", "b€" },
		{ "b\xEF\xBF\xBD", "b�" },
		{ "b\xF0\x9F\x93", "b" },
		{ "b\xF4", "b" },
		{ "b📼", "b📼" },
		{ "b\xC1", "b\xC1" },
		{ "b\xF5", "b\xF5" },
		{ "\xE2z", "\xE2z" },
		{ "\xF0\x90\x80\x80\x80", "\xF0\x90\x80\x80\x80" },
	};

	for (size_t i = 0; i < COUNT(tails); i++) {
		give(text("a\n%s", tails[i][0]), 2 + strlen(tails[i][0]));
		SAME(drain(lines_next), "<a>");
		SAME(peek(), tails[i][1]);
		give("\n", 1);
		SAME(drain(lines_next), text("<%s>", tails[i][0]));
		lines_free(&reader);
	}
}

TEST(half_a_character_can_be_dropped)
{
	static const struct {
		struct sample sample;
		bool dropped;
	} cases[] = {
		{ { BYTES("z"), "<z>" }, false },    { { BYTES("\x7F"), "<\x7F>" }, false },
		{ { BYTES("z€"), "<z€>" }, false },  { { BYTES("z\0"), "<z>" }, false },
		{ { BYTES("\0"), "" }, true },	     { { BYTES("\x80"), "" }, true },
		{ { BYTES("z\xC3"), "<z>" }, true }, { { BYTES("z\xE2\x82"), "<z>" }, true },
		{ { BYTES("z\0y"), "<z>" }, true },  { { BYTES("z\0\x3D\xD8"), "<z>" }, true },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		give(cases[i].sample.bytes, cases[i].sample.size);
		SAME(drain(lines_next), "");
		EQUAL(lines_drop_half_character(&reader), cases[i].dropped);
		SAME(drain(lines_last), cases[i].sample.lines);
		lines_free(&reader);
	}
}

TEST(a_copy_keeps_what_the_reader_discards)
{
	struct line_reader copy;

	give(BYTES("a\0\n\0b\0c"));
	SAME(drain(lines_next), "<a>");
	lines_copy(&copy, &reader);
	lines_discard(&reader);
	give(BYTES("d\0"));
	SAME(drain(lines_last), "<d>");
	lines_free(&reader);
	reader = copy;
	give(BYTES("\0"));
	SAME(drain(lines_last), "<bc>");
	lines_free(&reader);
}

static const char *load_file(const char *path)
{
	struct error error;
	const char *result =
		lines_load(&reader, path, &error) ? drain(lines_last) : text("%s", error.text);

	lines_free(&reader);
	return result;
}

TEST(only_a_small_regular_file_is_loaded)
{
	save("file", "a\nb", 3);
	SAME(load_file("file"), "<a><b>");
	SAME(load_file("missing"), "missing: No such file or directory");
	SAME(load_file("."), ".: not a regular file");
	save("file", "a", 1);
	SAME(load_file("file"), "<a>");
	EQUAL(truncate("file", (off_t)16 << 20), 0);
	SAME(load_file("file"), "file: line 1 is over the limit of 1048576 bytes");
	EQUAL(truncate("file", ((off_t)16 << 20) + 1), 0);
	SAME(load_file("file"), "file: over the limit of 16 MiB for a text file");
}
