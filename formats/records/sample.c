#include "formats/records/sample.h"

#include <string.h>
#include <sys/param.h>

#include "formats/base/bounds.h"

static void take_block(struct sample *sample, struct fetcher *fetcher, const struct image *image,
		       size_t entry)
{
	struct error ignored; /* reading the file proper will report it */
	const uint8_t *chars = fetch_chars(fetcher, image, entry, &ignored);

	if (chars)
		buffer_append(&sample->chars, chars, MIN(entry_length(image, entry), 2 * MIB));
	if (chars && !sample->chars.failed)
		sample->starts[++sample->count] = sample->chars.size;
}

void sample_take(struct sample *sample, struct fetcher *fetcher, const struct image *image,
		 size_t first, size_t end, size_t budget)
{
	const uint64_t frames =
		image->entries[end].frames_before - image->entries[first].frames_before;
	const size_t total = end - first;
	const size_t mean = total ? frames / total + 1 : 1;
	const size_t wanted = MIN(MIN(total, SAMPLE_BLOCKS), MAX(budget / mean, 4));
	const size_t opening = wanted / 4;

	*sample = (struct sample){ 0 };
	for (int lenient = 0; lenient < 2 && sample->count == 0; lenient++) {
		for (size_t i = 0; i < wanted && sample->chars.size < budget + 2 * MIB; i++) {
			const size_t entry =
				first + (i < opening ? i
						     : opening + (i - opening) * (total - opening) /
									 (wanted - opening));

			if (entry_length(image, entry) > 0 &&
			    (lenient || !(entry_flags(image, entry) & ENTRY_BAD)))
				take_block(sample, fetcher, image, entry);
		}
	}
}

void sample_skip(struct sample *sample, size_t prefix)
{
	size_t kept = 0;

	for (size_t i = 0, start = 0; i < sample->count; i++) {
		const size_t end = sample->starts[i + 1];

		if (end - start > prefix) {
			memmove(sample->chars.data + sample->starts[kept],
				sample->chars.data + start + prefix, end - start - prefix);
			sample->starts[kept + 1] = sample->starts[kept] + end - start - prefix;
			kept++;
		}
		start = end;
	}
	sample->count = kept;
	sample->chars.size = sample->starts[kept];
}
