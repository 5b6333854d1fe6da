/*
 * Instruction data control word (IDCW)
 *
 *    0        5 6    11 12  17 18 20 21    22       23    24     29 30  35
 *  | operation | device |  -   | 111 | - | continue | marker | channel | tally |
 *
 * Device 0 is the control. The unnamed bits extend addresses in the computer's memory.
 */
#ifndef ENGINE_MTS500_IDCW_H
#define ENGINE_MTS500_IDCW_H

#include <stdbool.h>
#include <stdint.h>

struct idcw {
	unsigned operation, device, channel, tally;
	bool valid, continues, marker;
};

/* Channel instructions. The manual does not list them; these are the ones that Multics knows. */
enum {
	CHANNEL_RECORD = 000,
	CHANNEL_NO_DATA = 002,
	CHANNEL_CHARACTER = 010, /* the record is the one character in the tally */
	CHANNEL_READ = 020,	 /* to 37: a read, steered by the bits below */
	CHANNEL_SPECIAL = 040,	 /* to 57: the operation is a special control instruction */
};

/* The other two bits vary the speed of the capstan, by an amount that is not known. */
enum { READ_RETRY = 010, READ_LOW_THRESHOLD = 001 };

enum operation {
	OP_READ_BINARY = 005,
	OP_DIAGNOSTIC_MODE = 031,
	OP_SPACE_RECORD = 044,
	OP_SPACE_FILE = 045,
	OP_BACKSPACE = 046,
	OP_BACKSPACE_FILE = 047,
	OP_ERASE = 054,
	OP_WRITE_MARK = 055,
	OP_REWIND = 070,
	OP_WRITE_FORM = 010, /* added to a read's code */
};

/* The tallies of an IDCW and of a data control word (DCW). Each is written as 0. */
enum { MOST_TALLY = 64, MOST_DCW_WORDS = 4096 };

uint64_t mts_word(struct idcw idcw);
struct idcw mts_decode(uint64_t word);

static inline bool is_steered_read(const struct idcw *idcw)
{
	return (idcw->channel & 060) == CHANNEL_READ;
}

static inline bool is_special(const struct idcw *idcw)
{
	return (idcw->channel & 060) == CHANNEL_SPECIAL;
}

#endif
