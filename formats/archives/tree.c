#include "formats/archives/tree.h"

#include <bsd/stdlib.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "formats/base/unicode.h"

enum {
	DIVISION_SLASH = 0x2215,
	SUFFIX_ROOM = sizeof(";4294967295~4294967295") - 1,
	LONGEST_TEXT = NAME_MAX - SUFFIX_ROOM,
	FIRST_SLOTS = 16,
};

void tree_make_safe(struct buffer *out, const char *text, size_t size)
{
	buffer_clear(out);
	if (size <= 2 && memcmp(text, "..", size) == 0)
		buffer_puts(out, "_");
	for (size_t at = 0, length = 0; at < size; at += length) {
		const size_t before = out->size;
		uint32_t point = 0;

		length = utf8_decode((const uint8_t *)text + at, size - at, &point);
		/* Old names that are not UTF-8 are most often Latin-1. */
		if (length == 0) {
			length = 1;
			point = (uint8_t)text[at];
		}
		buffer_put_point(out, point == '/' ? DIVISION_SLASH : unicode_visible(point));
		if (out->size > LONGEST_TEXT) {
			out->size = before;
			return;
		}
	}
}

/* Seeded by chance, so that no tape can be made whose names all fall in one place. */
static uint32_t *slot_of(const struct tree *tree, uint32_t parent, const char *text)
{
	const uint64_t multiplier = UINT64_C(0x9E3779B97F4A7C15);
	uint64_t hash = ((uint64_t)tree->seed << 32 | parent) * multiplier;

	for (const char *at = text; *at; at++)
		hash = (hash ^ hash >> 29 ^ (uint8_t)*at) * multiplier;
	for (hash >>= 32;; hash++) {
		uint32_t *slot = &tree->slots[hash & (tree->slot_count - 1)];
		const struct tree_name *name = &tree->names[*slot];

		if (*slot == 0 ||
		    (name->parent == parent && strcmp(tree_text(tree, name->text), text) == 0))
			return slot;
	}
}

uint32_t tree_find(const struct tree *tree, uint32_t parent, const char *text)
{
	const uint32_t found = tree->failed ? 0 : *slot_of(tree, parent, text);

	return found ? found : NO_NAME;
}

static void enter(struct tree *tree, uint32_t number)
{
	const struct tree_name *name = &tree->names[number];

	*slot_of(tree, name->parent, tree_text(tree, name->text)) = number;
}

static bool make_room(struct tree *tree)
{
	struct tree_name *names =
		array_grow(tree->names, &tree->capacity, tree->count, sizeof(*names));

	if (!names)
		return false;
	tree->names = names;
	if (tree->count < tree->slot_count / 4 * 3)
		return true;
	tree->slot_count = tree->slot_count ? 2 * tree->slot_count : FIRST_SLOTS;
	free(tree->slots);
	tree->slots = calloc(tree->slot_count, sizeof(*tree->slots));
	for (uint32_t i = 1; tree->slots && i < tree->count; i++)
		enter(tree, i);
	return tree->slots;
}

uint32_t tree_keep(struct tree *tree, const char *text)
{
	const size_t at = tree->texts.size;

	buffer_append(&tree->texts, text, strlen(text) + 1);
	tree->failed |= tree->texts.failed;
	return tree->failed ? 0 : (uint32_t)at;
}

void tree_start(struct tree *tree)
{
	*tree = (struct tree){ .seed = arc4random() };
	tree->failed = !make_room(tree);
	if (!tree->failed)
		tree->names[tree->count++] =
			(struct tree_name){ .text = tree_keep(tree, ""), .is_directory = true };
}

/* Gives a name that is not in the table the first free text that starts with `wanted`. */
static void settle(struct tree *tree, uint32_t number, const char *wanted)
{
	struct tree_name *name = &tree->names[number];
	const uint32_t holder = tree_find(tree, name->parent, wanted);
	char text[2 * NAME_MAX];

	if (holder != NO_NAME) {
		do
			snprintf(text, sizeof(text), "%s~%u", wanted,
				 ++tree->names[holder].clashes + 1);
		while (tree_find(tree, name->parent, text) != NO_NAME);
		if (name->is_directory)
			tree->names[holder].twin = number;
	}
	name->text = tree_keep(tree, holder == NO_NAME ? wanted : text);
	if (!tree->failed)
		enter(tree, number);
}

/* The newer version keeps the bare text, or takes it over with its count of clashes. */
static void settle_versions(struct tree *tree, uint32_t number, uint32_t holder, const char *wanted)
{
	struct tree_name *name = &tree->names[number];
	struct tree_name *held = &tree->names[holder];
	const uint32_t older = name->version > held->version ? holder : number;
	char text[2 * NAME_MAX];

	if (older == holder) {
		name->text = held->text;
		name->clashes = held->clashes;
		name->twin = held->twin;
		held->clashes = held->twin = 0;
		enter(tree, number);
	}
	snprintf(text, sizeof(text), "%s;%u", wanted, tree->names[older].version);
	settle(tree, older, text);
}

uint32_t tree_add(struct tree *tree, struct tree_name name, const char *text)
{
	tree->failed = tree->failed || !make_room(tree);
	if (tree->failed)
		return NO_NAME;

	const uint32_t number = (uint32_t)tree->count++;
	const uint32_t holder = tree_find(tree, name.parent, text);
	const uint32_t held_version = holder == NO_NAME ? 0 : tree->names[holder].version;

	tree->names[number] = name;
	if (name.version && held_version && name.version != held_version)
		settle_versions(tree, number, holder, text);
	else
		settle(tree, number, text);
	return tree->failed ? NO_NAME : number;
}

uint32_t tree_directory(const struct tree *tree, uint32_t parent, const char *text)
{
	const uint32_t found = tree_find(tree, parent, text);

	if (found == NO_NAME || tree->names[found].is_directory)
		return found;
	return tree->names[found].twin ? tree->names[found].twin : NO_NAME;
}

void tree_finish(struct tree *tree)
{
	struct tree_name *names = tree->names;
	uint32_t placed = 0;

	tree->children = tree->failed ? NULL : calloc(tree->count, sizeof(*tree->children));
	tree->failed = !tree->children;
	if (tree->failed)
		return;
	/* A parent comes before its children. */
	for (size_t i = 0; i < tree->count; i++) {
		names[i].child_count = 0;
		names[names[i].parent].child_count += i > 0;
	}
	for (uint32_t i = 0; i < tree->count; i++) {
		struct tree_name *parent = &names[names[i].parent];

		names[i].first_child = placed;
		placed += names[i].child_count;
		names[i].child_count = 0;
		if (i > 0)
			tree->children[parent->first_child + parent->child_count++] = i;
	}
}

uint32_t tree_child(const struct tree *tree, uint32_t directory, uint64_t index)
{
	const struct tree_name *name = &tree->names[directory];

	return index < name->child_count ? tree->children[name->first_child + index] : NO_NAME;
}

void tree_put_path(struct buffer *out, const struct tree *tree, uint32_t name)
{
	if (name == 0)
		return;
	tree_put_path(out, tree, tree->names[name].parent);
	buffer_puts(out, "/");
	buffer_puts(out, tree_text(tree, tree->names[name].text));
}

void tree_free(struct tree *tree)
{
	free(tree->names);
	free(tree->slots);
	free(tree->children);
	buffer_free(&tree->texts);
	*tree = (struct tree){ 0 };
}
