/*
 * What the nodes of contents/ and originals/ share.
 *
 * The `number` of such a node is the first tape file of its exhibit. Its `item` is one more than
 * the number of its member, or for an exhibit that is shown whole, than its guise.
 */
#ifndef FS_NODES_CONTENTS_H
#define FS_NODES_CONTENTS_H

#include "fs/nodes/node.h"
#include "fs/room/contents.h"

/* The form of the directories and members of each tree. */
#define FORM_OF_CONTENTS  FORM_TXT
#define FORM_OF_ORIGINALS FORM_BIN

static inline enum guise node_guise(const struct node *node)
{
	return node->form == FORM_OF_CONTENTS ? GUISE_READY : GUISE_ORIGINAL;
}

/* NULL if it is gone. */
static inline const struct exhibit *node_exhibit(const struct node *node)
{
	const struct exhibit *exhibit = exhibit_at(node->turn, node->unit, node->number);

	return exhibit && exhibit->file == node->number && !exhibit->shown_before ? exhibit : NULL;
}

/* For `generation`. */
static inline uint64_t exhibit_generation(const struct node *node)
{
	return node_exhibit(node)->generation;
}

/* The nodes of an exhibit that is shown whole, and of a member, in the tree that `tree` is in. */
struct node whole_node_of(const struct node *tree, const struct exhibit *exhibit);
struct node member_node_of(const struct node *tree, const struct exhibit *exhibit, uint32_t member);

/* The size of a whole exhibit. It fails if anything on the reel changes meanwhile. */
bool measure_for_a_report(const struct node *whole, uint64_t *size, struct error *error);

/* "text", "table" or "binary". */
const char *content_name(enum form form);

#endif
