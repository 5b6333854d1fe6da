/* Any bytes as a configuration file, and as a code table. No image is opened. */
#include "fs/room/config.h"
#include "tests/fuzz/rig.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct room room;
	struct line_reader reader = { 0 };
	struct code code = { 0 };
	struct error error;

	room_init(&room);
	if (lines_feed(&reader, data, size, &error))
		config_parse(&room, &reader, "room.ini", "/dev/null", false, &error);
	room_free(&room);
	lines_free(&reader);
	code_fill_from_file(&code, in_memory((struct bytes){ data, size }), &error);
	return 0;
}
