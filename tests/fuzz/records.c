/* Any blocks, read in each record format whether they are in it or not. */
#include <stdio.h>

#include "tests/fuzz/rig.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const formats[] = { "f", "fb", "v", "vb",	 "vs",	 "vbs",
					       "d", "s",  "u", "stream", "gcos", "multics" };
	static const char *const codes[] = { "auto", "ascii", "ascii9", "ebcdic", "gbcd" };
	struct bytes input = { data, size };
	struct buffer image = { 0 };
	const unsigned controller = take_byte(&input);
	const char *format = formats[take_byte(&input) % COUNT(formats)];
	const char *code = codes[take_byte(&input) % COUNT(codes)];
	char settings[100];

	snprintf(settings, sizeof(settings),
		 "container=simh on_error=continue recfm=%s code=%s lrecl=%d", format, code,
		 take_byte(&input) + 1);
	take_tape(&input, &image);

	const struct node unit =
		rig_open(controller, (struct bytes){ image.data, image.size }, settings);

	rig_walk(&unit);
	rig_close();
	buffer_free(&image);
	return 0;
}
