/*
 * A saveset: an archive of any format that has been listed, with its names, its members, and what
 * is wrong with it.
 *
 * It refers to its images, and must not be read once they have changed. It is not safe for
 * concurrent use.
 */
#ifndef FORMATS_ARCHIVES_SAVESET_H
#define FORMATS_ARCHIVES_SAVESET_H

#include "formats/archives/convert.h"
#include "formats/archives/format.h"
#include "formats/archives/tree.h"

enum member_type { MEMBER_FILE, MEMBER_DIRECTORY, MEMBER_LINK };

/* The two ways in which a file is shown. */
enum guise { GUISE_ORIGINAL, GUISE_READY, GUISES };

/* Places in a long member from which reading can start, in order. */
struct waymarks {
	struct waymark *items;
	size_t count, capacity;
};

struct member {
	time_t date; /* or NO_DATE */
	uint64_t at;
	uint64_t size;	/* of its data, or of a link's target */
	uint32_t first; /* of its runs; or a directory's name or link's target, among the texts */
	uint32_t run_count;
	uint32_t links; /* its names; for a directory, 2 and its subdirectories */
	uint8_t type;	/* an enum member_type */
	bool executable : 1;
	bool damaged : 1;
	bool doubted : 1; /* its header is bad, so its name, date or size may be wrong */

	/* What measuring has found; see reader.h. */
	bool is_text : 1;
	bool judged : 1;
	bool malformed : 1; /* its records cannot be followed to the end */
	bool measured[GUISES];
	uint64_t sizes[GUISES];
	struct waymarks *waymarks; /* one for each guise, or NULL if it is short */

	struct member_form form;
};

struct saveset_note {
	uint64_t at;
	size_t text; /* in `note_texts` */
};

struct address_range {
	uint64_t from, to;
};

/* What the user has set that bears on members. */
struct saveset_settings {
	const struct archive_format *format; /* NULL to recognise it */
	const struct code *code;
	bool keep_blanks;
	bool descriptors;
	bool credulous; /* for fuzzers */
};

struct saveset {
	const struct archive_format *format;
	struct saveset_settings settings;
	struct track track;
	char *refusal; /* why it has no members at all, or NULL */

	struct tree tree;
	struct member *members;
	size_t member_count, member_capacity;
	struct splice_run *runs;
	size_t run_count, run_capacity;
	uint64_t unstored; /* the bytes of members that are holes, or lost */
	uint32_t leftover; /* a member without a name, or NO_MEMBER */

	struct address_range *condemned; /* in order, and apart */
	size_t condemned_count, condemned_capacity;
	struct saveset_note *notes;
	size_t note_count, note_capacity;
	struct buffer note_texts;
	bool has_losses; /* some note is more than a remark */
};

/* Tape files that may hold an archive: the first `joined` do together, and the rest may follow. */
struct saveset_site {
	const struct track_part *parts;
	size_t count, joined;
};

/* Which archive a site holds. */
struct saveset_claim {
	const struct archive_format *format; /* NULL if none */
	enum lens lens;
	size_t part_count;
};

/* Lets the formats bid, which looks at a few blocks of each tape file. */
bool saveset_recognise(const struct saveset_site *site, const struct saveset_settings *settings,
		       const struct pause *pause, struct saveset_claim *claim, struct error *error);

/*
 * Lists the archive that was claimed. One that makes no sense comes back with a `refusal`; NULL
 * means that the job itself failed. The spool must outlive the archive.
 */
struct saveset *saveset_list(const struct track_part *parts, const struct saveset_claim *claim,
			     const struct saveset_settings *settings, struct spool *spool,
			     const struct pause *pause, struct error *error);
void saveset_free(struct saveset *saveset);

/* The part of the track, and the entry in its image, where an address lies. */
size_t saveset_entry_at(const struct saveset *saveset, uint64_t at, size_t *part);

/* A view of the archive's own runs, which is not to be changed or freed. */
struct splice member_data(const struct saveset *saveset, const struct member *member);

/* Says whether the byte at `at` is condemned, and returns how many of `size` are like it. */
uint64_t saveset_alike(const struct saveset *saveset, uint64_t at, uint64_t size, bool *condemned);

static inline struct member *saveset_member(const struct saveset *saveset, uint32_t name)
{
	return &saveset->members[saveset->tree.names[name].member];
}

#endif
