/* Turning blocks into the bytes of a .bin, .txt, .oct, .jsonl or .csv file. */
#ifndef FORMATS_RENDER_RENDER_H
#define FORMATS_RENDER_RENDER_H

#include "formats/records/format.h"
#include "formats/render/audit.h"
#include "formats/render/carriage.h"

enum form {
	FORM_BIN, /* the blocks as they are */
	FORM_TXT,
	FORM_OCT,
	FORM_JSONL,
	FORM_DATA, /* the logical records without their descriptors */
	FORM_CSV,
	FORM_LAYOUT, /* the list of fields, which takes no blocks */
};

/* Whether the form exists only for a recipe that has a layout. */
static inline bool form_needs_layout(enum form form)
{
	return form == FORM_CSV || form == FORM_LAYOUT;
}

struct presentation {
	enum form form;
	struct recipe recipe;
	struct shape shape;
	bool trim;
	enum carriage carriage; /* to be obeyed in FORM_TXT */
	bool descriptors;	/* in FORM_DATA, before each variable record */
	bool guard;		/* against formulas, in FORM_CSV and FORM_LAYOUT */
};

/* Whether any stretch of blocks can be rendered by itself, from a bookmark of zeros. */
bool presentation_is_piecewise(const struct presentation *presentation);

struct block {
	const uint8_t *chars; /* may be NULL while measuring FORM_BIN and FORM_OCT */
	size_t count;
	size_t index; /* from 0, among those rendered */
	bool bad;
	bool even; /* it was recorded with even parity */
};

/* A place from which rendering can start again and give the same bytes. */
struct bookmark {
	uint64_t offset; /* in the output */
	uint64_t records;
	uint64_t memo;
	size_t block;
	size_t segment; /* the first of that block to be used */
	enum paper paper;
};

struct byte_range {
	uint64_t from, to;
};

struct renderer {
	const struct presentation *presentation;
	bool measuring;	   /* only `offset` is wanted, not the bytes */
	struct buffer out; /* the caller takes bytes from it as it likes */
	uint64_t offset;   /* of the end of `out` */
	const char *fault; /* in the logical records of the latest block, or NULL */
	struct audit
		*audit; /* if set, it is shown the records of FORM_CSV, and there is no output */

	/* The output that bad blocks had a part in. The caller may empty this list too. */
	struct byte_range *bad;
	size_t bad_count, bad_capacity;

	struct deblocker deblocker;
	struct bookmark start; /* of the record being joined, or of the next block */
	size_t skip;
	uint64_t records;
	enum paper paper;
	bool joining, joined_bad, joined_faulty;
	unsigned joined_flags;
	struct buffer joined, regrouped, text, printed, fields;
	struct table_row row;
};

/* Starts, or starts again, at a bookmark. Zero-initialise the renderer before the first use. */
void render_from(struct renderer *renderer, const struct presentation *presentation,
		 const struct bookmark *bookmark);

void render_block(struct renderer *renderer, const struct block *block);

/* Ends a record or a line that the last block left open. */
void render_end(struct renderer *renderer);

/* Whether memory ran out, so that the output is incomplete. */
bool render_failed(const struct renderer *renderer);
void renderer_free(struct renderer *renderer);

#endif
