/* Hand-built tapes of Unix dump. */
#ifndef TESTS_FORMATS_ARCHIVES_UNIX_DUMPS_H
#define TESTS_FORMATS_ARCHIVES_UNIX_DUMPS_H

#include "tests/formats/archives/unix/tars.h"

enum { VOLUME = 1, INODE, BITS, MORE, END };

/* Those from BIG_4_1 on are big-endian. */
enum system { V7, BSD_2_11, BSD_4_1, VAX, BIG_4_1, SUN, GOULD, SYSTEMS };

/* What the next header is to say. */
extern enum system dump_maker;
extern unsigned dump_position, dump_volume, dump_date;

size_t dump_unit(void);

/* These append to the draft. `map` has a 1 for each unit that follows, and a 0 for each hole. */
void dump_header(unsigned type, unsigned number, unsigned mode, uint64_t size, const char *map);
void dump_data(const char *content);
void dump_file(unsigned number, unsigned mode, const char *content);

/* `entries` is an inode's digit and a name, for each, with blanks between. */
void dump_directory(unsigned number, const char *entries);

/* Three units, and then with dump_start() the directories of a small tree in four more. */
void dump_bare_start(enum system each);
void dump_start(enum system each);

/* Ends the dump, and shelves it. */
const char *dump_finish(size_t units_in_a_block);

#endif
