/*
 * An archive format: one way of putting many files into the blocks of a tape.
 *
 * A format bids on a stream. If it wins, it walks the stream once, and for each member splices the
 * runs that make its data and then names it:
 *
 *     splice_add(&listing->data, at + HEADER, size);
 *     listing_file(listing, &(struct member_facts){ .path = name, .date = date, .at = at });
 *
 * Names, text, damage, limits and reading are common to all formats. No call here needs checking:
 * after a failure the stream seems to end, and the calls do nothing.
 */
#ifndef FORMATS_ARCHIVES_FORMAT_H
#define FORMATS_ARCHIVES_FORMAT_H

#include "formats/archives/form.h"
#include "formats/archives/splice.h"
#include "formats/labels/volume.h"

struct listing {
	struct stream *stream;
	struct splice data; /* of the member that is to be named next */

	/* The rest is not for formats. */
	struct saveset *saveset;
	struct splice leftover;
	struct buffer part, target;
	bool refused;
};

struct archive_format {
	const char *name;
	unsigned lenses; /* those to bid through; LENS_FRAMES if 0 */

	/*
	 * BID_NONE; BID_LIKELY if nothing speaks against it; BID_CONVINCING for a magic number or a
	 * checksum; BID_CONFIRMED for both. Every tape file is offered, so give up early.
	 */
	unsigned (*bid)(struct stream *stream);

	/*
	 * Whether the tape file that follows, which is all that `next` holds, is more of the same
	 * archive. NULL if a mark ends it. The files of a labelled data set are joined in any case.
	 */
	bool (*continues)(struct stream *next);

	/* With archive=NAME this is called whatever the bid was. */
	void (*list)(struct listing *listing);
};

/* NULL past the last, and for an unknown name. */
const struct archive_format *archive_format_at(size_t index);
const struct archive_format *archive_format_named(const char *name);

/* Texts are UTF-8 if they can be, and are made safe whatever they hold. They are copied. */
struct member_facts {
	const char *path;
	char separator;	  /* between the directories of `path`; 0 if it has none */
	const char *name; /* as the tape spells it, if that is not `path` */
	uint32_t version; /* 0 if the system has none */
	time_t date;	  /* or NO_DATE */
	uint64_t at;	  /* the address of its header; if that is bad, the member is doubted */
	bool executable;
	struct member_form form;
};

#define NO_MEMBER UINT32_MAX

/* Adds a file made of `listing->data`, which it empties. Returns its number, or NO_MEMBER. */
uint32_t listing_file(struct listing *listing, const struct member_facts *facts);

/* Makes `listing->data` the data of a file that was added without any. */
void listing_fill(struct listing *listing, uint32_t file, const struct member_facts *facts);

/* Gives a file another name. Only the path, separator, name and version of `facts` count. */
void listing_alias(struct listing *listing, uint32_t file, const struct member_facts *facts);

/* Needed only to date a directory, or to have an empty one. */
void listing_directory(struct listing *listing, const struct member_facts *facts);

/* `target` has the separator of the path, and starts with one if it is from the archive's top. */
void listing_link(struct listing *listing, const struct member_facts *facts, const char *target);

/* The file that was first given this path, or NO_MEMBER. */
uint32_t listing_find(struct listing *listing, const char *path, char separator);

/* Keeps bytes that belong to no member and are not the format's padding. All zeros are dropped. */
void listing_leftover(struct listing *listing, uint64_t at, uint64_t size);
void listing_leftover_of(struct listing *listing, const struct splice *splice, uint64_t offset,
			 uint64_t size);

/* Says in `errors` what is wrong at an address. A remark tells of something that cost no data. */
void listing_note(struct listing *listing, uint64_t at, const char *format, ...) PRINTF_LIKE(3, 4);
void listing_remark(struct listing *listing, uint64_t at, const char *format, ...)
	PRINTF_LIKE(3, 4);

/* Every member that uses these bytes, then or later, is damaged. `why` is noted unless NULL. */
void listing_condemn(struct listing *listing, uint64_t at, uint64_t size, const char *why);

/* Gives up on the whole archive, which is then shown as plain bytes, with this reason. */
void listing_refuse(struct listing *listing, const char *format, ...) PRINTF_LIKE(2, 3);

/* Returns an address at which `size` bytes are the exclusive OR of some blocks. */
uint64_t listing_rebuild(struct listing *listing, const size_t *blocks, size_t count, size_t size);

/* As array_grow(), for a format's own tables. NULL once the listing has failed, for any reason. */
void *listing_grow(struct listing *listing, void *items, size_t *capacity, size_t count,
		   size_t item_size);

/* The built-in code of this name, or the one that the user set if it is as wide. */
const struct code *listing_code(const struct listing *listing, const char *usual);

/* Appends characters to a name as UTF-8, without their trailing blanks. */
void name_put(struct buffer *name, const struct code *code, const uint8_t *chars, size_t count);

/* Months and days count from 1. These give NO_DATE if there is no such day or time. */
time_t date_of(unsigned year, unsigned month, unsigned day);
time_t date_of_day(unsigned year, unsigned day_of_year);
time_t date_at(time_t date, unsigned hour, unsigned minute, unsigned second);

#endif
