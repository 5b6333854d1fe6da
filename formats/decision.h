/* Working out how one tape file is to be read. The catalog asks, and keeps the answer. */
#ifndef FORMATS_DECISION_H
#define FORMATS_DECISION_H

#include "formats/habits.h"
#include "formats/labels/volume.h"

enum basis { BY_GUESS, BY_LABEL, BY_WRITER, BY_SETTING };

struct decision {
	struct recipe recipe;
	enum basis code_by, format_by;
	bool binary;
	const char *note; /* how the label is untrue, or NULL */
};

/* The user's settings for a file; zero where there are none. */
struct given {
	struct recipe recipe; /* code, format, control, packing and lrecl */
	struct optional prefix;
	bool own; /* some are for this file, and not just for the reel */
};

/* The reel that a file is on, and the machine that reads it. */
struct surroundings {
	const struct image *image;
	const struct volume *volume;
	struct reel_habits *habits; /* found only if the file leaves doubt */
	const struct code *native;  /* may be NULL */
	uint32_t usual_lrecl;
};

struct decision decide_file(const struct surroundings *reel, size_t file,
			    const struct given *given);

#endif
