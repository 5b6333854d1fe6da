/* Folding values into one number that tells them apart, but would not stop a forger. */
#ifndef FORMATS_BASE_DIGEST_H
#define FORMATS_BASE_DIGEST_H

#include <stdint.h>

static inline uint64_t digest_add(uint64_t digest, uint64_t value)
{
	/* An odd multiplier spreads each bit upward, and the shift brings it down again. */
	const uint64_t spread = (digest ^ value) * UINT64_C(0x9E3779B97F4A7C15) + 1;

	return (spread ^ spread >> 32) * UINT64_C(0xD6E8FEB86659FD93);
}

static inline uint64_t digest_of_text(const char *text)
{
	uint64_t digest = 0;

	for (; *text; text++)
		digest = digest_add(digest, (uint8_t)*text);
	return digest;
}

#endif
