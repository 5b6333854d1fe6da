/*
 * A partitioned data set, put together again from its directory entries and its disk blocks.
 *
 * The two meet in the TTR, the relative track and record number of a member's first block. They
 * may arrive in any order, so nothing is listed before pds_finish().
 *
 *     entry   name (8) | TTR (3) | alias, TTRs in the user data, its halfwords (1) | user data
 */
#ifndef FORMATS_ARCHIVES_IBM_PDS_H
#define FORMATS_ARCHIVES_IBM_PDS_H

#include "formats/archives/ibm/fields.h"

enum { PDS_ENTRY_HEAD = 12, PDS_LONGEST_ENTRY = 74 };

/* No directory entry has a TTR with this bit. */
enum { TTR_UNPLACED = 1 << 24 };

/* Bits of a data set's RECFM. */
enum { RECFM_F = 0x80, RECFM_V = 0x40, RECFM_U = RECFM_F | RECFM_V, RECFM_TRACK_OVERFLOW = 0x20 };

/* Fixed records of no length cannot be cut, so they count as undefined. */
static inline bool recfm_is_fixed(uint8_t recfm, uint32_t lrecl)
{
	return (recfm & RECFM_U) == RECFM_F && lrecl > 0;
}

/* Set the fields down to `lrecl`, and zero the rest. */
struct pds {
	struct listing *listing;
	const char *name; /* of the data set, or NULL */
	time_t date;	  /* for members that have none */
	uint8_t recfm;
	uint16_t lrecl;

	struct splice data; /* of all members, end to end */
	struct pds_body *bodies;
	size_t body_count, body_capacity;
	struct pds_entry *entries;
	size_t entry_count, entry_capacity;
	bool sorted;
};

/* The size of a directory entry, from its head. */
size_t pds_entry_size(const uint8_t *entry);

/* Returns the entry's TTR. */
uint32_t pds_add_entry(struct pds *pds, const uint8_t *entry, uint64_t at);

/* Whether a member starts there. Ask only once the directory is all in, since it is sorted now. */
bool pds_has(struct pds *pds, uint32_t ttr);

/* The blocks that follow are of the member at `ttr`. */
void pds_begin(struct pds *pds, uint32_t ttr, uint64_t at);

/* Adds a disk block. In `from`, its halfword of length and its data lie at these offsets. */
void pds_add_block(struct pds *pds, const struct splice *from, uint64_t length_offset,
		   uint64_t offset, size_t size);

/* The form of the data that pds_add_block() makes. */
struct member_form pds_form(const struct pds *pds);

/* Lists the members and frees the rest. An entry with no blocks is damaged if `blocks_expected`. */
void pds_finish(struct pds *pds, bool blocks_expected);

#endif
