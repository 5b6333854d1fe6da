/* What DEC's systems share: the way a file is named, and the day from which dates count. */
#ifndef FORMATS_ARCHIVES_DEC_NAMES_H
#define FORMATS_ARCHIVES_DEC_NAMES_H

#include "formats/archives/format.h"

/* Between the directories of a path, since a name may hold any character that prints. */
#define PART_BREAK	 "\n"
#define SECONDS_IN_A_DAY 86400

/* From 17 November 1858 to 1 January 1970. */
#define DAYS_BEFORE_UNIX 40587

/*
 * Appends the path for DEVICE:[DIR.SUB]NAME.TYPE;VERSION, which may have angle brackets, and a
 * dot before its version. `quote` makes the next character plain. Returns the version, or 0.
 */
uint32_t dec_path(struct buffer *path, const char *name, char quote);

#endif
