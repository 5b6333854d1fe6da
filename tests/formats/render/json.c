#include "formats/render/json.h"

#include <inttypes.h>

#include "tests/support.h"

static const uint8_t letters[BUFFER_SLACK + 3] = "AAA";

static const char *line(uint64_t record, uint64_t block, const char *escaped)
{
	return text("{\"record\":%" PRIu64 ",\"block\":%" PRIu64 ",\"length\":1,\"ok\":false,"
		    "\"text\":\"%s\",\"base64\":\"QQ==\"}\n",
		    record, block, escaped);
}

TEST(records_are_numbered_on_across_each_power_of_ten)
{
	for (uint64_t power = 10; power <= UINT64_C(1000000000000); power *= 10) {
		for (uint64_t first = power - 3; first <= power; first++) {
			const struct json_record record = { .record = first,
							    .block = UINT64_MAX,
							    .chars = letters,
							    .length = 1,
							    .text = letters,
							    .text_size = 3 };
			struct buffer out = { 0 };
			const size_t size = json_put_records(&out, &record, 3, ' ');

			SAME(buffer_text(&out), text("%s%s%s", line(first, UINT64_MAX, "A"),
						     line(first + 1, UINT64_MAX, "A"),
						     line(first + 2, UINT64_MAX, "A")));
			EQUAL(size, strlen(buffer_text(&out)));
			EQUAL(json_put_records(NULL, &record, 3, ' '), size);
			buffer_free(&out);
		}
	}
}

TEST(each_ascii_character_is_escaped_as_json_requires)
{
	for (int c = 0; c < 128; c++) {
		const uint8_t twice[BUFFER_SLACK + 3] = { (uint8_t)c, (uint8_t)c, '"' };
		const struct json_record record = {
			.chars = letters, .length = 1, .text = twice, .text_size = 2
		};
		const char *escaped =
			c < ' ' ? text("\\u%04x", c) : text(strchr("\"\\", c) ? "\\%c" : "%c", c);
		struct buffer out = { 0 };
		const size_t size = json_put_record(&out, &record, &(struct buffer){ 0 });

		SAME(buffer_text(&out), line(0, 0, text("%s%s", escaped, escaped)));
		EQUAL(size, out.size);
		buffer_free(&out);
	}
}
