/* What a reel as a whole is like. A file is taken to be the same until it shows otherwise. */
#ifndef FORMATS_HABITS_H
#define FORMATS_HABITS_H

#include "formats/codes/guess.h"
#include "formats/image/image.h"

struct reel_habits {
	struct code_guess code;		      /* that most of its text is in */
	const struct code *code_by_parity[2]; /* odd, then even */
	enum packing packing;
};

/* `native` is the machine's own code, or NULL. */
struct reel_habits habits_find(const struct image *image, const struct code *native);

/* Whether reversing the bits of each frame finds far more text than `score`. */
bool habits_look_mirrored(const struct image *image, const struct code *native, uint64_t score);

bool habits_look_latin1(const struct image *image);

#endif
