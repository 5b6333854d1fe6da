/* A layout in the making: what the parsers share. */
#ifndef FORMATS_LAYOUTS_DRAFT_H
#define FORMATS_LAYOUTS_DRAFT_H

#include "formats/layouts/layout.h"

struct draft {
	const char *text; /* UTF-8; each line ends in LF, and TAB is the only other control */
	struct record_layout *layout;
	struct error *error;
	size_t field_capacity, occurrence_capacity, view_capacity, test_capacity;
	uint64_t extent; /* the sum of the fields' sizes */
};

/* Sets the error to a mistake at byte `at` of the text, with its line and column. */
void draft_mistake(struct draft *draft, size_t at, const char *format, ...) PRINTF_LIKE(3, 4);

#define REFUSE(...) (draft_mistake(__VA_ARGS__), failure())

/* These refuse what is over a limit, as a mistake at `at`. */

/* Adds a copy of the field, under a copy of the name. */
bool draft_add_field(struct draft *draft, size_t at, const struct field *field, const char *name);
bool draft_add_occurrence(struct draft *draft, size_t at, const struct occurrence *occurrence);
bool draft_add_view(struct draft *draft, size_t at, const struct alternative *view);
bool draft_add_test(struct draft *draft, size_t at, const struct test *test);

/* Gives a field another name. */
bool draft_name(struct draft *draft, size_t at, struct field *field, const char *name);

/* Makes the layout at least `length` long. */
bool draft_reach(struct draft *draft, size_t at, uint64_t length);

/* Ends the work: a name that is taken gets ~2, and so on. */
bool draft_finish(struct draft *draft);

/* Reads the digits at `*text` and passes them. Any number above MAX_EXTENT gives one above it. */
uint32_t read_count(const char **text);

#endif
