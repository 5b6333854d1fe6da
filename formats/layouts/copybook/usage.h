/* The USAGEs, each of which makes a field of a picture. The sizes are IBM's, where it has any. */
#ifndef FORMATS_LAYOUTS_COPYBOOK_USAGE_H
#define FORMATS_LAYOUTS_COPYBOOK_USAGE_H

#include "formats/layouts/copybook/picture.h"

struct usage {
	const char *words; /* "ONE|TWO" */

	/* Sets the type and size of a field whose other clauses are already in it. */
	bool (*describe)(struct field *field, const struct usage *usage,
			 const struct picture *picture, struct error *error);

	/* For those without a picture. */
	const struct field_type *type;
	uint32_t size;

	unsigned boundary; /* SYNC aligns it on its size or on this, whichever is less */
};

/* DISPLAY if `word` is NULL; NULL if it names no usage. */
const struct usage *usage_named(const char *word);

/* What UNSIGNED makes of a usage such as BINARY-LONG; NULL if the word cannot follow it. */
const struct usage *usage_unsigned(const struct usage *usage);

#endif
