/* From a saved file to a layout: its text is made plain, and the kinds bid for it. */
#include "formats/layouts/layout.h"

#include <ctype.h>
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "formats/base/unicode.h"
#include "formats/layouts/draft.h"

/* Of equal bids, the earliest wins. */
static const struct notation *const kinds[] = { &columns_notation, &fortran_notation,
						&copybook_notation };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static const struct record_layout *known;

/* Undoes what word processors and web pages do to source text. */
static uint32_t plain_point(uint32_t point)
{
	if (point == U'‘' || point == U'’')
		return '\'';
	if (point == U'“' || point == U'”')
		return '"';
	if (point == U'\u00A0' || (point != '\t' && unicode_is_control(point)))
		return ' ';
	return point;
}

/* A byte that is not UTF-8 is taken to be from Windows. Returns whether there was one. */
static bool put_plain(struct buffer *text, const struct line *line, const struct code *windows)
{
	const uint8_t *bytes = (const uint8_t *)line->text;
	bool guessed = false;

	for (size_t at = 0; at < line->size;) {
		uint32_t point = 0;
		const size_t size = utf8_decode(bytes + at, line->size - at, &point);

		if (size == 0)
			point = windows ? windows->points[bytes[at]] : NO_CHARACTER;
		buffer_put_point(text, plain_point(point));
		guessed |= size == 0;
		at += size ? size : 1;
	}
	buffer_puts(text, "\n");
	return guessed;
}

static bool is_ascii(const char *text)
{
	while (*text && isascii((uint8_t)*text))
		text++;
	return !*text;
}

/* The first name or rule's value that depends on the file's encoding, or NULL. */
static const char *find_foreign_word(const struct record_layout *layout)
{
	for (size_t i = 0; i < layout->field_count; i++)
		if (!is_ascii(layout->fields[i].name))
			return layout->fields[i].name;
	for (size_t i = 0; i < layout->test_count; i++)
		if (!is_ascii(layout->tests[i].value))
			return layout->tests[i].value;
	return NULL;
}

bool layout_is_legible(const struct record_layout *layout, struct error *error)
{
	const char *word = layout->in_code_page ? find_foreign_word(layout) : NULL;

	return !word || FAIL(error, EILSEQ,
			     "the layout is not UTF-8, and was read as Windows-1252; "
			     "if '%s' is not what it says, save it as UTF-8",
			     word);
}

/* The second byte of an Asian character can pass for a quote or a separator. */
static void blame_code_page(struct error *error)
{
	const struct error cause = *error;

	error_set(
		error, cause.code,
		"%s (the file is not UTF-8, and was read as Windows-1252; try saving it as UTF-8)",
		cause.text);
}

static const struct notation *best_kind(const char *text)
{
	const struct notation *best = NULL;
	unsigned best_bid = 0;

	for (size_t i = 0; i < COUNT(kinds); i++) {
		const unsigned bid = kinds[i]->bid(text);

		if (bid > best_bid) {
			best = kinds[i];
			best_bid = bid;
		}
	}
	return best;
}

static bool parse(struct draft *draft)
{
	draft->layout->kind = best_kind(draft->text);
	if (!draft->layout->kind)
		return REFUSE(draft, strspn(draft->text, " \t\n"),
			      "this is no COBOL copybook, no FORTRAN FORMAT in parentheses, "
			      "and no CSV headed column,start,length or column,bit,bits");
	return draft_add_occurrence(draft, 0, &(struct occurrence){ 0 }) &&
	       draft_add_view(draft, 0, &(struct alternative){ 0 }) &&
	       draft->layout->kind->parse(draft) && draft_finish(draft);
}

struct record_layout *layout_parse(struct line_reader *reader, struct error *error)
{
	const struct code *windows = code_named("CP1252");
	struct record_layout *layout = malloc(sizeof(*layout));
	struct buffer text = { 0 };
	struct line line;
	bool in_code_page = false;

	while (lines_last(reader, &line))
		in_code_page |= put_plain(&text, &line, windows);

	struct draft draft = { .text = buffer_text(&text), .layout = layout, .error = error };

	if (!layout || text.failed) {
		free(layout);
		buffer_free(&text);
		error_set(error, ENOMEM, "out of memory");
		return NULL;
	}
	*layout = (struct record_layout){
		.cards = 1,
		.in_code_page = in_code_page,
		.text = (char *)text.data,
	};
	if (parse(&draft))
		return layout;
	if (in_code_page)
		blame_code_page(error);
	layout_free(layout);
	return NULL;
}

void layout_free(struct record_layout *layout)
{
	if (!layout)
		return;
	for (size_t i = 0; i < layout->field_count; i++)
		free(layout->fields[i].name);
	free(layout->fields);
	free(layout->occurrences);
	free(layout->views);
	free(layout->tests);
	free(layout->path);
	free(layout->text);
	free(layout);
}

static bool are_alike(const struct record_layout *one, const struct record_layout *other)
{
	return strcmp(one->path, other->path) == 0 && strcmp(one->text, other->text) == 0 &&
	       one->in_code_page == other->in_code_page;
}

static const struct record_layout *intern(struct record_layout *layout)
{
	pthread_mutex_lock(&lock);

	const struct record_layout *found = known;

	while (found && !are_alike(found, layout))
		found = found->next;
	if (found) {
		layout_free(layout);
	} else {
		layout->next = known;
		found = known = layout;
	}
	pthread_mutex_unlock(&lock);
	return found;
}

const struct record_layout *layout_find(const char *path, struct error *error)
{
	struct line_reader reader = { 0 };
	struct record_layout *layout = NULL;

	if (lines_load(&reader, path, error) && !(layout = layout_parse(&reader, error)))
		error_prefix(error, "%s", path);
	lines_free(&reader);
	if (!layout)
		return NULL;
	layout->path = strdup(path);
	if (layout->path)
		return intern(layout);
	layout_free(layout);
	error_set(error, ENOMEM, "out of memory");
	return NULL;
}
