/* The limit on a line's length. */
#include "formats/base/lines.h"

#include "formats/base/bounds.h"
#include "tests/support.h"

/* Feeds two short lines and a long one in a single piece. Gives the complaint, if any. */
static const char *feed(size_t length, const char *ending)
{
	struct line_reader reader = { 0 };
	struct buffer bytes = { 0 };
	struct error error = { 0 };

	buffer_puts(&bytes, "one\r\ntwo\n");
	buffer_fill(&bytes, 'x', length);
	buffer_puts(&bytes, ending);
	lines_feed(&reader, bytes.data, bytes.size, &error);
	lines_free(&reader);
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
