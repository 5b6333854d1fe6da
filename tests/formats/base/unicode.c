#include "formats/base/unicode.h"

#include "tests/support.h"

TEST(utf8_changes_length_where_the_standard_says)
{
	static const struct {
		uint32_t point;
		const char *bytes;
	} edges[] = {
		{ 0x7F, "\x7F" },
		{ 0x80, "\xC2\x80" },
		{ 0x7FF, "\xDF\xBF" },
		{ 0x800, "\xE0\xA0\x80" },
		{ 0xD7FF, "\xED\x9F\xBF" },
		{ 0xE000, "\xEE\x80\x80" },
		{ 0xFFFF, "\xEF\xBF\xBF" },
		{ 0x10000, "\xF0\x90\x80\x80" },
		{ 0x10FFFF, "\xF4\x8F\xBF\xBF" },
	};

	for (size_t i = 0; i < COUNT(edges); i++) {
		const size_t size = strlen(edges[i].bytes);
		uint8_t bytes[5] = "";
		uint32_t point = 0;

		EQUAL(utf8_encode(bytes, edges[i].point), size);
		SAME((char *)bytes, edges[i].bytes);
		EQUAL(utf8_decode(bytes, size, &point), size);
		EQUAL(point, edges[i].point);
		ck_assert(size == 1 || utf8_decode(bytes, size - 1, &point) == 0);
	}
}

TEST(what_is_not_utf8_is_refused)
{
	static const char *const wrong[] = {
		"\x80\x80",	    "\xBF\xBF",		"\xC1\xBF",	    "\xC2\x41",
		"\xC2\xC2",	    "\xE0\x9F\xBF",	"\xED\xA0\x80",	    "\xED\xBF\xBF",
		"\xF0\x8F\xBF\xBF", "\xF4\x90\x80\x80", "\xF8\x90\x80\x80",
	};
	uint32_t point = 0;

	for (size_t i = 0; i < COUNT(wrong); i++)
		EQUAL(utf8_decode((const uint8_t *)wrong[i], strlen(wrong[i]), &point), 0);
}

TEST(any_text_is_shown_on_one_line_that_a_shell_can_read)
{
	struct buffer out = { 0 };

	buffer_put_visible(&out, "\x1F ~\x7F\xC2\x80\xC2\x85\xC2\x9F\xC2\xA0\xFF'\n");
	SAME(buffer_text(&out), "␟ ~␡�␤�\u00A0�'␊");
	buffer_clear(&out);
	buffer_put_pair(&out, "a", "it's");
	buffer_put_pair(&out, "b", "/x.y");
	buffer_put_flag(&out, "c", true);
	SAME(buffer_text(&out), "a=\"it's\"\nb=/x.y\nc=yes\n");
	buffer_free(&out);
}

TEST(delete_is_a_control_and_its_neighbour_is_not)
{
	ck_assert(unicode_is_control(0x7F) && !unicode_is_control('~'));
}
