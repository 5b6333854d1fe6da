/* What a reel is, as a whole. It needs a turn that has gathered the unit's set. */
#ifndef FS_ROOM_SURVEY_H
#define FS_ROOM_SURVEY_H

#include "formats/base/pause.h"
#include "fs/room/sets.h"

struct survey {
	size_t records, bad_records;
	uint64_t bytes;
	size_t incomplete_datasets;
	const char *compression, *labels; /* "none" if there is none */
	const char *code;
	const char *suggestion; /* a setting that would make more of it legible, or NULL */
};

/* The unit must have a reel. */
bool survey_reel(struct survey *survey, const struct turn *turn, struct unit *unit,
		 const struct pause *pause, struct error *error);

#endif
