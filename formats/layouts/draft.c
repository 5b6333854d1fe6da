#include "formats/layouts/draft.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

void draft_mistake(struct draft *draft, size_t at, const char *format, ...)
{
	size_t line = 1;
	size_t column = 1;
	va_list arguments;

	for (size_t i = 0; i < at; i++) {
		line += draft->text[i] == '\n';
		column = draft->text[i] == '\n' ? 1 : column + ((draft->text[i] & 0xC0) != 0x80);
	}
	draft->error->code = EINVAL;
	va_start(arguments, format);
	vsnprintf(draft->error->text, sizeof(draft->error->text), format, arguments);
	va_end(arguments);
	error_prefix(draft->error, "line %zu, column %zu", line, column);
}

/* Returns the list with a copy of the item at its end, or NULL. */
static void *append(struct draft *draft, size_t at, void *items, size_t *count, size_t *capacity,
		    const void *item, size_t size)
{
	if (*count >= MAX_FIELDS) {
		draft_mistake(draft, at, "over the limit of %d fields and repeats", MAX_FIELDS);
		return NULL;
	}

	char *grown = array_grow(items, capacity, *count, size);

	if (grown)
		memcpy(grown + (*count)++ * size, item, size);
	else
		error_set(draft->error, ENOMEM, "out of memory");
	return grown;
}

bool draft_add_occurrence(struct draft *draft, size_t at, const struct occurrence *occurrence)
{
	struct record_layout *layout = draft->layout;
	struct occurrence *grown =
		append(draft, at, layout->occurrences, &layout->occurrence_count,
		       &draft->occurrence_capacity, occurrence, sizeof(*occurrence));

	layout->occurrences = grown ? grown : layout->occurrences;
	return grown;
}

bool draft_add_view(struct draft *draft, size_t at, const struct alternative *view)
{
	struct record_layout *layout = draft->layout;
	struct alternative *grown = append(draft, at, layout->views, &layout->view_count,
					   &draft->view_capacity, view, sizeof(*view));

	layout->views = grown ? grown : layout->views;
	return grown;
}

bool draft_add_test(struct draft *draft, size_t at, const struct test *test)
{
	struct record_layout *layout = draft->layout;
	struct test *grown = append(draft, at, layout->tests, &layout->test_count,
				    &draft->test_capacity, test, sizeof(*test));

	layout->tests = grown ? grown : layout->tests;
	return grown;
}

bool draft_name(struct draft *draft, size_t at, struct field *field, const char *name)
{
	if (strlen(name) > MAX_NAME)
		return REFUSE(draft, at, "a name is over the limit of %d bytes", MAX_NAME);
	free(field->name);
	field->name = strdup(name);
	if (!field->name)
		return FAIL_MEMORY(draft->error);
	/* A tab or a line end would break the rows of TSV that show the name. */
	for (char *c = field->name; (c = strpbrk(c, "\t\n"));)
		*c = ' ';
	return true;
}

bool draft_reach(struct draft *draft, size_t at, uint64_t length)
{
	if (length > MAX_EXTENT)
		return REFUSE(draft, at, "the record is over the limit of %d in length",
			      MAX_EXTENT);
	draft->layout->length = MAX(draft->layout->length, (uint32_t)length);
	return true;
}

bool draft_add_field(struct draft *draft, size_t at, const struct field *field, const char *name)
{
	struct record_layout *layout = draft->layout;
	struct error cause;

	/* Otherwise it depends on the code, which is not yet known. */
	if (field->type->reads_bits == layout->in_bits &&
	    !field_type_takes(field->type, field->size, &cause))
		return REFUSE(draft, at, "%s", cause.text);
	if (!draft_reach(draft, at, (uint64_t)field->offset + field->size))
		return false;
	draft->extent += field->size;
	if (draft->extent > MAX_EXTENT)
		return REFUSE(draft, at, "the fields together are over the limit of %d in length",
			      MAX_EXTENT);

	struct field *grown = append(draft, at, layout->fields, &layout->field_count,
				     &draft->field_capacity, field, sizeof(*field));

	layout->fields = grown ? grown : layout->fields;
	return grown && draft_name(draft, at, &grown[layout->field_count - 1], name);
}

static int by_name(const void *one, const void *other, void *fields)
{
	const size_t a = *(const size_t *)one;
	const size_t b = *(const size_t *)other;
	const struct field *field = fields;
	const int order = strcasecmp(field[a].name, field[b].name);

	return order ? order : a < b ? -1 : 1;
}

/* Case does not count, as it does not to a database. Sets `changed` if any name was taken. */
static bool number_twins(struct record_layout *layout, size_t *order, bool *changed)
{
	const char *first = layout->fields[0].name;

	qsort_r(order, layout->field_count, sizeof(*order), by_name, layout->fields);
	*changed = false;
	for (size_t i = 0, twin = 1; i < layout->field_count; i++) {
		char **name = &layout->fields[order[i]].name;
		char *numbered = NULL;

		if (i == 0 || strcasecmp(*name, first) != 0) {
			first = *name;
			twin = 1;
			continue;
		}
		if (asprintf(&numbered, "%s~%zu", *name, ++twin) < 0)
			return false;
		free(*name);
		*name = numbered;
		*changed = true;
	}
	return true;
}

bool draft_finish(struct draft *draft)
{
	enum { PUNCTUATION = 16 }; /* the quotes, colon and comma of a field, with some to spare */
	struct record_layout *layout = draft->layout;

	if (layout->field_count == 0)
		return REFUSE(draft, 0, "this %s has no field with a name", layout->kind->name);

	size_t *order = calloc(layout->field_count, sizeof(*order));
	bool ok = order != NULL;

	for (size_t i = 0; ok && i < layout->field_count; i++)
		order[i] = i;
	/* A numbered name may be one that the layout has already. */
	for (bool changed = true; ok && changed;)
		ok = number_twins(layout, order, &changed);
	free(order);
	/* Any character of a name may need an escape. */
	for (size_t i = 0; i < layout->field_count; i++)
		layout->room += field_room(&layout->fields[i]) +
				2 * strlen(layout->fields[i].name) + PUNCTUATION;
	return ok || FAIL_MEMORY(draft->error);
}

uint32_t read_count(const char **text)
{
	uint32_t count = 0;

	for (; isdigit((uint8_t) * *text); ++*text)
		count = MIN(10 * count + (uint32_t)(**text - '0'), MAX_EXTENT + 1);
	return count;
}
