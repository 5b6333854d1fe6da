/* Where images are unpacked: TMPDIR, by default /var/tmp, and failing that /tmp. */
#ifndef FORMATS_CONTAINERS_TEMPORARY_H
#define FORMATS_CONTAINERS_TEMPORARY_H

#include "formats/base/error.h"

/* A nameless file, or -1. */
int open_temporary(void);

/* Fails, with what the user should be told, if TMPDIR is set and no file can be made there. */
bool temporary_folder_usable(struct error *error);

#endif
