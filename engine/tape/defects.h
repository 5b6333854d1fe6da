/* Flaws that the operator lays over a reel. They live in memory and never change the image. */
#ifndef ENGINE_TAPE_DEFECTS_H
#define ENGINE_TAPE_DEFECTS_H

#include "formats/base/command.h"
#include "formats/image/image.h"

enum defect_kind { DEFECT_PERMANENT, DEFECT_TRANSIENT, DEFECT_WEAK, DEFECT_NOISE, DEFECT_BAD_SPOT };

/* Low threshold is high gain by another name. */
enum gain { GAIN_NORMAL, GAIN_HIGH, GAIN_LOW };

/* It may name a record that is not written yet; the record after a file's last is its mark. */
struct defect {
	size_t file, record; /* from 0 */
	enum defect_kind kind;
	size_t frame, frames;
	unsigned track; /* from 1; 0 for a dropout across three tracks */
	bool spent;
};

struct defects {
	struct defect *items;
	size_t count, capacity;
};

/* Runs a `defect` line of the panel. */
bool defects_command(struct defects *defects, const struct image *image, struct command *command,
		     struct error *error);
void defects_show(const struct defects *defects, struct buffer *out);

/* The next defect on an entry after `after`, which is NULL at first. */
struct defect *defects_next(const struct defects *defects, const struct image *image, size_t entry,
			    const struct defect *after);

/* Removes the defects at an entry: erased tape now covers them. */
void defects_erase(struct defects *defects, const struct image *image, size_t entry);

bool defect_shows(const struct defect *defect, enum gain gain);

/* The bits of a frame that the defect spoils. */
uint16_t defect_mask(const struct defect *defect, unsigned tracks);

#endif
