/* A file of a collection, and what it turns out to be. For this folder only. */
#ifndef FORMATS_IMAGE_CANDIDATE_H
#define FORMATS_IMAGE_CANDIDATE_H

#include <stdatomic.h>

#include "formats/image/members.h"
#include "formats/image/open.h"

/* What a whole collection has cost so far, so that nesting cannot multiply a limit. */
struct expense {
	atomic_size_t members;
	atomic_uint_least64_t stored, unpacked; /* bytes of the archives, and of what they held */
};

struct candidate {
	struct member member;
	unsigned depth; /* 0 if the user named it */

	/* Once it is examined, one of these. */
	struct image *image;
	bool holds_others;
	struct members others;
	struct error error;
};

/* Safe for concurrent use on different candidates. */
void candidate_examine(struct candidate *candidate, const struct image_options *options,
		       struct expense *expense);
void candidate_free(struct candidate *candidate);

/* What it is called in messages, and what its reel is named for. */
const char *candidate_path(const struct candidate *candidate);

/* Whether it was found to begin as an image or an archive should. */
bool candidate_starts_whole(const struct candidate *candidate);

/* Makes unusable each IMAGE.undo and IMAGE.tail whose image is in the list. */
void rule_out_companions(struct members *members);

/* Whether two names are like those that split(1) gives to one part and the next. */
bool named_as_parts(const char *first, const char *second);

#endif
