/*
 * One thing that was put on a reel: a data set, an unlabelled tape file or an archive. contents.h
 * finds them. A turn given here must have gathered the unit's set.
 */
#ifndef FS_ROOM_EXHIBIT_H
#define FS_ROOM_EXHIBIT_H

#include <limits.h>

#include "formats/archives/saveset.h"
#include "fs/room/sets.h"

#define NO_DATASET SIZE_MAX

/* It holds at least one block. */
struct exhibit {
	uint64_t file; /* the first of its tape files on this reel */
	size_t file_count;
	size_t dataset;	     /* its number in the volume, or NO_DATASET */
	uint64_t generation; /* a serial */
	bool shown_before;   /* with the earlier reel on which it begins, and so not with this */

	struct saveset_claim claim; /* its format is NULL if it is no archive */
	struct saveset *saveset;    /* once it is listed; see exhibit_saveset() */
};

/* NULL unless it is an archive that is listed and could be opened. */
static inline struct saveset *exhibit_saveset(const struct exhibit *exhibit)
{
	return exhibit->saveset && !exhibit->saveset->refusal ? exhibit->saveset : NULL;
}

/* The name of the archive format; or "-", also for NULL. */
const char *exhibit_kind(const struct exhibit *exhibit);

/* Its `dataset` is NULL if the exhibit has no labels. */
struct part exhibit_part(struct unit *unit, const struct exhibit *exhibit);

/* Without a suffix. */
void exhibit_name(char name[NAME_MAX + 1], const struct unit *unit, const struct exhibit *exhibit);

/* How it is shown if it is not shown as an archive. */
enum form exhibit_form(struct unit *unit, const struct exhibit *exhibit, enum guise guise);

/* That of a member, which may be NULL, or else of the data set; or NO_DATE. */
time_t exhibit_date(struct unit *unit, const struct exhibit *exhibit, const struct member *member);

/* Whether it has no bad block, is not cut off, and lacks nothing that its labels tell of. */
bool exhibit_is_whole(const struct turn *turn, struct unit *unit, const struct exhibit *exhibit);

/* Whether it is a data set whose labels show that a block, its end or another reel is missing. */
bool exhibit_lacks_data(const struct turn *turn, struct unit *unit, const struct exhibit *exhibit);

/* Calls `take` for each of its tape files, on whatever reel, until that returns false. */
bool exhibit_each_file(const struct turn *turn, struct unit *unit, const struct exhibit *exhibit,
		       bool (*take)(void *context, struct unit *unit, size_t file), void *context);

#endif
