#include "formats/base/buffer.h"

#include <wchar.h>

#include "tests/support.h"

TEST(bytes_are_added_at_the_end_and_consumed_from_the_start)
{
	struct buffer buffer = { 0 };

	buffer_consume(&buffer, 0);
	SAME(buffer_text(&buffer), "");
	buffer_puts(&buffer, "ab");
	buffer_append(&buffer, NULL, 0);
	buffer_printf(&buffer, "%s", "");
	buffer_printf(&buffer, "%d", 7);
	buffer_fill(&buffer, '.', 2);
	SAME(buffer_text(&buffer), "ab7..");
	buffer_consume(&buffer, 1);
	SAME(buffer_text(&buffer), "b7..");
	ck_assert(!buffer.failed);
	buffer_free(&buffer);
}

TEST(a_buffer_that_has_failed_takes_nothing_until_it_is_cleared)
{
	struct buffer buffer = { 0 };

	buffer_puts(&buffer, "ab");
	ck_assert(!buffer_reserve(&buffer, SIZE_MAX) && buffer.failed);
	buffer_puts(&buffer, "c");
	buffer_fill(&buffer, 'd', 1);
	EQUAL(buffer.size, 2);
	SAME(buffer_text(&buffer), "");
	buffer_clear(&buffer);
	buffer_puts(&buffer, "e");
	SAME(buffer_text(&buffer), "e");
	buffer_free(&buffer);
}

TEST(text_that_cannot_be_formatted_fails_the_buffer)
{
	struct buffer buffer = { 0 };

	buffer_printf(&buffer, "%lc", (wint_t)0xD800);
	ck_assert(buffer.failed);
	buffer_free(&buffer);
}

TEST(a_buffer_grows_only_when_it_must)
{
	struct buffer buffer = { 0 };

	buffer_reserve(&buffer, 100);

	const size_t capacity = buffer.capacity;

	buffer_fill(&buffer, 'x', capacity);
	EQUAL(strlen(buffer_text(&buffer)), capacity);
	EQUAL(buffer.capacity, capacity);
	buffer_free(&buffer);
}
