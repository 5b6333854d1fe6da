#include "formats/containers/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LAST_RESORT "/tmp"

static int open_in(const char *folder)
{
	char name[PATH_MAX];

	snprintf(name, sizeof(name), "%s/reelfs-XXXXXX", folder);

	const int fd = mkostemp(name, O_CLOEXEC);

	if (fd >= 0)
		unlink(name);
	return fd;
}

static const char *chosen_folder(void)
{
	const char *chosen = getenv("TMPDIR");

	return chosen && *chosen ? chosen : NULL;
}

int open_temporary(void)
{
	const int fd = open_in(chosen_folder() ? chosen_folder() : "/var/tmp");

	return fd >= 0 ? fd : open_in(LAST_RESORT);
}

bool temporary_folder_usable(struct error *error)
{
	if (!chosen_folder())
		return true;

	const int fd = open_in(chosen_folder());

	if (fd < 0)
		return FAIL(error, errno, "TMPDIR=%s cannot be used (%s), so " LAST_RESORT " is",
			    chosen_folder(), strerror(errno));
	close(fd);
	return true;
}
