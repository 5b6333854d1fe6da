/* What a member's data is made of, which decides how it is turned into text and into bytes. */
#ifndef FORMATS_ARCHIVES_FORM_H
#define FORMATS_ARCHIVES_FORM_H

#include "formats/codes/code.h"

enum member_unit {
	UNIT_BYTES,	/* or six-bit characters, one to a byte */
	UNIT_PDP10,	/* words, which as text hold five seven-bit characters */
	UNIT_NINE_BITS, /* words, which as text hold four nine-bit characters */
};

/* Zero-initialised, it stands for bytes that are never text. */
struct member_form {
	const struct code *code;       /* if it may be text; whether it is, its content tells */
	const struct framing *framing; /* NULL if text has its own line ends */
	uint32_t lrecl;
	uint8_t unit;	    /* an enum member_unit */
	uint8_t spare_bits; /* at the end of the last word, which are no data */
	uint8_t prefix;	    /* bytes at the start of each record that are no text */

	bool verbatim : 1;	   /* text needs no conversion, as from Unix */
	bool return_ends_line : 1; /* even with no line feed after it */
	bool own_line_ends : 1;	   /* a record that has one gets no other */
	bool fortran_carriage : 1; /* column 1 moves the paper */
};

/* A record, or a segment of one, as it lies in a member's data. */
struct record_cut {
	size_t head, length, tail; /* the data is `length` bytes between the other two */
	bool continues;		   /* in the next segment */
	bool filler;		   /* it is no record at all */
};

/* IBM's record descriptor: a big-endian length that counts it, these flags, and a zero. */
enum { DESCRIPTOR_SIZE = 4, DESCRIPTOR_CONTINUES = 1, DESCRIPTOR_CONTINUED = 2 };

/* How records lie in a member's data. A format may have framings of its own. */
struct framing {
	size_t head_size; /* the bytes that `cut` looks at */
	bool variable;	  /* so descriptors=yes applies, and damage spoils all that follows it */
	bool kept;	  /* heads and tails are among the member's own bytes, as on VMS */

	/* Describes the record at `offset` in the data, given a zeroed `cut`. False if none is. */
	bool (*cut)(const struct member_form *form, const uint8_t *head, uint64_t offset,
		    struct record_cut *cut);
};

extern const struct framing fixed_framing;	/* every `lrecl` bytes */
extern const struct framing descriptor_framing; /* IBM's record descriptors, and no block's */
extern const struct framing halfword_framing;	/* after a big-endian count of the data alone */

#endif
