/* Any bytes appended to a blank reel as text, in each record format that can be written. */
#include <stdio.h>

#include "tests/fuzz/rig.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const formats[] = { "auto", "f", "fb", "v", "vb",	"vs",
					       "vbs",  "d", "s",  "u", "stream" };
	static const uint8_t two_marks[8];
	struct bytes input = { data, size };
	const unsigned controller = take_byte(&input);
	const char *format = formats[take_byte(&input) % COUNT(formats)];
	const unsigned length = take_byte(&input) + 1;
	char settings[100];
	struct node files;

	snprintf(settings, sizeof(settings), "container=simh ring=yes recfm=%s lrecl=%u blksize=%u",
		 format, length, length * (take_byte(&input) % 4 + 1));

	const struct node unit = rig_open(controller, (struct bytes){ two_marks, 8 }, settings);

	if (rig_find(&unit, "files", &files))
		rig_write(&files, "next.txt", input);
	rig_walk(&unit);
	rig_close();
	return 0;
}
