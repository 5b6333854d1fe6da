#include "formats/containers/parity.h"

#include "formats/base/kernels.h"
#include "formats/containers/container.h"

size_t count_odd(const uint8_t *frames, size_t count)
{
	size_t odd = 0;

	for (size_t i = 0; i < count; i++)
		odd += (size_t)__builtin_parity(frames[i] & 0x7FU);
	return odd;
}

unsigned parity_flags(const uint8_t *frames, size_t count, unsigned saw)
{
	if (!(saw & SAW_EVEN))
		return 0;
	if (!(saw & SAW_ODD))
		return ENTRY_EVEN;
	return ENTRY_MIXED | (2 * count_odd(frames, count) < count ? ENTRY_EVEN : 0U);
}
