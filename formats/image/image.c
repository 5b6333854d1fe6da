#include "formats/image/image.h"

size_t image_file_of(const struct image *image, size_t entry)
{
	size_t low = 0;

	for (size_t high = image->marks; low < high;) {
		const size_t middle = (low + high + 1) / 2;

		if (image->files[middle].first <= entry)
			low = middle;
		else
			high = middle - 1;
	}
	return low;
}

size_t image_old_data(const struct image *image)
{
	for (size_t i = 0; i < image->flaw_count; i++)
		if (image->flaws[i].old_data)
			return image->flaws[i].entry;
	return SIZE_MAX;
}

size_t image_entry_at_frame(const struct image *image, size_t first, size_t end, uint64_t frame)
{
	while (end - first > 1) {
		const size_t middle = (first + end) / 2;

		if (image->entries[middle].frames_before <= frame)
			first = middle;
		else
			end = middle;
	}
	return first;
}

uint64_t image_erased_before(const struct image *image, size_t entry, bool with_own_gap)
{
	size_t passed = 0;

	for (size_t high = image->gap_count; passed < high;) {
		const size_t middle = (passed + high) / 2;

		if (image->gaps[middle].entry < entry + with_own_gap)
			passed = middle + 1;
		else
			high = middle;
	}
	return passed ? image->gaps[passed - 1].frames_through : 0;
}
