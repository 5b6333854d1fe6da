/*
 * The records of TSO's TRANSMIT and CMS's SENDFILE. They are cut into segments, which run on
 * without regard to cards or blocks.
 *
 *     segment   length, with these two bytes | first, last, control, record number | data
 */
#ifndef FORMATS_ARCHIVES_IBM_NETDATA_H
#define FORMATS_ARCHIVES_IBM_NETDATA_H

#include "formats/archives/ibm/fields.h"

enum { NETDATA_HEAD = 2, NETDATA_NAME = 6 };

/* Set `listing`, zero the rest, and free `record` in the end. */
struct netdata {
	struct listing *listing;
	uint64_t at, end;     /* the segments of the record, heads and all */
	struct splice record; /* their data */
	bool control;
	bool whole; /* otherwise damage follows, and the record may be empty */
	uint64_t next;
};

/* For a member whose data is the segments of its records. */
extern const struct framing netdata_framing;

/* Moves to the next record, past any damage. False at the end of the stream. */
bool netdata_next(struct netdata *netdata);

#endif
