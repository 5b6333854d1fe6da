/* Turning a member's data into text, or into its plain bytes, a piece at a time. */
#ifndef FORMATS_ARCHIVES_CONVERT_H
#define FORMATS_ARCHIVES_CONVERT_H

#include "formats/archives/form.h"

enum conversion_kind {
	CONVERT_NOTHING,
	CONVERT_RECORDS, /* their data end to end */
	CONVERT_WORDS,	 /* two in nine bytes */
	CONVERT_TEXT,
};

/* A place from which converting can start again and give the same bytes. */
struct waymark {
	uint64_t offset; /* in the output */
	uint64_t at;	 /* in the member's data */
	bool owes_return : 1;
	bool owes_line_end : 1;
	bool after_number : 1; /* of a line, so a tab is to be dropped */
	bool derailed : 1;     /* nothing from here on is sure to be in its place */
};

struct converter {
	enum conversion_kind conversion;
	struct member_form form;
	uint64_t size; /* of the data */
	bool keep_blanks, descriptors;

	struct waymark place; /* of the start of `in`; its `offset` is the caller's to keep */
	struct buffer in, out;
	struct buffer record; /* the segments so far of one that is not whole */

	size_t sound;	/* the bytes of `out` that came before it was derailed, or SIZE_MAX */
	bool malformed; /* it was derailed by the records themselves */
	uint64_t legible, illegible; /* characters that speak for text, and against it */
};

/* Moves what it can of `in` to `out`. With `flush`, no more follows on, so it moves everything. */
void convert(struct converter *converter, bool flush);

/* Whether what has been converted is text; or, before the end, whether it may yet prove to be. */
bool converter_sees_text(const struct converter *converter, bool at_end);

bool converter_failed(const struct converter *converter);
void converter_free(struct converter *converter);

#endif
