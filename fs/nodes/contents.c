/* contents/ and originals/, down to the exhibits of each reel. */
#include "fs/nodes/contents.h"

#include <bsd/string.h>
#include <errno.h>
#include <string.h>

#include "fs/nodes/reading.h"
#include "fs/nodes/reels.h"
#include "fs/room/names.h"
#include "fs/room/warnings.h"

/* An archive may have a file of leftovers beside its directory. */
enum { ITSELF, LEFTOVERS, ENTRIES_OF_AN_EXHIBIT };

static bool contents_child(const struct node *node, size_t index, struct node *child,
			   char name[NAME_MAX + 1])
{
	return reel_at(node, index, &reel_contents_node, child, name);
}

static bool contents_child_named(const struct node *node, const char *name, struct node *child)
{
	return reel_named(node, name, &reel_contents_node, child);
}

const struct node_type contents_node = {
	.kind = NODE_CONTENTS,
	.mode = S_IFDIR | 0755,
	.child_at = contents_child,
	.child_named = contents_child_named,
};

/* The watch is on a node that any change to the reel makes stale. */
static const struct contents *listed_contents(const struct node *node, struct error *error)
{
	const struct node whole_reel = node_beside(node, &manifest_node, FORM_BIN, 0);
	struct watch watch;

	if (!node_reel(node)) {
		error_set(error, ESTALE, "the reel has gone");
		return NULL;
	}
	return contents_of(node->turn, node->unit, CONTENTS_LISTED,
			   watch_start(&watch, &whole_reel), error);
}

/* A listing must end even on a reel that is being written, so it yields only so far. */
static int list_archives(const struct node *node)
{
	struct error error;

	if (listed_contents(node, &error))
		return 0;
	node->turn->never_yields = true;
	return error.code == ESTALE && listed_contents(node, &error) ? 0 : error.code;
}

struct node whole_node_of(const struct node *tree, const struct exhibit *exhibit)
{
	struct node node =
		node_beside(tree, &whole_exhibit_node,
			    exhibit_form(tree->unit, exhibit, node_guise(tree)), exhibit->file);

	node.item = (uint64_t)node_guise(tree) + 1;
	return node;
}

/* An entry that the exhibit lacks is given as a member that does not exist. */
static void entry_of(const struct node *node, const struct exhibit *exhibit, size_t which,
		     struct node *child, char name[NAME_MAX + 1])
{
	const struct saveset *saveset = exhibit_saveset(exhibit);

	exhibit_name(name, node->unit, exhibit);
	if (which == LEFTOVERS) {
		*child = member_node_of(node, exhibit, saveset ? saveset->leftover : NO_MEMBER);
		strlcat(name, form_suffix(FORM_BIN), NAME_MAX + 1);
	} else if (saveset) {
		*child = member_node_of(node, exhibit, 0);
	} else {
		*child = whole_node_of(node, exhibit);
		strlcat(name, form_suffix(child->form), NAME_MAX + 1);
	}
}

static bool reel_child(const struct node *node, size_t index, struct node *child,
		       char name[NAME_MAX + 1])
{
	struct error ignored;
	const struct contents *contents = listed_contents(node, &ignored);

	if (!contents || index / ENTRIES_OF_AN_EXHIBIT >= contents->count)
		return false;
	entry_of(node, &contents->exhibits[index / ENTRIES_OF_AN_EXHIBIT],
		 index % ENTRIES_OF_AN_EXHIBIT, child, name);
	return true;
}

static bool reel_child_named(const struct node *node, const char *name, struct node *child)
{
	const struct volume *volume = unit_volume(node->unit);
	char candidate[NAME_MAX + 1];
	size_t number = 0;
	const char *rest = name_take_number(name, &number);

	if (!rest || (*rest == '-' && number >= volume->dataset_count))
		return false;

	const struct exhibit *exhibit =
		exhibit_at(node->turn, node->unit,
			   *rest == '-' ? volume->datasets[number].first_file : number);

	for (size_t which = 0; exhibit && which < ENTRIES_OF_AN_EXHIBIT; which++) {
		entry_of(node, exhibit, which, child, candidate);
		if (strcmp(name, candidate) == 0)
			return true;
	}
	return false;
}

static struct node tree_above(const struct node *node)
{
	return (struct node){ .type = &contents_node, .room = node->room, .form = node->form };
}

static int measure_reel(const struct node *node, struct facts *facts)
{
	facts->flawed = node_reel(node) && reel_has_losses(node_reel(node));
	facts->modified = berth_time(node_berth(node), node->unit);
	return 0;
}

const struct node_type reel_contents_node = {
	.kind = NODE_REEL_CONTENTS,
	.mode = S_IFDIR | 0755,
	.reach = REACH_SET,
	.of_the_reel = true,
	.in_table = true,
	.exists = reel_is_mounted,
	.generation = reel_load_serial,
	.measure = measure_reel,
	.prepare = list_archives,
	.child_at = reel_child,
	.child_named = reel_child_named,
	.parent = tree_above,
};

static bool whole_exists(const struct node *node)
{
	return node_exhibit(node) != NULL;
}

static bool add_file(void *view, struct unit *unit, size_t file)
{
	return view_add(view, unit, file, NO_ENTRY);
}

static bool add_files(const struct node *node, struct view *view)
{
	return exhibit_each_file(node->turn, node->unit, node_exhibit(node), add_file, view);
}

static int measure_whole(const struct node *node, struct facts *facts)
{
	const time_t date = exhibit_date(node->unit, node_exhibit(node), NULL);

	if (date != NO_DATE)
		facts->modified = (struct timespec){ .tv_sec = date };
	facts->flawed = !exhibit_is_whole(node->turn, node->unit, node_exhibit(node));
	return reading_measure(node, add_files, facts);
}

bool measure_for_a_report(const struct node *whole, uint64_t *size, struct error *error)
{
	const uint64_t generation = node_reel_generation(whole);
	struct facts facts = { 0 };
	const int code = measure_whole(whole, &facts);

	*size = facts.size;
	return (!code && node_reel_generation(whole) == generation) ||
	       FAIL(error, code ? code : ESTALE, "a file cannot be measured");
}

const char *content_name(enum form form)
{
	if (form == FORM_CSV)
		return "table";
	return form == FORM_TXT ? "text" : "binary";
}

static int open_whole(struct handle *handle, int flags)
{
	(void)flags;
	return reading_open(handle, add_files);
}

const struct node_type whole_exhibit_node = {
	.kind = NODE_WHOLE_EXHIBIT,
	.mode = S_IFREG | 0644,
	.reach = REACH_SET,
	.of_the_reel = true,
	.exists = whole_exists,
	.generation = exhibit_generation,
	.measure = measure_whole,
	.open = open_whole,
	.read = reading_read,
	.release = reading_release,
};
