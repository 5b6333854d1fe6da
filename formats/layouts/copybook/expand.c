/* Writes the tree out flat, with a field for each occurrence of each named item. */
#include <errno.h>

#include "formats/layouts/copybook/item.h"

/* What holds for all the fields in one occurrence of an item. */
struct setting {
	uint32_t shift; /* from the item's first occurrence */
	uint32_t within, view;
	bool quiet;
};

struct expander {
	struct copybook *book;
	uint32_t after;
	struct buffer name;
};

/* The field that an item is in the present occurrence of each of its tables. */
static uint32_t present_column(const struct item *item)
{
	uint64_t column = item->column;

	for (; item; item = item->parent)
		column += item->index * item->columns;
	return (uint32_t)column;
}

static void put_subscripts(struct buffer *name, const struct item *item, const char **before)
{
	if (item->parent)
		put_subscripts(name, item->parent, before);
	if (item->is_table) {
		buffer_printf(name, "%s%u", *before, item->index + 1);
		*before = ",";
	}
}

static bool add_field(struct expander *expander, const struct item *item, struct setting setting)
{
	struct buffer *name = &expander->name;
	struct field field = item->field;
	const char *before = "(";

	field.offset += setting.shift;
	field.within = setting.within;
	field.view = setting.view;
	field.quiet = setting.quiet;
	field.after = expander->after;
	buffer_clear(name);
	item_put_name(name, item);
	put_subscripts(name, item, &before);
	buffer_puts(name, *before == ',' ? ")" : "");
	if (name->failed)
		return FAIL_MEMORY(expander->book->draft->error);
	return draft_add_field(expander->book->draft, item->at, &field, buffer_text(name));
}

static bool add_occurrence(struct expander *expander, const struct item *table,
			   struct setting *setting)
{
	struct draft *draft = expander->book->draft;
	const struct occurrence occurrence = {
		.counter = present_column(table->counter),
		.least = table->least,
		.most = table->most,
		.index = table->index,
		.size = table->field.size,
		.within = setting->within,
		.after = expander->after,
		.view = setting->view,
		.quiet = setting->quiet,
	};

	setting->within = expander->after = (uint32_t)draft->layout->occurrence_count;
	return draft_add_occurrence(draft, table->at, &occurrence);
}

static bool add_view(struct copybook *book, struct item *item, struct setting *setting)
{
	item->view = (uint32_t)book->draft->layout->view_count;

	const struct alternative view = {
		.area = item->area->view,
		.within = setting->view,
		.has_rule = item->has_rule,
	};

	setting->view = item->view;
	return draft_add_view(book->draft, item->at, &view);
}

/* The tested field may be still to come, so a test has only its number until all are there. */
static bool add_tests(struct copybook *book, const struct item *view)
{
	for (size_t i = 0; i < book->rule_count; i++) {
		struct rule *rule = &book->rules[i];

		rule->test.view = view->view;
		rule->test.field.offset = present_column(rule->tested);
		if (rule->view == view && !draft_add_test(book->draft, rule->at, &rule->test))
			return false;
	}
	return true;
}

static void finish_tests(struct record_layout *layout)
{
	for (size_t i = 0; i < layout->test_count; i++) {
		struct field *copy = &layout->tests[i].field;
		const struct field *field = &layout->fields[copy->offset];

		copy->offset = field->offset;
		copy->within = field->within;
		copy->after = field->after;
	}
}

static bool expand(struct expander *expander, struct item *item, struct setting setting);

static bool expand_occurrence(struct expander *expander, struct item *item, struct setting setting)
{
	setting.shift += item->index * item->field.size;
	if (item->counter && !add_occurrence(expander, item, &setting))
		return false;
	if (!item->child)
		return !item->name || add_field(expander, item, setting);
	for (struct item *child = item->child; child; child = child->sibling)
		if (!expand(expander, child, setting))
			return false;
	return true;
}

static bool expand(struct expander *expander, struct item *item, struct setting setting)
{
	const uint32_t after = expander->after;

	if (item->area && item->area->area_has_rule && !add_view(expander->book, item, &setting))
		return false;
	setting.quiet |= item->area && !item->has_rule;
	for (; item->index < item->most && (item->columns || item->varies); item->index++)
		if (!expand_occurrence(expander, item, setting))
			return false;
	item->index = 0;
	/* An area keeps its length, whatever the tables in one of its views hold. */
	if (item->area)
		expander->after = after;
	return !item->has_rule || add_tests(expander->book, item);
}

bool copybook_expand(struct copybook *book)
{
	struct expander expander = { .book = book };
	const bool ok = expand(&expander, &book->top, (struct setting){ 0 });

	buffer_free(&expander.name);
	if (ok)
		finish_tests(book->draft->layout);
	return ok;
}
