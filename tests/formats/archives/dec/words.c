#include "tests/formats/archives/dec/words.h"

size_t pack_ascii(uint64_t *words, const char *string)
{
	for (size_t i = 0; string[i]; i++)
		words[i / 5] |= (uint64_t)string[i] << (29 - 7 * (i % 5));
	return strlen(string) / 5 + 1;
}

uint64_t sixbit(const char *string)
{
	uint64_t word = 0;

	for (size_t i = 0; string[i]; i++)
		word |= (uint64_t)(string[i] - ' ') << (30 - 6 * i);
	return word;
}

void draft_words(const uint64_t *words, size_t count)
{
	for (size_t i = 0; i < count; i++)
		draft_word(words[i]);
}
