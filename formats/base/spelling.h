/* Finds the name that someone probably meant, for messages that say what to do. */
#ifndef FORMATS_BASE_SPELLING_H
#define FORMATS_BASE_SPELLING_H

#include <stddef.h>

struct spelling {
	const char *typed;
	const char *nearest; /* NULL until some name is near enough */
	size_t distance;
	char advice[160];
};

void spelling_offer(struct spelling *spelling, const char *name);

/* "did you mean 'NAME'?", or `otherwise` if no name was near. */
const char *spelling_advice(struct spelling *spelling, const char *otherwise);

#endif
