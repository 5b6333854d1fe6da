/* Any bytes as an image: the compressed wrappers, the containers and the search after damage. */
#include "tests/fuzz/rig.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const settings[] = {
		"",
		"on_error=continue",
		"container=simh",
		"container=e11",
		"container=tpc",
		"container=p7b",
		"container=aws",
		"container=het",
		"container=faketape",
		"container=raw blksize=7",
		"container=tif",
		"container=raw",
		"container=raw recfm=vb",
		"container=files",
	};
	struct bytes input = { data, size };
	const unsigned controller = take_byte(&input);
	const char *setting = settings[take_byte(&input) % COUNT(settings)];
	const struct node unit = rig_open(controller, input, setting);

	rig_walk(&unit);
	rig_close();
	return 0;
}
