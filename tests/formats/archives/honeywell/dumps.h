/* Hand-built dumps of Multics. Entries are made first, and then written as standard records. */
#ifndef TESTS_FORMATS_ARCHIVES_HONEYWELL_DUMPS_H
#define TESTS_FORMATS_ARCHIVES_HONEYWELL_DUMPS_H

#include "tests/formats/archives/shelf.h"

#define MASK	((UINT64_C(1) << 36) - 1)
#define FLAG(n) (UINT64_C(1) << (35 - (n)))

/* 1993-12-03 23:29:40, and one day, in microseconds. */
#define CLOCK UINT64_C(2932414180000000)
#define DAY   UINT64_C(86400000000)

enum { PAGE = 256, RECORD = 1024, SEGMENT = 19, DIRECTORY = 20, LIST = 3, BRANCH = 100 };

enum fault { SOUND, BAD, NO_CHECKSUM, NOISE, SHORT_TRAILER, WRONG_TOTAL };

extern size_t mx_count; /* of the words so far */
extern unsigned mx_frame_bits;

void mx_put_text(uint64_t *to, const char *string);
void mx_put_clock(uint64_t *to, uint64_t clock);

/* Puts names, which have spaces between them, at `offset`, and says so in two words at `field`. */
void mx_put_names(uint64_t *preamble, size_t field, size_t offset, const char *names);

/* These return the preamble. The first of `names` is the entry's own. */
uint64_t *mx_entry(unsigned type, const char *directory, const char *names, size_t pages);
uint64_t *mx_segment(const char *names, const char *contents, size_t size);

/* A is in records 0 and 1, B in 1 to 3, and C in 3. */
void mx_three_segments(void);

/* Writes the words from `index` times 1024 on. Each tape file has two records. */
void mx_record(size_t index, uint64_t flags, enum fault fault);
void mx_records(size_t first, size_t end);

/* Writes all the words, and forgets them. The second also shelves the tape. */
void mx_end_reel(void);
void mx_reload(void);

#endif
