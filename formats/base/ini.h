/* One line of a configuration file, taken apart. */
#ifndef FORMATS_BASE_INI_H
#define FORMATS_BASE_INI_H

#include <limits.h>

#include "formats/base/lines.h"

/* A blank line or a comment has neither a section nor a key. They point into `text`. */
struct ini_line {
	char text[PATH_MAX];
	char *section; /* what lies between the brackets */
	const char *key;
	const char *value; /* without its quotes */
};

/* A '#' or ';' starts a comment at the start of a line or after a space, but not within quotes. */
bool ini_split(struct ini_line *parts, const struct line *line, struct error *error);

#endif
