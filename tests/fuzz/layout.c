/* Any text as a layout: given to whichever of the three parsers bids for it. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "formats/layouts/layout.h"
#include "tests/fuzz/rig.h"

static void check(const struct record_layout *layout)
{
	for (size_t i = 0; i < layout->field_count; i++) {
		const struct field *field = &layout->fields[i];

		if (field->size == 0 || field->offset + field->size > layout->length ||
		    !*field->name || strpbrk(field->name, "\t\n\r") || field->card >= layout->cards)
			abort();
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct line_reader reader = { 0 };
	struct error error;

	if (lines_feed(&reader, data, size, &error)) {
		struct record_layout *layout = layout_parse(&reader, &error);

		if (layout)
			check(layout);
		else if (error.code != EINVAL || strncmp(error.text, "line ", 5) != 0)
			abort();
		layout_free(layout);
	}
	lines_free(&reader);
	return 0;
}
