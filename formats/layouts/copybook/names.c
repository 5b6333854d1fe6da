/* Names in a copybook, which are unique only with their groups. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/layouts/copybook/item.h"

bool read_reference(struct lexer *lexer, char name[static MAX_NAME + 1])
{
	name[0] = '\0';
	do {
		char longer[MAX_NAME + 1];

		if (lexer->token.kind != TOKEN_WORD ||
		    snprintf(longer, sizeof(longer), "%s%s%s", lexer->token.text, *name ? "." : "",
			     name) > MAX_NAME)
			return false;
		memcpy(name, longer, sizeof(longer));
		lexer_advance(lexer);
	} while (lexer_accept(lexer, "OF|IN"));
	return true;
}

bool item_answers_to(const struct item *item, const char *reference)
{
	size_t end = strlen(reference);

	for (const struct item *named = item; named; named = named->parent) {
		const char *dot = memrchr(reference, '.', end);
		const char *part = dot ? dot + 1 : reference;
		const size_t length = (size_t)(reference + end - part);

		if (named->name && strncasecmp(named->name, part, length) == 0 &&
		    !named->name[length]) {
			if (!dot)
				return true;
			end -= length + 1;
		} else if (named == item) {
			break;
		}
	}
	return false;
}

bool item_holds(const struct item *group, const struct item *item)
{
	while (item && item != group)
		item = item->parent;
	return item;
}

bool item_is_single_for(const struct item *item, const struct item *user)
{
	while (item && !item->is_table)
		item = item->parent;
	return !item || item_holds(item, user);
}

static const struct item *named_group(const struct item *item)
{
	do
		item = item->parent;
	while (item && !item->name);
	return item;
}

/* The item itself for 0, its nearest named group for 1, and so on; NULL past the last. */
static const struct item *qualifier(const struct item *item, unsigned number)
{
	while (item && number-- > 0)
		item = named_group(item);
	return item;
}

void item_put_name(struct buffer *out, const struct item *item)
{
	for (unsigned i = item->qualifiers; i > 0; i--) {
		buffer_puts(out, qualifier(item, i)->name);
		buffer_puts(out, ".");
	}
	buffer_puts(out, item->name);
}

static int by_qualified_name(const void *one, const void *other)
{
	const struct item *a = *(struct item *const *)one;
	const struct item *b = *(struct item *const *)other;
	int order = (int)a->qualifiers - (int)b->qualifiers;

	for (unsigned left = a->qualifiers + 1; left > 0 && order == 0; left--) {
		order = strcasecmp(a->name, b->name);
		a = named_group(a);
		b = named_group(b);
	}
	return order;
}

/* Gives one more group to each of a run of items with one name. False if none has one to give. */
static bool qualify_run(struct item **run, size_t count)
{
	bool changed = false;

	for (size_t i = 0; count > 1 && i < count; i++) {
		const bool has_more = qualifier(run[i], run[i]->qualifiers + 1);

		run[i]->qualifiers += has_more;
		changed |= has_more;
	}
	return changed;
}

bool copybook_qualify(struct copybook *book)
{
	struct item **named = calloc(book->count, sizeof(struct item *));
	size_t count = 0;

	if (!named)
		return FAIL_MEMORY(book->draft->error);
	for (size_t i = 0; i < book->count; i++)
		if (book->items[i]->name && !book->items[i]->child)
			named[count++] = book->items[i];
	for (bool changed = true; changed;) {
		changed = false;
		qsort(named, count, sizeof(struct item *), by_qualified_name);
		for (size_t first = 0, end = 0; first < count; first = end) {
			while (end < count && by_qualified_name(&named[first], &named[end]) == 0)
				end++;
			changed |= qualify_run(named + first, end - first);
		}
	}
	free(named);
	return true;
}
