/* Gives each item its type, size and offset, as IBM's compilers do. */
#include <strings.h>
#include <sys/param.h>

#include "formats/layouts/copybook/item.h"

static const char *name_of(const struct item *item)
{
	return item->name ? item->name : "FILLER";
}

/* Text in a packed or binary group is a mistake with only one meaning: it stays text. */
static const struct usage *inherited_usage(const struct item *item)
{
	const struct usage *usage = item->parent->usage;
	struct field trial = { 0 };
	struct error ignored;

	if (item->picture.category == NO_PICTURE ||
	    usage->describe(&trial, usage, &item->picture, &ignored))
		return usage;
	return usage_named(NULL);
}

/* USAGE, SIGN and SYNC on a group hold for all that is in it. */
static void inherit(struct item *item)
{
	const struct item *group = item->parent;

	item->usage = item->usage ? item->usage : inherited_usage(item);
	item->sync |= group->sync;
	if (!item->has_sign) {
		item->sign_leads = group->sign_leads;
		item->sign_separate = group->sign_separate;
	}
}

static bool describe(struct copybook *book, struct item *item)
{
	const struct picture *picture = &item->picture;
	struct field *field = &item->field;
	struct error cause;

	if (picture->category == NO_PICTURE && !item->usage->size)
		return REFUSE(book->draft, item->at, "%s has no picture, and no items under it",
			      name_of(item));
	*field = (struct field){
		.scale = picture->category <= EDITED ? picture->scale : 0,
		.is_unsigned = !picture->is_signed,
		.sign_leads = item->sign_leads && picture->is_signed,
		.sign_separate = item->sign_separate && picture->is_signed,
		.blank_is_zero = item->blank_when_zero,
	};
	if (!item->usage->describe(field, item->usage, picture, &cause) ||
	    !field_type_takes(field->type, (size_t)field->size * (field->type->reads_bits ? 8 : 1),
			      &cause))
		return REFUSE(book->draft, item->at, "%s: %s", name_of(item), cause.text);
	item->boundary = item->sync ? MIN(field->size, item->usage->boundary) : 1;
	item->columns = item->name != NULL;
	return true;
}

static bool is_named(const char *name, const char *wanted)
{
	return name && strcasecmp(name, wanted) == 0;
}

/* `first` begins the area just before the item. It may itself redefine what is not here. */
static bool join_area(struct copybook *book, struct item *item, struct item *first)
{
	bool found = item->level == RECORD_LEVEL || is_named(first->redefines, item->redefines);

	for (const struct item *view = first; !found && view != item; view = view->sibling)
		found = is_named(name_of(view), item->redefines);
	first->area = item->area = first;
	return found ||
	       REFUSE(book->draft, item->redefines_at,
		      "%s is not the item just before this one at its level", item->redefines);
}

static bool find_areas(struct copybook *book, struct item *group)
{
	struct item *first = group->child;

	if (first && first->redefines && group->level > RECORD_LEVEL)
		return REFUSE(book->draft, first->redefines_at,
			      "nothing comes before this item at its level for it to redefine");
	for (struct item *item = first ? first->sibling : NULL; item; item = item->sibling) {
		if (!item->redefines && item->level != RECORD_LEVEL)
			first = item;
		else if (!join_area(book, item, first))
			return false;
	}
	return true;
}

static bool ends_record(const struct item *item)
{
	for (; item->level > RECORD_LEVEL; item = item->parent)
		if (item->sibling || item->parent->is_table)
			return false;
	return true;
}

/* Programs often keep the count outside the record. At the record's end, its length will do. */
static bool find_counter(struct copybook *book, size_t index)
{
	struct item *table = book->items[index];

	if (!table->is_table)
		return REFUSE(book->draft, table->depending_at, "DEPENDING ON needs OCCURS");
	while (book->items[index]->level > RECORD_LEVEL && !table->counter)
		if (!book->items[--index]->child &&
		    item_answers_to(book->items[index], table->depending))
			table->counter = book->items[index];
	if (!table->counter)
		return ends_record(table) ||
		       REFUSE(book->draft, table->depending_at,
			      "no field before this table is named %s in its record",
			      table->depending);
	for (struct item *item = table; item; item = item->parent)
		item->varies = true;
	return item_is_single_for(table->counter, table) ||
	       REFUSE(book->draft, table->depending_at, "%s is in another table", table->depending);
}

/* Slack bytes before a group's first item belong to what precedes the group. */
static uint32_t first_boundary(const struct item *item)
{
	while (item->child)
		item = item->child;
	return item->boundary;
}

static bool place(struct copybook *book, struct item *group, uint64_t offset, uint64_t column)
{
	uint64_t end = offset + group->field.size;

	group->column = column;
	group->field.offset = (uint32_t)offset;
	for (struct item *item = group->child; item; item = item->sibling) {
		const uint64_t start = item->area && item->area != item
					       ? item->area->field.offset
					       : roundup(end, first_boundary(item));

		if (!place(book, item, start, column + group->columns))
			return false;
		end = MAX(end, start + (uint64_t)item->field.size * item->most);
		group->boundary = MAX(group->boundary, item->boundary);
		group->columns += item->columns * item->most;
		if (group->columns > MAX_FIELDS)
			return REFUSE(book->draft, item->at,
				      "over the limit of %d fields; make some of them FILLER",
				      MAX_FIELDS);
		if (!draft_reach(book->draft, item->at, end))
			return false;
	}
	group->field.size = (uint32_t)roundup(end - offset, group->is_table ? group->boundary : 1);
	return true;
}

static unsigned tables_around(const struct item *item)
{
	unsigned count = 0;

	for (; item; item = item->parent)
		count += item->is_table;
	return count;
}

bool copybook_place(struct copybook *book)
{
	book->top.usage = usage_named(NULL);
	for (size_t i = 0; i < book->count; i++) {
		struct item *item = book->items[i];

		inherit(item);
		if (item->child && item->picture.category != NO_PICTURE)
			return REFUSE(
				book->draft, item->child->at,
				"%s has a picture, so nothing can be under it; check the levels",
				name_of(item));
		if (tables_around(item) > MAX_NESTING)
			return REFUSE(book->draft, item->at,
				      "over the limit of %d tables inside one another",
				      MAX_NESTING);
		if (!(item->child ? find_areas(book, item) : describe(book, item)) ||
		    (item->depending && !find_counter(book, i)))
			return false;
	}
	return find_areas(book, &book->top) && place(book, &book->top, 0, 0);
}
