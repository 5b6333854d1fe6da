/* Record formats: how logical records lie in blocks. */
#ifndef FORMATS_RECORDS_FORMAT_H
#define FORMATS_RECORDS_FORMAT_H

#include "formats/codes/packed.h"

/* What the first character of each record is. CARRIAGE_LABEL is only ever a setting. */
enum carriage { CARRIAGE_KEEP, CARRIAGE_LABEL, CARRIAGE_ASA, CARRIAGE_MACHINE };

/* By the standards, any shorter block is noise. */
enum { SHORTEST_BLOCK = 18 };

/* A length for which 0 is a value like any other. */
struct optional {
	uint32_t given; /* 0 or 1 */
	uint32_t value;
};

struct record_layout;

/* Everything needed to turn a file's blocks into text, or text into blocks. */
struct recipe {
	const struct code *code;
	const struct code *even_code; /* of the even-parity blocks, if they have one of their own */
	const struct record_format *format;
	enum carriage control; /* the A or M at the end of a name such as FBA */
	enum packing packing;
	const struct record_layout *layout; /* the fields of a record, or NULL */
	unsigned char_bits;		    /* of the characters in a block; lengths count these */
	uint32_t lrecl;
	uint32_t blksize;
	uint32_t prefix;       /* characters to skip in each block */
	bool ansi_padding;     /* circumflexes may fill a block */
	bool own_line_ends;    /* the records carry them, so none is added */
	bool return_ends_line; /* in a stream that has no line feeds */

	/* Only ever guessed, so the data of the records still has all that they leave out. */
	bool prefix_guessed;
	bool zero_padding; /* less than a record of zeros may end a block */
	uint32_t header;   /* the length of a block that names the file, and is no text */
};

static inline struct packed recipe_packed(const struct recipe *recipe)
{
	return (struct packed){ recipe->code->bits, recipe->char_bits, recipe->packing };
}

enum segment_flag {
	SEGMENT_BEGINS = 1,
	SEGMENT_ENDS = 2,
	SEGMENT_WHOLE = SEGMENT_BEGINS | SEGMENT_ENDS,
	SEGMENT_STREAM = 4, /* has its own line ends, and continues whatever went before */
};

/* A logical record, a piece of one, or `count` whole records of one length side by side. */
struct segment {
	const uint8_t *chars;
	size_t length;
	size_t count;
	unsigned flags;
	size_t bits;		 /* if not all of the last character is data; otherwise 0 */
	const struct code *code; /* if the record says which */
	const char *fault;	 /* why this is not a proper record */
};

struct deblocker {
	const struct recipe *recipe;
	const uint8_t *chars;
	size_t size;
	size_t at;     /* in the format's own units; 0 at the start of a block */
	uint64_t memo; /* what the format remembers from one block to the next */
	struct buffer scratch;
};

struct blocker {
	const struct recipe *recipe;
	struct buffer block;
	bool (*emit)(void *context, const uint8_t *chars, size_t count, struct error *error);
	void *context;
};

struct record_format {
	const char *name;
	char label_letter; /* in HDR2 */
	bool blocked;
	bool spanned;
	bool fixed;
	bool stream;
	bool describes_itself; /* so well that it can be recognised without a label */
	const char *own_code;  /* the code that it implies, if any */

	/* Yields the block's next segment. What cannot be parsed is yielded with a fault. */
	bool (*next)(struct deblocker *deblocker, struct segment *segment);

	/* For writing, if it can be written: characters of overhead in a record and in a block. */
	uint32_t record_overhead;
	uint32_t block_overhead;
	bool (*pack)(struct blocker *blocker, const uint8_t *chars, size_t count,
		     struct error *error);
	void (*seal)(struct buffer *block);
};

extern const struct record_format f_format, fb_format, v_format, vb_format, vs_format, vbs_format,
	rdw_format, d_format, s_format, u_format, stream_format, gcos_format, multics_format;

/* NULL past the last, and for an unknown name. */
const struct record_format *record_format_at(size_t index);
const struct record_format *record_format_named(const char *name);

/* Sets the format and control from a name as IBM writes it, such as FBA or VBSM, if it is one. */
bool recipe_take_name(struct recipe *recipe, const char *name);

/* "a", "m" or "", to follow the name of the format. */
const char *carriage_letter(enum carriage control);

void deblocker_start(struct deblocker *deblocker, const uint8_t *chars, size_t size);

/* For formats: yields `length` characters at `at` and moves past them. Returns true. */
bool deblocker_yield(struct deblocker *deblocker, struct segment *segment, size_t length,
		     unsigned flags);

/* For formats: yields the rest of the block, from character `from`, with a fault. */
bool deblocker_give_up(struct deblocker *deblocker, struct segment *segment, size_t from,
		       const char *fault);

/* The length that a block descriptor at `chars` gives, or 0 if there can be none. */
size_t variable_block_length(const uint8_t *chars, size_t count);

/* Appends a record behind an IBM record descriptor; one too long for that, as segments. */
void variable_put_record(struct buffer *out, const uint8_t *chars, size_t count);

/* Whether the records' data is simply the blocks end to end. */
bool recipe_is_transparent(const struct recipe *recipe);

/* Adapts a recipe to blocks that a control has translated, frame by frame, into `code`. */
void recipe_translate(struct recipe *recipe, const struct code *code);

/* The most data that one record can hold. */
size_t recipe_capacity(const struct recipe *recipe);

/* Emits the block being filled, if it holds anything. */
bool blocker_flush(struct blocker *blocker, struct error *error);

/* For formats: starts a new block unless this one has room for `size` more characters. */
bool blocker_make_room(struct blocker *blocker, size_t size, struct error *error);

/*
 * For formats whose records have a descriptor, which `describe` appends for a segment of
 * `length` characters of data.
 */
bool blocker_pack_described(struct blocker *blocker, const uint8_t *chars, size_t count,
			    void (*describe)(struct buffer *block, size_t length, unsigned flags),
			    struct error *error);

#endif
