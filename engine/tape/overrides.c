#include "engine/tape/overrides.h"

#include <bsd/stdlib.h>
#include <bsd/string.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "formats/base/bounds.h"

enum { MOST_OVERRIDES = 10000 };

const char *scope_name(enum scope scope)
{
	return scope == SCOPE_FILE ? "file" : "dataset";
}

enum scope scope_named(const char *word)
{
	if (strcasecmp(word, scope_name(SCOPE_FILE)) == 0)
		return SCOPE_FILE;
	return strcasecmp(word, scope_name(SCOPE_DATASET)) == 0 ? SCOPE_DATASET : SCOPE_REEL;
}

bool selection_parse(struct selection *selection, enum scope scope, const char *numbers,
		     struct error *error)
{
	const size_t length = strcspn(numbers, "-");
	char first[24];

	snprintf(first, sizeof(first), "%.*s", (int)length, numbers);
	selection->scope = scope;
	selection->first = (size_t)strtonum(first, 1, MAX_FILES, NULL);
	selection->last = (size_t)strtonum(numbers[length] ? numbers + length + 1 : first, 1,
					   MAX_FILES, NULL);
	return (selection->first > 0 && selection->first <= selection->last) ||
	       FAIL(error, EINVAL, "%s is a number from 1, or a range such as 2-9, not '%s'",
		    scope_name(scope), numbers);
}

static bool insert(struct overrides *list, size_t at, struct override item, struct error *error)
{
	if (list->count == MOST_OVERRIDES)
		return FAIL(error, ENOSPC, "a reel's files may have %d settings in all; use ranges",
			    MOST_OVERRIDES);

	struct override *items =
		array_grow(list->items, &list->capacity, list->count, sizeof(*items));

	if (!items)
		return FAIL_MEMORY(error);
	memmove(items + at + 1, items + at, (list->count++ - at) * sizeof(*items));
	items[at] = item;
	list->items = items;
	return true;
}

bool overrides_clear(struct overrides *list, struct selection selection, const char *key,
		     struct error *error)
{
	for (size_t i = list->count; i-- > 0;) {
		const struct selection had = list->items[i].selection;
		struct override above = list->items[i];

		if (had.scope != selection.scope || had.last < selection.first ||
		    had.first > selection.last || (key && strcasecmp(key, above.key) != 0))
			continue;
		above.selection.first = selection.last + 1;
		if (had.last > selection.last && !insert(list, i + 1, above, error))
			return false;
		if (had.first < selection.first)
			list->items[i].selection.last = selection.first - 1;
		else
			memmove(list->items + i, list->items + i + 1,
				(--list->count - i) * sizeof(above));
	}
	return true;
}

bool overrides_set(struct overrides *list, struct selection selection, const char *key,
		   const struct settings *values, struct error *error)
{
	struct override item = { selection, .values = *values };

	strlcpy(item.key, key, sizeof(item.key));
	return overrides_clear(list, selection, key, error) &&
	       insert(list, list->count, item, error);
}

bool overrides_apply(const struct overrides *list, size_t file, size_t dataset,
		     struct settings *settings)
{
	bool any = false;

	for (size_t i = 0; i < list->count; i++) {
		const struct override *item = &list->items[i];
		const size_t number = item->selection.scope == SCOPE_FILE ? file : dataset;

		if (number >= item->selection.first && number <= item->selection.last) {
			settings_copy_key(settings, &item->values, item->key);
			any = true;
		}
	}
	return any;
}

void overrides_show(const struct overrides *list, struct buffer *out)
{
	for (size_t i = 0; i < list->count; i++) {
		const struct override *item = &list->items[i];

		buffer_printf(out, "%s%zu", scope_name(item->selection.scope),
			      item->selection.first);
		if (item->selection.last > item->selection.first)
			buffer_printf(out, "to%zu", item->selection.last);
		buffer_puts(out, "_");
		settings_show_key(&item->values, item->key, out);
	}
}
