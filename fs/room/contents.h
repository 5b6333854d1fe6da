/*
 * What was put on a reel, each thing once: its data sets, unlabelled tape files and archives.
 *
 * It is worked out when it is first wanted, by looking at the image, and kept until a setting
 * changes. Writing to the reel renews only the exhibits that it touches. Everything here needs a
 * turn that has gathered the unit's set.
 */
#ifndef FS_ROOM_CONTENTS_H
#define FS_ROOM_CONTENTS_H

#include "fs/room/exhibit.h"

struct contents {
	struct kept kept;
	struct exhibit *exhibits; /* in tape order */
	size_t count, capacity;

	size_t files_seen, exhibits_listed;
	uint64_t revision; /* of the image */
	struct spool spool;
};

enum scrutiny {
	CONTENTS_RECOGNISED, /* which looks at a few blocks of each tape file */
	CONTENTS_LISTED,     /* which may read every archive through */
};

/*
 * The unit must have a reel, and the pause must fail if anything on it changes. The result is valid
 * until that happens; NULL on failure.
 */
const struct contents *contents_of(const struct turn *turn, struct unit *unit,
				   enum scrutiny scrutiny, const struct pause *pause,
				   struct error *error);

/* The exhibit that holds a tape file, if that is known without any work; otherwise NULL. */
const struct exhibit *exhibit_at(const struct turn *turn, struct unit *unit, size_t file);

#endif
