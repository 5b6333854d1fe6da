/*
 * External Function word
 *
 *    31 30   28 27    26      24      23 22    21     20   19   18     16 15  12 11           0
 *  |  TCU  | buffer | drum | interrupt | stop | space | blockette | operation | unit | blocks to |
 *  |  2  1 |  2  1  |      |           |      |       | or mode   |           | gain | move, or: |
 *
 *    11 bypass   10 clear buffer   9 end transfer   8 write buffer   7 read buffer   6 read count
 */
#ifndef ENGINE_UNIVAC1105_WORDS_H
#define ENGINE_UNIVAC1105_WORDS_H

#include "engine/machine/machine.h"

#define TCU_2 (UINT64_C(1) << 31) /* too wide for an enum */

enum {
	TCU_1 = 1 << 30,
	BUFFER_2 = 1 << 28,
	BUFFER_1 = 1 << 27,
	DRUM_ZONE = 1 << 26,
	INTERRUPT = 1 << 24,

	REWIND = 1 << 22,
	REWIND_INTERLOCK = 2 << 22,
	STOP = 3 << 22,
	WIDE_BLOCK_SPACE = 1 << 21,
	BLOCKETTE_SHIFT = 19,
	VARIABLE = 3 << BLOCKETTE_SHIFT,

	READ_FORWARD = 1 << 16,
	MOVE_FORWARD = 2 << 16,
	WRITE_HIGH = 3 << 16,
	SWITCH_MODE = 4 << 16,
	READ_BACKWARD = 5 << 16,
	MOVE_BACKWARD = 6 << 16,
	WRITE_LOW = 7 << 16,
	OPERATION = 7 << 16,

	ZONE_B = 1 << 15,
	UNIT_SHIFT = 12,
	NORMAL_GAIN = 13 << UNIT_SHIFT,
	HIGH_GAIN = 14 << UNIT_SHIFT,
	LOW_GAIN = 15 << UNIT_SHIFT,
	UNIT_FIELD = 15 << UNIT_SHIFT,
	MOST_BLOCKS = 07777,

	BYPASS = 1 << 11,
	CLEAR_BUFFER = 1 << 10,
	END_TRANSFER = 1 << 9,
	WRITE_BUFFER = 1 << 8,
	READ_BUFFER = 1 << 7,
	READ_COUNT = 1 << 6,
	BUFFER_FUNCTION = 077 << 6,
};

enum { SIDES = 2, UNITS_PER_SIDE = 10, UNITS = SIDES * UNITS_PER_SIDE };

static inline uint64_t tape_word(const struct unit *unit, unsigned bits)
{
	return (uint64_t)TCU_1 << unit->index / UNITS_PER_SIDE | bits |
	       (unit->index % UNITS_PER_SIDE + 1) << UNIT_SHIFT;
}

static inline uint64_t buffer_word(unsigned side, unsigned bits)
{
	return (uint64_t)BUFFER_1 << side | bits;
}

static inline uint64_t tcu_word(unsigned side, unsigned bits)
{
	return (uint64_t)TCU_1 << side | bits;
}

#endif
