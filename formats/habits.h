/* What a reel as a whole is like. A file is taken to be the same until it shows otherwise. */
#ifndef FORMATS_HABITS_H
#define FORMATS_HABITS_H

#include "formats/codes/guess.h"
#include "formats/image/image.h"

struct reel_habits {
	bool known;
	struct code_guess code;		      /* that most of its text is in */
	const struct code *code_by_parity[2]; /* odd, then even */
	enum packing packing;
};

/* Fills in `habits` unless they are known, and returns them. `native` may be NULL. */
const struct reel_habits *habits_know(struct reel_habits *habits, const struct image *image,
				      const struct code *native);

/* Whether reversing the bits of each frame finds far more text than `score`. */
bool habits_look_mirrored(const struct image *image, const struct code *native, uint64_t score);

/* Whether the reel has ASCII text with the accented letters of ISO 8859-1. */
bool habits_look_latin1(const struct image *image);

#endif
