/*
 * A copybook as a tree of items. It is made in four steps, each in files of its own: the items
 * are read, given their sizes and places, given their rules, and written out as fields.
 */
#ifndef FORMATS_LAYOUTS_COPYBOOK_ITEM_H
#define FORMATS_LAYOUTS_COPYBOOK_ITEM_H

#include "formats/layouts/copybook/lexer.h"
#include "formats/layouts/copybook/usage.h"
#include "formats/layouts/draft.h"

enum { RECORD_LEVEL = 1, DEEPEST_LEVEL = 49 };

struct item {
	/* As it is written. A name is NULL where there is none. */
	size_t at;
	unsigned level;
	char *name, *redefines;
	char *depending; /* GROUP.NAME, if it has groups */
	size_t redefines_at, depending_at;
	struct picture picture;
	const struct usage *usage;
	bool is_table, has_sign, sign_leads, sign_separate, sync, blank_when_zero;
	uint32_t least, most;

	/* Its relations. The whole copybook is an item of level 0. */
	struct item *parent, *child, *sibling;
	struct item *area;    /* the first view of its area, if that has several */
	struct item *counter; /* of a table whose count is in the record */

	/* Of its first occurrence. */
	struct field field;	  /* with no type for a group, but an offset and a size */
	uint32_t boundary;	  /* the largest of any SYNC item in it */
	uint64_t column, columns; /* its first field, and how many it has */
	bool varies;		  /* it is or holds a table with a counter */

	unsigned qualifiers; /* how many groups are named before it */
	bool has_rule;
	bool area_has_rule;

	/* While the fields are written out. */
	uint32_t index, view;
};

/* `*> when FIELD = VALUE use GROUP`, or one part of it where several are joined by `and`. */
struct rule {
	size_t at;
	struct item *tested, *view;
	struct test test;
};

struct copybook {
	struct draft *draft;
	struct item top;
	struct item **items; /* in the order written */
	size_t count, capacity;
	struct rule *rules;
	size_t rule_count, rule_capacity;
};

/* Reads the entries from cleaned text. `reached` is set to how far it got. */
bool copybook_read(struct copybook *book, const char *cleaned, bool needs_last_period,
		   size_t *reached);
bool copybook_place(struct copybook *book);
bool copybook_read_rules(struct copybook *book);
bool copybook_expand(struct copybook *book);

/* Reads `NAME OF GROUP...` as GROUP.NAME. False if there is no word. */
bool read_reference(struct lexer *lexer, char name[static MAX_NAME + 1]);

/* Whether NAME or GROUP.NAME can mean the item. */
bool item_answers_to(const struct item *item, const char *reference);

bool item_holds(const struct item *group, const struct item *item);

/* Whether every table that `item` is or lies in also holds `user`, so that it has one place. */
bool item_is_single_for(const struct item *item, const struct item *user);

/* Sets each item's `qualifiers`, so that no two have one name if groups can tell them apart. */
bool copybook_qualify(struct copybook *book);

/* Appends an item's name, with its qualifiers. */
void item_put_name(struct buffer *out, const struct item *item);

#endif
