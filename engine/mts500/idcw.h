/*
 * Instruction data control word (IDCW)
 *
 *    0        5 6    11 12  17 18 20 21    22       23    24     29 30  35
 *  | operation | device |  -   | 111 | - | continue | marker | channel | tally |
 *
 * Device 0 is the control. Channel instructions 20 to 37 steer a read: 10 turns automatic retry
 * on, 01 lowers the threshold. Those from 40 to 57 make the operation a special control one.
 */
#ifndef ENGINE_MTS500_IDCW_H
#define ENGINE_MTS500_IDCW_H

#include <stdbool.h>
#include <stdint.h>

struct idcw {
	unsigned operation, device, channel, tally;
	bool valid, continues, marker;
};

enum { CHANNEL_RECORD = 000, CHANNEL_NO_DATA = 002, CHANNEL_READ = 020, CHANNEL_SPECIAL = 040 };
enum { READ_RETRY = 010, READ_LOW_THRESHOLD = 001 };

enum operation {
	OP_READ_BINARY = 005,
	OP_SPACE_RECORD = 044,
	OP_SPACE_FILE = 045,
	OP_BACKSPACE = 046,
	OP_BACKSPACE_FILE = 047,
	OP_ERASE = 054,
	OP_WRITE_MARK = 055,
	OP_REWIND = 070,
	OP_WRITE_FORM = 010, /* added to a read's code */
};

uint64_t mts_word(struct idcw idcw);
struct idcw mts_decode(uint64_t word);

#endif
