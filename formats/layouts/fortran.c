/*
 * A FORTRAN FORMAT, read as for input. One pass through it is one row.
 *
 *     C     A comment
 *       100 FORMAT (I4, 2(1X, F6.2),
 *          1        A10)
 *     year, low, high, station
 *
 * All but the parentheses and what is in them is optional.
 */
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

#include "formats/layouts/draft.h"

enum {
	MARK_COLUMN = 5, /* from 0 */
	LAST_COLUMN = 72,
	MAX_STEPS = 20 * MAX_FIELDS, /* characters scanned, counting every repeat */
};

struct scanner {
	struct draft *draft;
	const char *next;
	const char *line;  /* the start of the one that `next` is in */
	bool is_statement; /* it has the keyword, so it may be on cards */
	size_t steps;

	/* What the descriptors so far have left in force. */
	uint64_t column;
	struct field field;
};

static const struct descriptor {
	char letter;
	const struct field_type *type;
} descriptors[] = {
	{ 'A', &text_type },
	{ 'R', &text_type },
	{ 'I', &fortran_integer_type },
	{ 'F', &fortran_real_type },
	{ 'E', &fortran_real_type },
	{ 'D', &fortran_real_type },
	{ 'G', &fortran_real_type },
	{ 'L', &fortran_logical_type },
	{ 'O', &fortran_octal_type },
	{ 'Z', &fortran_hex_type },
};

static const char *next_line(const char *text)
{
	text += strcspn(text, "\n");
	return text + (*text == '\n');
}

static bool is_comment(const char *line)
{
	const char first = line[strspn(line, " \t")];

	return strchr("Cc*", *line) || first == '!' || first == '#' || first == '\n';
}

/* The opening parenthesis, after any comments, label, keyword and quote; or NULL. */
static const char *find_start(const char *text)
{
	static const char keyword[] = "FORMAT";

	while (*text && is_comment(text))
		text = next_line(text);
	text += strspn(text, " \t0123456789");
	if (strncasecmp(text, keyword, strlen(keyword)) == 0)
		text += strlen(keyword);
	text += strspn(text, " \t'\"");
	return *text == '(' ? text : NULL;
}

static size_t place(const struct scanner *scanner)
{
	return (size_t)(scanner->next - scanner->draft->text);
}

/* Columns 73 to 80 of a card that begins with a label field identify it. */
static bool at_card_end(const struct scanner *scanner)
{
	enum { IDENTIFICATION = 8 };

	return scanner->next - scanner->line == LAST_COLUMN &&
	       strspn(scanner->line, " 0123456789") >= MARK_COLUMN &&
	       strcspn(scanner->next, ",()\n") == IDENTIFICATION &&
	       scanner->next[IDENTIFICATION] == '\n';
}

/* In fixed form, a mark in column 6 continues the line before. */
static void begin_line(struct scanner *scanner, const char *line)
{
	while (*line && is_comment(line))
		line = next_line(line);
	scanner->line = scanner->next = line;
	if (scanner->is_statement && strspn(line, " ") == MARK_COLUMN)
		scanner->next += MARK_COLUMN + 1;
}

/* The next character that means something, in upper case. */
static int peek(struct scanner *scanner)
{
	for (;;) {
		if (*scanner->next == '\n' || *scanner->next == '!' || at_card_end(scanner))
			begin_line(scanner, next_line(scanner->next));
		else if (*scanner->next && strchr(" \t&", *scanner->next))
			scanner->next++;
		else
			return toupper((uint8_t)*scanner->next);
	}
}

static bool accept(struct scanner *scanner, int wanted)
{
	const bool found = peek(scanner) == wanted;

	scanner->next += found;
	return found;
}

/* False, and `number` as it was, if there is none. */
static bool read_number(struct scanner *scanner, uint32_t *number)
{
	if (!isdigit(peek(scanner)))
		return false;
	for (*number = 0; isdigit(peek(scanner)); scanner->next++)
		*number = MIN(10 * *number + (uint32_t)(*scanner->next - '0'), MAX_EXTENT + 1);
	return true;
}

static bool move_to(struct scanner *scanner, uint64_t column)
{
	scanner->column = column;
	return draft_reach(scanner->draft, place(scanner), column);
}

static bool read_fields(struct scanner *scanner, const struct descriptor *descriptor,
			uint32_t count)
{
	const size_t at = place(scanner) - 1;
	struct field field = scanner->field;
	uint32_t places = 0;
	uint32_t ignored = 0;

	if (descriptor->letter == 'E' && !accept(scanner, 'S'))
		accept(scanner, 'N');
	if (!read_number(scanner, &field.size) || field.size == 0)
		return REFUSE(scanner->draft, at, "%c needs a width, as in %c8", descriptor->letter,
			      descriptor->letter);
	if (accept(scanner, '.') && (!read_number(scanner, &places) || places > MAX_SCALE))
		return REFUSE(scanner->draft, at, "after the point comes a number from 0 to %d",
			      MAX_SCALE);
	if (strchr("EG", descriptor->letter) && accept(scanner, 'E'))
		read_number(scanner, &ignored);
	field.type = descriptor->type;
	field.scale = field.type == &fortran_real_type ? (int)places : 0;
	field.spare = field.size;
	for (uint32_t i = 0; i < count; i++, scanner->column += field.size) {
		char name[24];

		snprintf(name, sizeof(name), "%zu", scanner->draft->layout->field_count + 1);
		field.offset = (uint32_t)scanner->column;
		if (!draft_add_field(scanner->draft, at, &field, name))
			return false;
	}
	return true;
}

/* A literal was for output. On input, its columns are passed over. */
static bool skip_hollerith(struct scanner *scanner, uint32_t count)
{
	if (strcspn(scanner->next, "\n") < count)
		return REFUSE(scanner->draft, place(scanner), "the line ends inside %uH", count);
	scanner->next += count;
	return move_to(scanner, scanner->column + count);
}

static bool skip_quoted(struct scanner *scanner, int quote)
{
	const size_t at = place(scanner) - 1;
	uint64_t column = scanner->column;

	for (; *scanner->next != quote || *++scanner->next == quote; scanner->next++) {
		if (*scanner->next == '\n')
			return REFUSE(scanner->draft, at, "this literal lacks its closing quote");
		column += (*scanner->next & 0xC0) != 0x80;
	}
	return move_to(scanner, column);
}

static bool read_tab(struct scanner *scanner)
{
	const size_t at = place(scanner) - 1;
	const bool left = accept(scanner, 'L');
	const bool right = !left && accept(scanner, 'R');
	uint32_t count = 0;

	if (!read_number(scanner, &count) || count == 0)
		return REFUSE(scanner->draft, at, "T, TL and TR need a number from 1, as in T20");
	if (left)
		return move_to(scanner, scanner->column - MIN(count, scanner->column));
	return move_to(scanner, right ? scanner->column + count : count - 1);
}

static bool next_cards(struct scanner *scanner, uint32_t count)
{
	scanner->column = 0;
	scanner->field.card += count;
	scanner->draft->layout->cards = scanner->field.card + 1;
	return scanner->field.card < MAX_FIELDS ||
	       REFUSE(scanner->draft, place(scanner), "over the limit of %d records in a row",
		      MAX_FIELDS);
}

static bool read_list(struct scanner *scanner, unsigned depth);

static bool repeat_list(struct scanner *scanner, uint32_t count, unsigned depth)
{
	const struct scanner start = *scanner;

	if (depth == MAX_NESTING)
		return REFUSE(scanner->draft, place(scanner) - 1,
			      "over the limit of %d parentheses inside one another", MAX_NESTING);
	for (uint32_t i = 0; i < count; i++) {
		scanner->next = start.next;
		scanner->line = start.line;
		if (!read_list(scanner, depth + 1))
			return false;
	}
	return true;
}

/* `count` is the number before the letter, or 1. */
static bool read_descriptor(struct scanner *scanner, int letter, uint32_t count, unsigned depth)
{
	const size_t at = place(scanner) - 1;

	for (size_t i = 0; i < COUNT(descriptors); i++)
		if (descriptors[i].letter == letter)
			return read_fields(scanner, &descriptors[i], count);
	switch (letter) {
	case '(':
		return repeat_list(scanner, count, depth);
	case 'X':
		return move_to(scanner, scanner->column + count);
	case 'T':
		return read_tab(scanner);
	case 'H':
		return skip_hollerith(scanner, count);
	case '\'':
	case '"':
		return skip_quoted(scanner, letter);
	case '/':
		return next_cards(scanner, count);
	case 'B':
		scanner->field.blanks_are_zeros = accept(scanner, 'Z');
		return scanner->field.blanks_are_zeros || accept(scanner, 'N') ||
		       REFUSE(scanner->draft, at, "B is either BN or BZ");
	case 'S':
		if (!accept(scanner, 'P'))
			accept(scanner, 'S');
		return true;
	default:
		return REFUSE(scanner->draft, at, "expected a descriptor, such as I5, F8.2 or 3X");
	}
}

static bool read_item(struct scanner *scanner, unsigned depth)
{
	const size_t at = place(scanner);
	const bool negative = accept(scanner, '-');
	uint32_t count = 1;
	const bool counted = read_number(scanner, &count);

	if (counted && count <= MAX_SCALE && accept(scanner, 'P')) {
		scanner->field.power = negative ? -(int)count : (int)count;
		return true;
	}
	if (negative || count == 0)
		return REFUSE(scanner->draft, at, "a repeat count is a number from 1");

	const int letter = peek(scanner);

	scanner->next += letter != 0;
	return read_descriptor(scanner, letter, count, depth);
}

/* From after an opening parenthesis to after its closing one. */
static bool read_list(struct scanner *scanner, unsigned depth)
{
	const char *const start = scanner->next;

	while (!accept(scanner, ')')) {
		if (!peek(scanner))
			return REFUSE(scanner->draft, (size_t)(start - 1 - scanner->draft->text),
				      "this parenthesis is never closed");
		if (!accept(scanner, ',') && !accept(scanner, ':') && !read_item(scanner, depth))
			return false;
	}
	/* Repeats of what gives no field are bounded by nothing else. */
	scanner->steps += (size_t)(scanner->next - start);
	return scanner->steps <= MAX_STEPS ||
	       REFUSE(scanner->draft, place(scanner) - 1, "the repeats are over the limit");
}

/* A separator in parentheses, as in T(1,2), is part of the name. */
static size_t name_length(const char *text, const char *separators)
{
	size_t length = 0;

	for (bool inside = false; text[length] != '\n'; length++) {
		inside = text[length] == '(' || (inside && text[length] != ')');
		if (!inside && strchr(separators, text[length]))
			break;
	}
	return length;
}

/* Names are parted by commas, semicolons or tabs; by blanks only if there are none of those. */
static bool read_names(struct scanner *scanner)
{
	struct record_layout *layout = scanner->draft->layout;
	const char *line = scanner->next + strspn(scanner->next, " \t\n");
	const char *separators = *line && line[name_length(line, ",;\t")] != '\n' ? ",;\t" : " ";
	size_t count = 0;

	for (scanner->next = line; *(scanner->next += strspn(scanner->next, " \t\n,;\""));) {
		const size_t length = name_length(scanner->next, separators);
		size_t kept = MIN(length, MAX_NAME + 1);
		char name[MAX_NAME + 2];

		while (strchr(" \"", scanner->next[kept - 1]))
			kept--;
		snprintf(name, sizeof(name), "%.*s", (int)kept, scanner->next);
		if (count < layout->field_count &&
		    !draft_name(scanner->draft, place(scanner), &layout->fields[count], name))
			return false;
		scanner->next += length;
		count++;
	}
	return count == 0 || count == layout->field_count ||
	       REFUSE(scanner->draft, (size_t)(line - scanner->draft->text),
		      "there are %zu names for the FORMAT's %zu fields", count,
		      layout->field_count);
}

static unsigned bid(const char *text)
{
	const char *start = find_start(text);

	if (!start)
		return 0;
	/* A number and a parenthesis also begin a copybook's `01 (TAG)-RECORD`. */
	while (start > text && isblank((uint8_t)start[-1]))
		start--;
	return start > text && isdigit((uint8_t)start[-1]) ? MAY_BE_MINE : LOOKS_MINE;
}

static bool parse(struct draft *draft)
{
	const char *start = find_start(draft->text);

	if (!start)
		return REFUSE(draft, 0, "a FORMAT begins with a parenthesis");

	struct scanner scanner = { .draft = draft, .next = start + 1, .line = start };

	while (scanner.line > draft->text && scanner.line[-1] != '\n')
		scanner.line--;
	scanner.is_statement = strcspn(scanner.line, "Ff") < (size_t)(start - scanner.line);
	if (!read_list(&scanner, 1))
		return false;
	while (*scanner.next && strchr(" '\"", *scanner.next) && !at_card_end(&scanner))
		scanner.next++;
	if (*scanner.next == '!' || at_card_end(&scanner))
		scanner.next = next_line(scanner.next);
	return read_names(&scanner);
}

const struct notation fortran_notation = { "FORTRAN FORMAT", .bid = bid, .parse = parse };
