#include "formats/base/spelling.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

enum { LONGEST_NAME = 40, TOO_FAR = 3 };

static size_t edit_distance(const char *typed, const char *name)
{
	const size_t length = strlen(name);
	size_t row[LONGEST_NAME + 1];

	if (length > LONGEST_NAME || strlen(typed) > LONGEST_NAME)
		return TOO_FAR;
	for (size_t j = 0; j <= length; j++)
		row[j] = j;
	for (; *typed; typed++) {
		size_t diagonal = row[0]++;

		for (size_t j = 1; j <= length; j++) {
			const size_t replaced = diagonal + (tolower((unsigned char)*typed) !=
							    tolower((unsigned char)name[j - 1]));

			diagonal = row[j];
			row[j] = MIN(replaced, MIN(row[j], row[j - 1]) + 1);
		}
	}
	return row[length];
}

void spelling_offer(struct spelling *spelling, const char *name)
{
	const size_t distance = edit_distance(spelling->typed, name);

	if (distance >= TOO_FAR || distance >= strlen(name) ||
	    (spelling->nearest && distance >= spelling->distance))
		return;
	spelling->nearest = name;
	spelling->distance = distance;
}

const char *spelling_advice(struct spelling *spelling, const char *otherwise)
{
	if (!spelling->nearest)
		return otherwise;
	snprintf(spelling->advice, sizeof(spelling->advice), "did you mean '%s'?",
		 spelling->nearest);
	return spelling->advice;
}
