/* Any lines written to a panel. Those that name a file are parsed, and not carried out. */
#include "fs/room/request.h"
#include "tests/fuzz/rig.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char blocks[] = "\6\1\2\3\4\5\6\14\1\2\3\4\5\6\7\10\11\12\13\14\0\3\7\7\7\0\0";
	struct bytes tape = { (const uint8_t *)blocks, sizeof(blocks) - 1 };
	struct bytes input = { data, size };
	struct buffer image = { 0 };
	struct line_reader reader = { 0 };
	struct request request;
	struct error error;
	struct line line;

	take_tape(&tape, &image);

	const struct node unit =
		rig_open(take_byte(&input), (struct bytes){ image.data, image.size }, "");

	lines_feed(&reader, input.data, input.size, &error);
	while (lines_last(&reader, &line))
		if (request_parse(&request, unit.unit->machine->type, &line, "/dev/null", &error) &&
		    request.verb != VERB_LOAD && request.verb != VERB_NEW &&
		    request.verb != VERB_COPY)
			rig_write(&unit, "panel",
				  (struct bytes){ (const uint8_t *)line.text, line.size });
	rig_walk(&unit);
	rig_close();
	lines_free(&reader);
	buffer_free(&image);
	return 0;
}
