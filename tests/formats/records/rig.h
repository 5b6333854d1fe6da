/* Blocks to try the record formats and their guessers on, with no machine room between. */
#ifndef TESTS_FORMATS_RECORDS_RIG_H
#define TESTS_FORMATS_RECORDS_RIG_H

#include "formats/records/guess.h"
#include "tests/formats/outline.h"

/* In a code and a format by their names, for eight-bit frames. `format` may be NULL. */
struct recipe recipe_for(const char *code, const char *format);

/* Each sample is valid until the next is made. Here | ends a block and ~ is a zero. */
const struct sample *sample_of_text(const char *blocks);

/* Of objects as tape() takes them. */
const struct sample *sample_of_tape(const char *objects);

/*
 * The segments that a recipe finds, with blanks between them:
 *
 *     [AB] [C D E] ![F<00>] ~[G]
 *
 * Brackets show where a record begins and ends, ! a fault and ~ a stream. The formats of 36-bit
 * words show their data in octal, and then the record's own code if it has one.
 */
const char *segments_of(struct recipe recipe, const struct sample *sample);

/* Words in octal, filled with zeros to `words` of them, as an object for tape(). */
const char *word_block(const char *octal, size_t words, bool seven_track);

/* `count` lines of random words, each filled with blanks to `width` from a column in that range. */
const char *ragged_lines(unsigned count, unsigned width, unsigned shortest, unsigned longest);

#endif
