#include "formats/summary.h"

#include <sys/param.h>

static size_t common_divisor(size_t a, size_t b)
{
	while (b) {
		const size_t rest = a % b;

		a = b;
		b = rest;
	}
	return a;
}

struct file_summary summarise_blocks(const struct image *image, size_t first, size_t end,
				     size_t prefix)
{
	struct file_summary summary = { .shortest = first < end ? SIZE_MAX : 0 };

	for (size_t entry = first; entry < end; entry++) {
		const size_t length = MAX(entry_length(image, entry), prefix) - prefix;
		const unsigned flags = entry_flags(image, entry);

		summary.shortest = MIN(summary.shortest, length);
		summary.longest = MAX(summary.longest, length);
		summary.bad += (flags & (ENTRY_BAD | ENTRY_MIXED)) != 0;
		summary.even += (flags & ENTRY_EVEN) != 0;
		if (!(flags & ENTRY_BAD) && length != summary.divisor)
			summary.divisor = common_divisor(length, summary.divisor);
	}
	return summary;
}
