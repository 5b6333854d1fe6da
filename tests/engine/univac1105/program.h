/* For tests that play the 1105's program. Function words are as the manual's tables print them. */
#ifndef TESTS_ENGINE_UNIVAC1105_PROGRAM_H
#define TESTS_ENGINE_UNIVAC1105_PROGRAM_H

#include "tests/support.h"

#define WRITE_BUFFER_1	  "00 10000 00400\n"
#define READ_BUFFER_1	  "00 10000 00200\n"
#define READ_COUNT_1	  "00 10000 00100\n"
#define END_TRANSFER_1	  "00 10000 01000\n"
#define CLEAR_BUFFER_1	  "00 10000 02000\n"
#define BYPASS_1	  "00 10000 04000\n"
#define READ_ONE_FIXED	  "01 00602 10000\n"
#define READ_ONE_VARIABLE "01 00662 10000\n"
#define READ_FREE	  "01 00002 10000\n"
#define WRITE_ONE_FIXED	  "01 00606 10000\n"
#define WRITE_FREE	  "01 00006 10000\n"
#define REWIND_1	  "01 00200 10000\n"
#define STOP_1		  "01 00600 00000\n"
#define UNLOAD_1	  READ_BUFFER_1 "er 120\n"
#define LOAD_1		  WRITE_BUFFER_1 "ew 120\n"

#define BUFFER(state, count)                                                                       \
	do {                                                                                       \
		STATUS("buffer1_state", state);                                                    \
		STATUS("buffer1_count", count);                                                    \
	} while (0)

#define AT_RECORD(number) SAME(value("./position", "record"), number)

static inline void start(const char *objects, const char *settings)
{
	use("univac1105", 1);
	load(objects, settings);
}

/* A second reel, on a unit other than the one in use. */
static inline void also_load(unsigned unit, const char *objects)
{
	use("univac1105", unit);
	load(objects, "ring=yes");
	use("univac1105", 1);
}

/* Fixed blocks whose every character is the number of the block. */
static inline const char *numbered_blocks(unsigned count)
{
	const char *objects = "";

	for (unsigned block = 1; block <= count; block++) {
		char digits[2 * 720 + 1] = "";

		for (size_t i = 0; i + 1 < sizeof(digits); i++)
			digits[i] = (char)(i % 2 ? '0' + block : '0');
		objects = text("%s o%s", objects, digits);
	}
	return objects;
}

/* Erased tape of so many lines, which an image counts in fours. */
static inline const char *gap_of(int lines)
{
	const char *gap = "=";

	for (int i = 0; i < lines / 4; i++)
		gap = text("%sFEFFFFFF", gap);
	return gap;
}

/* The number of the block that the computer last read from. */
static inline int block_read(void)
{
	return cat("data.bin")[0];
}

/* Makes the words 1, 2, 3... the computer's next output. */
static inline void offer_words(unsigned count)
{
	struct buffer words = { 0 };

	for (unsigned i = 1; i <= count; i++)
		buffer_printf(&words, "%o ", i);
	OK(put("data.oct", buffer_text(&words)));
	buffer_free(&words);
}

/* How long lines take, whether they succeed or not. */
static inline long long microseconds_of(const char *lines)
{
	const long long before_ns = now_ns();

	control(lines);
	EQUAL((now_ns() - before_ns) % 1000, 0); /* as in every figure of the manual */
	return (now_ns() - before_ns) / 1000;
}

#endif
