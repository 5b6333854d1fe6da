/*
 * A tape that was copied off file by file, as with dd.
 *
 * The source holds the dumps end to end, with one byte after each to stand for its mark, and lists
 * where those bytes are. Like raw, it is cut provisionally.
 */
#include <sys/param.h>

#include "formats/containers/container.h"

/* Labels say how the rest is to be cut, so whatever could be a group of them is cut as one. */
static uint64_t block_size(uint64_t file_size, uint64_t usual)
{
	/* The standard's length, and those that MARC and RT-11 pad labels to. */
	static const uint64_t label_sizes[] = { 80, 2048, 512 };
	enum { MOST_LABELS = 24 };

	for (size_t i = 0; i < COUNT(label_sizes); i++)
		if (file_size % label_sizes[i] == 0 && file_size / label_sizes[i] <= MOST_LABELS)
			return label_sizes[i];
	return usual;
}

static struct object parse(struct probe *probe, uint64_t offset)
{
	const uint64_t *marks = probe->source->marks;
	size_t file = 0;

	for (size_t last = probe->source->mark_count - 1; file < last;) {
		const size_t middle = (file + last) / 2;

		if (marks[middle] < offset)
			file = middle + 1;
		else
			last = middle;
	}
	if (offset == marks[file])
		return (struct object){ .kind = OBJECT_MARK, .size = 1 };

	const uint64_t start = file ? marks[file - 1] + 1 : 0;
	const uint64_t length = MIN(block_size(marks[file] - start, probe->dialect.block_size),
				    marks[file] - offset);

	return (struct object){ .kind = OBJECT_BLOCK, .size = length, .length = length };
}

const struct container files_container = {
	.name = "files",
	.suffixes = "",
	.unframed = true,
	.parse = parse,
};
