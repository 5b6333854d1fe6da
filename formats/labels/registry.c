/* The standards of labelling, in the order in which they are tried. */
#include "formats/labels/reader.h"

static bool (*const standards[])(struct label_reader *reader) = {
	read_standard_labels,
	read_gcos_labels,
	read_multics_labels,
};

void volume_read(struct volume *volume, const struct image *image)
{
	struct label_reader reader = { .volume = volume, .image = image };

	if (!volume_start(volume, image->file_count))
		return;
	while (file_records(image, reader.first_file) == 0)
		reader.first_file++;
	for (size_t i = 0; i < COUNT(standards) && !standards[i](&reader); i++)
		continue;
	fetcher_free(&reader.fetcher);
}
