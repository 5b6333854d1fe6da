/* The limits on an archive. Each lies far above any real tape; see docs/archives.md. */
#ifndef FORMATS_ARCHIVES_LIMITS_H
#define FORMATS_ARCHIVES_LIMITS_H

#include "formats/base/bounds.h"

#define MAX_MEMBERS    ((size_t)10000000) /* names, with those of directories */
#define MAX_NAME_BYTES (1024 * MIB)	  /* of all names together */
#define MAX_RUNS       ((size_t)50000000)
#define MAX_NOTES      ((size_t)100000)
#define MAX_DEPTH      100
#define MAX_PATH_BYTES 3000 /* of a member's directories, so that a whole path fits PATH_MAX */

#endif
