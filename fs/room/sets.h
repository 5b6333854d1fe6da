/* Data sets as their parts, which may be on several mounted reels. */
#ifndef FS_ROOM_SETS_H
#define FS_ROOM_SETS_H

#include "fs/room/turn.h"

struct part {
	struct unit *unit;
	const struct dataset *dataset; /* NULL if there is no such part */
};

/* The labels of a unit's reel; with no reel, those of an unlabelled one. */
const struct volume *unit_volume(const struct unit *unit);

/* Adds to a turn at `unit` the reels on which its data sets go on. It may wait for them. */
void set_gather(struct turn *turn, struct unit *unit);

/* The rest needs a turn that has gathered. */

struct part part_after(const struct turn *turn, struct part part);
bool part_lacks_its_start(const struct turn *turn, struct part part);

/* A serial that is renewed when the other reels of a unit's set change; 0 if it is in none. */
uint64_t set_generation(const struct turn *turn, struct unit *unit);

/* Why a data set lacks some of its data, or NULL if it is whole on the mounted reels. */
const char *dataset_lack(const struct turn *turn, struct part part);

uint64_t part_blocks(struct part part);

#endif
