/* Trying a layout on a record or a tape. What is returned stays valid until the test ends. */
#ifndef TESTS_FORMATS_LAYOUTS_TRIALS_H
#define TESTS_FORMATS_LAYOUTS_TRIALS_H

#include "formats/layouts/layout.h"
#include "tests/support.h"

/*
 * The values of a record's fields with | between them: ~ for null, and BAD. A record is written as
 *
 *     x4142     bytes          o0102     six-bit frames          'AB C     characters of the code
 *
 * `code_name` may be followed by /core-dump or /ansi-ascii.
 */
const char *values_in(const char *code_name, const char *source, const char *record);

/* The same in EBCDIC, for a copybook with one field, of these clauses. */
const char *cobol(const char *clauses, const char *record);

/* The same for a record of ASCII characters. */
const char *ascii_values(const char *source, const char *characters);

/* The same for a column list with one field, of `length,type,scale` or `bit,bits,type,scale`. */
const char *column(const char *code_name, const char *cells, const char *record);
const char *bit_column(const char *cells, const char *record);

/* Checks the value that a record has under each PIC, with any clauses that follow it. */
struct picture_example {
	const char *clauses, *record, *value;
};

void try_pictures(const char *code_name, const struct picture_example *examples, size_t count);

/* Each field as NAME:OFFSET+SIZE, with blanks between them, and then the layout's /LENGTH. */
const char *places(const char *source);

/* Why the layout is refused. */
const char *refusal(const char *source);

/* Loads a tape on a nine-track unit, with the layout saved in a file named `layout`. */
void load_table(const char *layout, const char *objects, const char *settings);

/* A string repeated. */
const char *times(const char *piece, size_t count);

#endif
