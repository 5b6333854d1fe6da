/*
 * A layout: the fields of a record, from a COBOL copybook, a column list or a FORTRAN FORMAT.
 *
 * Whatever its kind, it becomes one flat list with a field for each column of the table. Repeats
 * are written out in full, so that reading a record takes no recursion. What varies from record
 * to record is in three more lists, each in an order in which it can be worked out from the top.
 * Their item 0 stands for "none": an occurrence that is always there, a view that always applies.
 */
#ifndef FORMATS_LAYOUTS_LAYOUT_H
#define FORMATS_LAYOUTS_LAYOUT_H

#include "formats/base/lines.h"
#include "formats/layouts/field.h"

enum {
	MAX_FIELDS = 100000,  /* and as many entries, occurrences, views and tests */
	MAX_NAME = 255,	      /* bytes, with groups and subscripts */
	MAX_NESTING = 16,     /* of tables, and of parentheses */
	MAX_EXTENT = 1 << 26, /* a layout's length, and the sum of its fields' lengths */
};

/* One repeat of a table whose count is in the record. What follows moves up if it is absent. */
struct occurrence {
	uint32_t counter;     /* the field with the count */
	uint32_t least, most; /* the bounds of the count */
	uint32_t index;	      /* from 0 */
	uint32_t size;
	uint32_t within; /* the occurrence that holds the table */
	uint32_t after;	 /* the last occurrence before it that moves it */
	uint32_t view;
	bool quiet;
};

/* One of several descriptions of an area, where rules say which applies. */
struct alternative {
	uint32_t area;	 /* the first view of the same area */
	uint32_t within; /* the view that holds the area */
	bool has_rule;	 /* if not, it applies when no other view of the area does */
};

/* A view applies if a field has a value. */
struct test {
	struct field field; /* a copy, which may be of another type */
	char value[MAX_NAME + 1];
	uint32_t view;
	bool needs_next; /* the next test must hold too */
};

struct record_layout {
	const struct notation *kind;
	struct field *fields;
	struct occurrence *occurrences;
	struct alternative *views;
	struct test *tests;
	size_t field_count, occurrence_count, view_count, test_count;

	bool in_bits;	   /* offsets and sizes count bits, not characters */
	uint32_t length;   /* of the longest record */
	uint32_t cards;	   /* the number of records that make one row */
	size_t room;	   /* for all the values and names of a row, with their punctuation */
	bool in_code_page; /* its file was neither UTF-8 nor UTF-16 */

	/* For those that layout_find() keeps. */
	char *path, *text;
	const struct record_layout *next;
};

struct draft;

/* A row of the registry. */
struct notation {
	const char *name;

	/* How sure it is that the text is of this kind: 0 for not at all. */
	unsigned (*bid)(const char *text);
	bool (*parse)(struct draft *draft); /* only of a text that it has bid for */
	bool assumes_bytes; /* the sizes of its binary fields hold for eight-bit characters only */
};

enum { MAY_BE_MINE = 1, LOOKS_MINE, IS_MINE };

extern const struct notation copybook_notation, columns_notation, fortran_notation;

/*
 * Reads the layout in a file. Layouts are never freed, and the same path with the same content
 * gives the same pointer. Safe for concurrent use.
 */
const struct record_layout *layout_find(const char *path, struct error *error);

/*
 * Makes a layout of all that has been fed to `reader`, and reports a mistake with its line and
 * column. It needs no file and keeps nothing, so a fuzzer can try millions of texts. Release the
 * result with layout_free().
 */
struct record_layout *layout_parse(struct line_reader *reader, struct error *error);
void layout_free(struct record_layout *layout);

/*
 * False if a name or a rule's value may be garbled, because the file was in a code page that had
 * to be guessed. `error` then says what to do.
 */
bool layout_is_legible(const struct record_layout *layout, struct error *error);

#endif
