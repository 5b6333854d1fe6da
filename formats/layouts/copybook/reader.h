/* What read.c, which reads the sentences, shares with clauses.c, which reads inside an entry. */
#ifndef FORMATS_LAYOUTS_COPYBOOK_READER_H
#define FORMATS_LAYOUTS_COPYBOOK_READER_H

#include "formats/layouts/copybook/item.h"

/* A whole number with a name, from `78 NAME VALUE 3` or `01 NAME CONSTANT AS 3`. */
struct constant {
	char name[MAX_NAME + 2];
	uint32_t value;
};

struct reader {
	struct copybook *book;
	struct lexer lexer;
	struct item *item; /* the latest */
	struct constant *constants;
	size_t constant_count, constant_capacity;
	bool needs_last_period;
	bool in_file_section;
	bool decimal_comma;
};

/* Refuses the present token, saying what should be there. */
bool reader_expected(struct reader *reader, const char *what);

bool sees_number(const struct lexer *lexer, uint32_t *number);

/* Reads all between the latest item's level number and its period. */
bool read_description(struct reader *reader);

#endif
