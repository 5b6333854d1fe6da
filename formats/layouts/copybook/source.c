#include "formats/layouts/copybook/source.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { INDICATOR = 6, RIGHT_MARGIN = 72, TAB_WIDTH = 8 };

/* Fills the gap between a line and its continuation. The text itself has no such character. */
#define JOINT '\1'

/* The byte that is at a column, counted from 0; or the line's end. */
static size_t column_at(const char *line, size_t wanted)
{
	size_t at = 0;

	for (size_t column = 0; line[at] != '\n'; at++) {
		if ((line[at] & 0xC0) == 0x80)
			continue;
		if (column >= wanted)
			break;
		column += line[at] == '\t' ? TAB_WIDTH - column % TAB_WIDTH : 1;
	}
	return at;
}

static size_t blanks(const char *text)
{
	return strspn(text, " \t");
}

static size_t digits(const char *text)
{
	return strspn(text, "0123456789");
}

static bool starts_early(const char *line)
{
	const char *level = line + blanks(line);
	const char *after = level + digits(level);

	return level < line + column_at(line, INDICATOR + 1) && after > level &&
	       after <= level + 2 && blanks(after) && isalpha((uint8_t)after[blanks(after)]);
}

bool source_starts_early(const char *text)
{
	for (; *text; text = strchr(text, '\n') + 1)
		if (starts_early(text))
			return true;
	return false;
}

static bool starts_with(const char *text, const char *start)
{
	return strncasecmp(text, start, strlen(start)) == 0;
}

/* A condition is left in, to be refused: without it, both of its branches would take storage. */
static bool is_directive(const char *text)
{
	return (starts_with(text, ">>") && !starts_with(text, ">>IF")) || starts_with(text, "$SET");
}

/* Where a comment begins that runs to the end of the line; or the line's end. */
static char *find_comment(char *text)
{
	char *first = text + blanks(text);
	char quote = '\0';

	if (*first == '*' || is_directive(first))
		return first;
	for (; *text != '\n' && (quote || strncmp(text, "*>", 2) != 0); text++)
		if (quote ? *text == quote : *text == '\'' || *text == '"')
			quote = (char)(quote ? '\0' : *text);
	return text;
}

static void wipe(char *from, const char *to, char with)
{
	memset(from, with, (size_t)(to - from));
}

/* A change mark such as *RV01* or /NEW/ is one word within the margin, and not only stars. */
static bool has_mark(const char *first, const char *indicator)
{
	const char *end = first + strcspn(first, " \t\n");

	return first + strspn(first, "*/") < end && end + blanks(end) > indicator &&
	       end <= indicator;
}

/* A star in the left margin begins a comment, unless it is in a mark before some of an entry. */
static bool is_comment(const char *line, const char *indicator, bool has_margin, bool in_entry)
{
	const char *first = line + blanks(line);

	if (has_margin && strchr("*/Dd", *indicator))
		return true;
	if (has_margin && has_mark(first, indicator) &&
	    (in_entry || digits(indicator + blanks(indicator)) == 2))
		return false;
	return strchr("*/", *first) && first <= indicator;
}

/* A hyphen before a quote continues a literal even if the line has slipped sideways. */
static char *find_hyphen(char *line, char *indicator, bool has_margin)
{
	char *first = line + blanks(line);

	if (has_margin && *indicator == '-')
		return indicator;
	return *first == '-' && strchr("'\"", first[1 + blanks(first + 1)]) ? first : NULL;
}

/* Returns whether the line continues the one before. */
static bool clean_line(char *line, const char *end, struct margins margins, bool in_entry)
{
	char *indicator = line + column_at(line, INDICATOR);
	char *right = line + column_at(line, RIGHT_MARGIN);
	const bool has_margin = margins.left || digits(line) >= INDICATOR;
	const char *hyphen = find_hyphen(line, indicator, has_margin);

	if (margins.right)
		wipe(right, end, ' ');
	if (is_comment(line, indicator, has_margin, in_entry))
		wipe(line, end, ' ');
	else if (hyphen)
		wipe(line, hyphen + 1, ' ');
	else if (has_margin)
		wipe(line, indicator, ' ');
	wipe(find_comment(line), end, ' ');
	return hyphen;
}

void source_clean(char *copy, struct margins margins)
{
	char *last_word_end = NULL;

	for (char *line = copy, *end = NULL; (end = strchr(line, '\n')); line = end + 1) {
		const bool in_entry = last_word_end && last_word_end[-1] != '.';
		const bool continues = clean_line(line, end, margins, in_entry);
		const char *first = line + blanks(line);

		if (first == end)
			continue;
		if (continues && last_word_end)
			wipe(last_word_end, first, JOINT);
		for (last_word_end = end; isblank((uint8_t)last_word_end[-1]);)
			last_word_end--;
	}
}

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
