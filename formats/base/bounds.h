/* The limits on untrusted input. Each lies far above any real tape; see docs/images.md. */
#ifndef FORMATS_BASE_BOUNDS_H
#define FORMATS_BASE_BOUNDS_H

#include <stddef.h>
#include <stdint.h>

#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)

#define MAX_BLOCK   (64 * MIB)
#define MAX_ENTRIES ((size_t)100000000) /* records and marks on one reel */
#define MAX_FILES   ((size_t)1000000)
#define MAX_FLAWS   ((size_t)1000000)
#define MAX_SPANNED (64 * MIB)
#define MAX_LINE    MIB

#define MAX_TEXT_FILE (16 * MIB) /* such as a configuration or a code table */

#define MAX_COLLECTED  ((size_t)100000) /* files in directories and archives of images */
#define MAX_ENCLOSURES 16		/* directories and archives, one within another */

#define MAX_UNPACKED ((uint64_t)64 << 30)
/* Past this size, an image may not unpack to more than MAX_RATIO times what it takes on disk. */
#define RATIO_FREE_SIZE ((uint64_t)1 << 30)
#define MAX_RATIO	500

#endif
