/*
 * Reading the files of a saveset, from any offset.
 *
 * A file that has to be converted is measured once, which finds its size, tells whether it is
 * text, and leaves waymarks from which reading can start.
 */
#ifndef FORMATS_ARCHIVES_READER_H
#define FORMATS_ARCHIVES_READER_H

#include "formats/archives/saveset.h"

/* Sets `member->sizes[guise]`, by looking at the image if it must. */
bool member_measure(const struct saveset *saveset, struct member *member, enum guise guise,
		    const struct pause *pause, struct error *error);

/* Measures it, and sets `member->is_text` even if its text needs no conversion. */
bool member_judge(const struct saveset *saveset, struct member *member, const struct pause *pause,
		  struct error *error);

/* What is wrong with a member that has been measured, to follow its name; or NULL. */
const char *member_fault(const struct member *member);

struct member_reader {
	const struct saveset *saveset;
	const struct member *member;
	enum guise guise;
	struct splice data;
	struct stream stream;
	struct track unswapped; /* for the leftovers of an archive whose bytes are swapped */

	struct converter converter; /* its `out` starts at `place.offset` */
	uint64_t bad_until;	    /* in the data: the end of the last bad piece */
	struct error why;	    /* what was wrong with it */
	bool ended;
};

/* The member must have been measured in this guise. The reader must stay where it is. */
void reader_open(struct member_reader *reader, const struct saveset *saveset,
		 const struct member *member, enum guise guise, struct supply supply);

/*
 * Appends up to `size` bytes from `offset`. It fails where the good bytes end, having appended
 * them, unless it is `tolerant`: then damaged bytes are given as they are, and lost ones as zeros,
 * or in text as U+FFFD.
 */
bool reader_read(struct member_reader *reader, uint64_t offset, size_t size, bool tolerant,
		 struct buffer *out, struct error *error);
void reader_close(struct member_reader *reader);

#endif
