/* Any lines written to each controller, with a reel that has its ring in. */
#include <string.h>

#include "tests/fuzz/rig.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char blocks[] = "\6\1\2\3\4\5\6\14\1\2\3\4\5\6\7\10\11\12\13\14\0\3\7\7\7\0\0";
	struct bytes tape = { (const uint8_t *)blocks, sizeof(blocks) - 1 };
	struct bytes input = { data, size };
	struct buffer image = { 0 };

	take_tape(&tape, &image);

	const struct node unit =
		rig_open(take_byte(&input), (struct bytes){ image.data, image.size }, "ring=yes");
	const struct node controller = node_parent(&unit);

	/* A line that starts with < goes to data.oct instead. */
	while (input.size > 0) {
		const uint8_t *end = memchr(input.data, '\n', input.size);
		const size_t length = end ? (size_t)(end + 1 - input.data) : input.size;
		const bool is_data = input.data[0] == '<';

		rig_write(&controller, is_data ? "data.oct" : "control",
			  (struct bytes){ input.data + is_data, length - is_data });
		input = (struct bytes){ input.data + length, input.size - length };
	}
	rig_walk(&controller);
	rig_walk(&unit);
	rig_close();
	buffer_free(&image);
	return 0;
}
