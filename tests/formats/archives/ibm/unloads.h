/* The parts of an unloaded partitioned data set. Each call appends to the draft. */
#ifndef TESTS_FORMATS_ARCHIVES_IBM_UNLOADS_H
#define TESTS_FORMATS_ARCHIVES_IBM_UNLOADS_H

#include "tests/formats/archives/shelf.h"

/* ISPF's statistics of a member that was last changed at 23:55:26 on day 67 of 2021. */
#define STATISTICS "0100 0026 0099001f 0121067f 2355 000200020000 c8c5d9c3f0f14040 4040"

void draft_first_header(unsigned flags, unsigned recfm, unsigned lrecl, unsigned heads);

/* Three tracks from cylinder 5 head 8, two from cylinder 2 head 1, and one at 9 and 0. */
void draft_second_header(void);

/* `hex` is the TTR, the flags and the user data. */
void draft_entry(const char *name, const char *hex);

/* Makes a directory item of the entries in the draft. */
void wrap_directory(unsigned flag);

/* `hex` is the flag, the extent, two zeros, the cylinder, the head and the record. */
void draft_item(const char *hex, const char *ebcdic);
void draft_item_hex(const char *hex, const char *data);

/* Moves the draft out of the way, to be put back inside something. The next call reuses it. */
const struct buffer *lift_draft(void);

/* The rest put an unload on tape, as IEBCOPY does. */
#define LAST_ENTRY "ffffffffffffffff 000000 00"

enum position { WHOLE, FIRST_PART, LAST_PART, MIDDLE_PART };

void draft_segment(const uint8_t *bytes, size_t size, enum position position);
void wrap_record(void); /* gives the draft its descriptors */
void record(void);	/* and makes it a block */

/* For records of four bytes, on a disk of ten heads. */
void headers(unsigned flags, unsigned recfm);

/* Ends the entries in the draft. */
void directory(void);

/* The headers, and a directory: A starts at track 0 record 1, and B at track 1 record 1. */
void two_names(unsigned flags, unsigned recfm);
void member_b(void);

#endif
