/*
 * What the two tape formats of CMS share. Every block begins with 02 and a tag of four letters.
 * One block holds a file's status entry, and the others its data, without regard to records:
 * fixed ones end to end, and variable ones each after a halfword of length.
 */
#ifndef FORMATS_ARCHIVES_IBM_CMS_H
#define FORMATS_ARCHIVES_IBM_CMS_H

#include "formats/archives/ibm/fields.h"

enum { CMS_TAG = 5 };

/* What a format's tags look like, and where the fields lie after the tag of a status entry. */
struct cms_layout {
	const char *stem;	  /* the first three letters of a tag */
	const char *data_letters; /* the last, in a block of data */
	char entry_letter;

	size_t size;
	size_t name, mode, count, recfm, lrecl, year, month, long_count, long_date;
};

struct cms_file {
	uint8_t name[2 * NAME_SIZE], mode[2];
	bool variable;
	uint32_t lrecl, count;
	time_t date;
	uint64_t at;
};

enum cms_block { CMS_END, CMS_ENTRY, CMS_DATA, CMS_STRAY };

/* How a file's records lie in a run of blocks. */
struct cms_fit {
	bool whole;    /* all the records are there */
	bool spoiled;  /* a bad or stray block is among those used */
	size_t end;    /* the first block that was not needed */
	uint64_t size; /* of the data in the blocks used, padding and all */
};

unsigned cms_bid(struct stream *stream, const struct cms_layout *layout);

/* Reads a block, and says what it is. `block` is left with the bytes after the tag. */
enum cms_block cms_read(struct stream *stream, const struct cms_layout *layout, size_t number,
			struct stream_block *block);

/* From a block that cms_read() called an entry. */
struct cms_file cms_describe(const struct cms_layout *layout, const struct stream_block *block);

/* Makes `listing->data` of the file's records, from block `first` and not as far as `end`. */
struct cms_fit cms_gather(struct listing *listing, const struct cms_layout *layout,
			  const struct cms_file *file, size_t first, size_t end);

/* For `listing->data` with a gap at an unknown place: it all goes to the leftovers. */
void cms_distrust(struct listing *listing, const struct cms_file *file);

void cms_list(struct listing *listing, const struct cms_file *file);

/* Keeps the blocks from `first` up to `end`, which belong to no file. */
void cms_keep(struct listing *listing, const struct cms_layout *layout, size_t first, size_t end);

#endif
