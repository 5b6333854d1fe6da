/* The source form of a copybook: margins, comments and continuations, and the words between. */
#ifndef FORMATS_LAYOUTS_COPYBOOK_SOURCE_H
#define FORMATS_LAYOUTS_COPYBOOK_SOURCE_H

#include "formats/layouts/layout.h"

/* Which margins hold something other than the text. */
struct margins {
	bool left;  /* columns 1 to 7 */
	bool right; /* from column 73 */
};

/* Whether some entry seems to begin inside columns 1 to 7. */
bool source_starts_early(const char *text);

/*
 * Overwrites with blanks whatever is not program text. `copy` begins as a copy of the text, and
 * every byte keeps its place, so a word's offset in it is its offset in the text.
 */
void source_clean(char *copy, struct margins margins);

enum token_kind { TOKEN_END, TOKEN_PERIOD, TOKEN_WORD, TOKEN_LITERAL };

struct token {
	enum token_kind kind;
	size_t at;
	char text[MAX_NAME + 2]; /* one over, so that a long name is refused and not cut */
	bool is_hex;		 /* X'...' */
};

struct lexer {
	const char *text;
	size_t next;
	struct token token; /* the one that has not yet been taken */
};

void lexer_advance(struct lexer *lexer);

/* Whether `word` is among `words`, which are written "ONE|TWO", in either case. */
bool word_among(const char *word, const char *words);

/* Whether the token is one of the words; and the same, passing it if so. */
bool lexer_sees(const struct lexer *lexer, const char *words);
bool lexer_accept(struct lexer *lexer, const char *words);

#endif
