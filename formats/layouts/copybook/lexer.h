/* The words, literals and periods of a copybook's text, once source_clean() has been over it. */
#ifndef FORMATS_LAYOUTS_COPYBOOK_LEXER_H
#define FORMATS_LAYOUTS_COPYBOOK_LEXER_H

#include "formats/layouts/layout.h"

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
