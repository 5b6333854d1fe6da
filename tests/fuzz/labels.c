/* A sound image with any blocks in it: labels, and the guessing of codes and record formats. */
#include "tests/fuzz/rig.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct bytes input = { data, size };
	struct buffer image = { 0 };
	const unsigned controller = take_byte(&input);

	take_tape(&input, &image);

	const struct node unit =
		rig_open(controller, (struct bytes){ image.data, image.size }, "container=simh");

	rig_walk(&unit);
	rig_close();
	buffer_free(&image);
	return 0;
}
