#include "formats/records/sample.h"

#include <string.h>
#include <sys/param.h>

#include "formats/base/bounds.h"

enum { LONGEST_SAMPLED = 2 * MIB, FEWEST_BLOCKS = 4, OPENING_SHARE = 4 };

/* The entries in [first, end) whose flags, under `mask`, are `flags`. */
struct choice {
	size_t first, end;
	unsigned mask, flags;
};

void sample_add(struct sample *sample, const uint8_t *chars, size_t count)
{
	if (sample->count == SAMPLE_BLOCKS)
		return;
	buffer_append(&sample->chars, chars, count);
	if (!sample->chars.failed)
		sample->starts[++sample->count] = sample->chars.size;
}

static void take_spread(struct sample *sample, struct fetcher *fetcher, const struct image *image,
			struct choice choice, size_t budget)
{
	const uint64_t frames = image->entries[choice.end].frames_before -
				image->entries[choice.first].frames_before;
	const size_t total = choice.end - choice.first;
	const size_t mean = total ? frames / total + 1 : 1;
	const size_t wanted = MIN(MIN(total, SAMPLE_BLOCKS), MAX(budget / mean, FEWEST_BLOCKS));
	const size_t opening = wanted / OPENING_SHARE;
	size_t entry = choice.first;

	for (size_t i = 0; i < wanted && sample->chars.size < budget + LONGEST_SAMPLED; i++) {
		struct error ignored; /* reading the file proper will report it */

		if (i >= opening)
			entry = MAX(entry,
				    choice.first + opening +
					    (i - opening) * (total - opening) / (wanted - opening));
		while (entry < choice.end &&
		       (entry_length(image, entry) == 0 ||
			(entry_flags(image, entry) & choice.mask) != choice.flags))
			entry++;
		if (entry == choice.end)
			break;

		const uint8_t *chars = fetch_chars(fetcher, image, entry, &ignored);

		if (chars)
			sample_add(sample, chars, MIN(entry_length(image, entry), LONGEST_SAMPLED));
		entry++;
	}
}

static void take_sound(struct sample *sample, struct fetcher *fetcher, const struct image *image,
		       struct choice choice, size_t budget)
{
	struct choice sound = choice;

	*sample = (struct sample){ 0 };
	sound.mask |= ENTRY_BAD;
	take_spread(sample, fetcher, image, sound, budget);
	if (sample->count == 0)
		take_spread(sample, fetcher, image, choice, budget);
}

void sample_take(struct sample *sample, struct fetcher *fetcher, const struct image *image,
		 size_t first, size_t end, size_t budget)
{
	take_sound(sample, fetcher, image, (struct choice){ .first = first, .end = end }, budget);
}

void sample_take_parity(struct sample *sample, struct fetcher *fetcher, const struct image *image,
			size_t first, size_t end, size_t budget, bool even)
{
	take_sound(sample, fetcher, image,
		   (struct choice){ .first = first,
				    .end = end,
				    .mask = ENTRY_EVEN,
				    .flags = even ? ENTRY_EVEN : 0 },
		   budget);
}

size_t sample_longest(const struct sample *sample)
{
	size_t longest = 0;

	for (size_t i = 0; i < sample->count; i++)
		longest = MAX(longest, sample_length(sample, i));
	return longest;
}

size_t sample_commonest_length(const struct sample *sample)
{
	size_t commonest = 0;
	size_t most = 1;

	for (size_t i = 0; i + most < sample->count; i++) {
		size_t alike = 0;

		for (size_t other = i; other < sample->count; other++)
			alike += sample_length(sample, other) == sample_length(sample, i);
		if (alike > most) {
			most = alike;
			commonest = sample_length(sample, i);
		}
	}
	return commonest;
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
