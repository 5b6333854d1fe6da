/* What a PICTURE string says. */
#ifndef FORMATS_LAYOUTS_COPYBOOK_PICTURE_H
#define FORMATS_LAYOUTS_COPYBOOK_PICTURE_H

#include "formats/layouts/field.h"

enum category {
	NO_PICTURE,
	NUMERIC,
	EDITED,
	ALPHANUMERIC, /* with the edited pictures that are better left as they are written */
	NATIONAL,
	DOUBLE_BYTE,
};

struct picture {
	enum category category;
	uint32_t characters;
	uint32_t nines;
	uint32_t trailing_sign; /* characters */
	int scale;
	bool is_signed;
};

/* On failure, `mistake` is the offset of the symbol at fault. */
bool picture_parse(struct picture *picture, const char *text, size_t *mistake, struct error *error);

#endif
