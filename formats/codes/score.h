/* How much a run of characters looks like text in a code. */
#ifndef FORMATS_CODES_SCORE_H
#define FORMATS_CODES_SCORE_H

#include "formats/codes/code.h"

struct text_score {
	uint64_t points; /* prose earns about one for each character */
	bool phrases;	 /* some of it is too much like text to be chance */
	bool binary;	 /* most of it is not text */
};

/* `chars` are of the code's own width. */
struct text_score score_text(const struct code *code, const uint8_t *chars, size_t count);

#endif
