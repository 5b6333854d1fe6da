/* Words of the PDP-10, for hand-built tapes. */
#ifndef TESTS_FORMATS_ARCHIVES_DEC_WORDS_H
#define TESTS_FORMATS_ARCHIVES_DEC_WORDS_H

#include "tests/formats/archives/shelf.h"

#define ONES		    UINT64_C(0777777777777)
#define HALVES(left, right) ((uint64_t)(left) << 18 | (right))

/* Noon on 1 March 1985, which is day 46125 from 17 November 1858. */
#define NOON HALVES(46125, 0400000)

/* Puts a text into zeroed words, five characters to each. Returns the words used, with a NUL. */
size_t pack_ascii(uint64_t *words, const char *string);
uint64_t sixbit(const char *string);
void draft_words(const uint64_t *words, size_t count);

#endif
