/*
 * The logical records in which IEBCOPY unloads a partitioned data set, to tape or into XMIT.
 *
 * Two headers describe the data set and the extents that it had on disk. Every later record is a
 * run of items, each the image of a disk block: first the directory, then the members in disk
 * order, each closed by an item with no data.
 *
 *     item   flag | extent | 0 (2) | cylinder (2) | head (2) | record | key length |
 *            data length (2) | key | data
 */
#ifndef FORMATS_ARCHIVES_IBM_UNLOAD_H
#define FORMATS_ARCHIVES_IBM_UNLOAD_H

#include "formats/archives/ibm/pds.h"

enum { UNLOAD_HEADER_SIZE = 28, UNLOAD_EXTENTS = 16 };

/* Prepare `pds` as far as its date, and zero the rest. */
struct unload {
	struct pds pds;
	bool may_skip; /* whole records can go missing without a trace, as tape blocks do */

	size_t records;
	bool extended; /* a PDSE, whose addresses are made up */
	unsigned heads;
	uint32_t first_tracks[UNLOAD_EXTENTS]; /* on the disk */
	uint32_t tracks_before[UNLOAD_EXTENTS];
	size_t extent_count;
	bool past_directory, in_member;
	bool after_gap; /* and no end of a member has passed since */
	uint32_t last_ttr;
};

/* Whether UNLOAD_HEADER_SIZE bytes begin the first header. False if they are NULL. */
bool unload_begins(const uint8_t *bytes);

/* Takes the next record, which must be the first header at first; or as much as there is of it. */
void unload_record(struct unload *unload, const struct splice *record, bool whole);

/* Says that something is missing before the next record. */
void unload_gap(struct unload *unload);

/* Lists the members, and frees the rest. */
void unload_finish(struct unload *unload);

#endif
