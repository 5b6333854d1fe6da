/* Reading a member of an archive: every block that it needs comes through the driver. */
#ifndef FS_VIEWS_MEMBER_H
#define FS_VIEWS_MEMBER_H

#include "engine/host/drive.h"
#include "formats/archives/reader.h"
#include "fs/views/cursor.h"

/* Gives the unit on which an image of the archive is mounted. */
typedef struct unit *unit_finder(const void *context, const struct image *image);

struct member_cursor {
	struct member_reader reader;
	bool carry_on; /* past damage */
	struct buffer out;

	/* During a read. */
	unit_finder *find_unit;
	const void *context;
	struct drive drive;
	bool driving;
};

/* The member must have been measured in this guise. The cursor must stay where it is. */
void member_cursor_open(struct member_cursor *cursor, const struct saveset *saveset,
			const struct member *member, enum guise guise, bool carry_on);

/* As cursor_read(). */
int member_cursor_read(struct member_cursor *cursor, unit_finder *find_unit, const void *context,
		       uint64_t offset, size_t size, bool whole, struct bytes *out);
void member_cursor_free(struct member_cursor *cursor);

/* Whether every read of the tape files that a member lies in is sure to succeed. */
bool member_reads_plainly(const struct saveset *saveset, const struct member *member,
			  unit_finder *find_unit, const void *context);

#endif
