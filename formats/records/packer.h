/* Turning a user's bytes or text into the blocks of one tape file. */
#ifndef FORMATS_RECORDS_PACKER_H
#define FORMATS_RECORDS_PACKER_H

#include "formats/base/lines.h"
#include "formats/records/format.h"

/* Set the first three fields, and zero the rest. */
struct packer {
	bool text;
	unsigned word_frames; /* undefined-length lines are padded to a multiple of this */
	struct blocker blocker;

	struct line_reader lines;
	struct buffer record; /* bytes that do not yet fill one */
	struct buffer chars;
	uint64_t bytes_taken;
};

/* Errors name the line or byte. Nothing is ever cut or replaced. */
bool packer_feed(struct packer *packer, const uint8_t *bytes, size_t count, struct error *error);

/* Emits all that is held as if the data ended here, but stays ready for more to follow. */
bool packer_emit_rest(const struct packer *packer, struct error *error);

void packer_free(struct packer *packer);

#endif
