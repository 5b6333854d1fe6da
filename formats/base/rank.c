#include "formats/base/rank.h"

#include <string.h>

size_t sorted_rank(const void *items, size_t count, size_t size, size_t key_offset, uint64_t key)
{
	size_t low = 0;

	while (low < count) {
		const size_t middle = low + (count - low) / 2;
		uint64_t found = 0;

		memcpy(&found, (const uint8_t *)items + middle * size + key_offset, sizeof(found));
		if (found <= key)
			low = middle + 1;
		else
			count = middle;
	}
	return low;
}
