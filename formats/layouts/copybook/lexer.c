#include "formats/layouts/copybook/lexer.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "formats/layouts/copybook/source.h"

static bool is_space(char c)
{
	return c == ' ' || c == '\t' || c == '\n' || c == '\0';
}

/* The clauses that get typed against a picture, and that no picture could go on with. */
static bool starts_clause(const char *text)
{
	static const char *const starts[] = { "COMP", "VALUE", "USAGE", "OCCURS", "PIC" };

	for (size_t i = 0; i < COUNT(starts); i++)
		if (starts_with(text, starts[i]))
			return true;
	return false;
}

/* A period or comma may also be part of a picture or a number. */
static bool is_punctuation(const char *text)
{
	if (*text == ',')
		return is_space(text[1]) || starts_clause(text + 1);
	return *text == ';' || (*text == '.' && is_space(text[1]));
}

/* As in 9(3)COMP-3, but not in (TAG)COMPANY. */
static bool ends_picture(const struct token *token, size_t length, const char *next)
{
	return length > 2 && token->text[length - 1] == ')' &&
	       isdigit((uint8_t)token->text[length - 2]) && starts_clause(next);
}

/* The length of a quoted pattern that begins a name, as in 'TAG'-CODE; or 0. */
static size_t quoted_tag(const char *text)
{
	const size_t length = *text == '\'' ? 1 + strcspn(text + 1, "' \n") : 0;

	return length && starts_with(text + length, "'-") && isalnum((uint8_t)text[length + 2])
		       ? length + 1
		       : 0;
}

static void keep(struct token *token, size_t *length, char c)
{
	if (*length < sizeof(token->text) - 1)
		token->text[(*length)++] = c;
	token->text[*length] = '\0';
}

/* One that is not closed ends with its line. A continuation begins with a quote of its own. */
static const char *read_literal(struct token *token, const char *next)
{
	const char quote = *next++;
	size_t length = 0;

	token->kind = TOKEN_LITERAL;
	token->text[0] = '\0';
	while (*next && *next != '\n') {
		if (*next == JOINT) {
			next += strspn(next, (const char[]){ JOINT, '\0' });
			next += *next == quote;
		} else if (*next == quote && *++next != quote) {
			break;
		} else {
			keep(token, &length, *next++);
		}
	}
	return next;
}

static const char *read_word(struct token *token, const char *next)
{
	size_t length = 0;

	token->kind = TOKEN_WORD;
	for (size_t left = quoted_tag(next); left > 0; left--)
		keep(token, &length, *next++);
	for (; !is_space(*next) && !is_punctuation(next) && !strchr("'\"", *next); next++) {
		if (ends_picture(token, length, next))
			break;
		if (*next != JOINT)
			keep(token, &length, *next);
	}
	/* Letters that touch a literal say how it is written. */
	if (*next && strchr("'\"", *next) && length <= 2) {
		token->is_hex = strcasecmp(token->text, "X") == 0;
		return read_literal(token, next);
	}
	return next;
}

void lexer_advance(struct lexer *lexer)
{
	const char *next = lexer->text + lexer->next;
	struct token *token = &lexer->token;

	while (*next &&
	       (is_space(*next) || *next == JOINT || (is_punctuation(next) && *next != '.')))
		next++;
	token->at = *next ? (size_t)(next - lexer->text) : lexer->next;
	token->is_hex = false;
	token->text[0] = '\0';
	if (!*next) {
		token->kind = TOKEN_END;
	} else if (is_punctuation(next)) {
		token->kind = TOKEN_PERIOD;
		strcpy(token->text, ".");
		next++;
	} else {
		next = read_word(token, next);
	}
	lexer->next = (size_t)(next - lexer->text);
}

bool word_among(const char *word, const char *words)
{
	const size_t wanted = strlen(word);

	for (size_t length = 0;; words += length + 1) {
		length = strcspn(words, "|");
		if (length == wanted && strncasecmp(word, words, length) == 0)
			return true;
		if (!words[length])
			return false;
	}
}

bool lexer_sees(const struct lexer *lexer, const char *words)
{
	return lexer->token.kind == TOKEN_WORD && word_among(lexer->token.text, words);
}

bool lexer_accept(struct lexer *lexer, const char *words)
{
	const bool found = lexer_sees(lexer, words);

	if (found)
		lexer_advance(lexer);
	return found;
}
