/* What is wrong with the archives on a reel, and what was put right. */
#ifndef FS_ROOM_FAULTS_H
#define FS_ROOM_FAULTS_H

#include "fs/room/contents.h"

/* `entry` is NO_ENTRY if the place is on a later reel, which `detail` then names. */
typedef void fault_function(void *context, size_t entry, const char *detail);

/* Lists the archives if need be, and tells of each fault. The pause is as for contents_of(). */
bool archive_faults(const struct turn *turn, struct unit *unit, fault_function *tell, void *context,
		    const struct pause *pause, struct error *error);

#endif
