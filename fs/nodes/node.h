/*
 * The nodes of the tree, and what a kind of node must provide.
 *
 * Nothing is stored for a node: a struct node says where it is, and everything else is worked out
 * from the room when it is asked for. The outside reaches nodes through calls.h.
 */
#ifndef FS_NODES_NODE_H
#define FS_NODES_NODE_H

#include <limits.h>

#include "formats/base/pause.h"
#include "fs/room/turn.h"
#include "fs/views/cursor.h"

enum node_kind {
	NODE_ROOT = 1,
	NODE_REELS,
	NODE_CATALOG,
	NODE_CONTENTS, /* and originals, by its form */
	NODE_LINK,
	FIRST_KIND_OF_A_UNIT = NODE_LINK, /* those above have none */
	NODE_CONTROLLER,
	NODE_CONTROL,
	NODE_STATUS,
	NODE_DATA,
	NODE_FUNCTIONS,
	NODE_TRACE,
	NODE_CONTROLLER_REPORT, /* number: a row of the controller's reports */
	NODE_UNIT,
	NODE_UNIT_REPORT, /* the same */
	NODE_PANEL,
	NODE_INFO,
	NODE_POSITION,
	NODE_INDEX,
	NODE_ERRORS,
	NODE_MAP,
	NODE_SUMMARY,
	NODE_CATALOG_ROW, /* in no directory */
	NODE_TAIL,
	NODE_TAPE,
	NODE_FILES,
	NODE_FILE, /* number: the tape file */
	NODE_RECORDS,
	NODE_FILE_RECORDS, /* number: the tape file; item: the length of a name not as listed */
	NODE_RECORD,	   /* number: the entry */
	NODE_DATASETS,
	NODE_DATASET, /* number: among those of the volume */
	NODE_DATASET_INFO,
	NODE_APPEND, /* number: a serial */
	NODE_MANIFEST,
	NODE_REEL_CONTENTS,
	NODE_WHOLE_EXHIBIT, /* this and the members: see contents.h */
	NODE_MEMBER_DIRECTORY,
	NODE_MEMBER_LINK,
	NODE_MEMBER_FILE,
	NODE_KINDS
};

/* From this size, a file is read in large requests and not through the page cache. */
enum { LARGE_FILE = 8 * 1024 * 1024 };

struct node {
	const struct node_type *type;
	struct room *room;
	struct unit *unit; /* for a controller's nodes, its first */
	enum form form;
	size_t number;
	uint64_t item; /* where `number` is not enough; unless 0, the node is in a table (ids.h) */

	uint64_t generation; /* the content that is meant; 0 for whatever is there now */
	struct turn *turn;   /* during a call */
};

/* In a generation: only its low bits are known, as many as an id has room for. */
#define GENERATION_IN_PART (UINT64_C(1) << 63)
enum { ID_GENERATION_BITS = 13 };

/* An open file. It serves one call at a time. */
struct handle {
	struct node node;
	bool writing;
	bool uncached; /* reads must bypass the page cache */
	bool unseekable;
	bool salvaging; /* its user may set this after an error, for the best reading of the rest */
	bool shown;	/* `text` holds the node's content */
	struct buffer text;
	void *state; /* its type's */
};

/* What `stat` tells. A type's `measure` finds it filled with what is usual. */
struct facts {
	uint64_t size;
	struct timespec modified;
	mode_t mode;
	nlink_t links;
	bool dated;  /* a member: the time is from the tape */
	bool flawed; /* in contents/ and originals/: known to be damaged or incomplete */
};

/* What the turn must hold while a type's functions run. */
enum reach {
	REACH_NOTHING, /* the notices suffice */
	REACH_REEL,
	REACH_SET, /* and the reels on which its data sets go on */
	REACH_MACHINE,
};

/* Functions that return int return an errno. Each is optional. */
struct node_type {
	enum node_kind kind;
	mode_t mode;
	enum reach reach;
	bool of_the_reel;    /* it comes and goes with what is mounted */
	bool in_table;	     /* whatever its `item` */
	bool unlisted;	     /* it is found by name only */
	bool listed_in_full; /* it is cheap to measure, so a listing brings its attributes along */
	bool walked;	     /* a directory that is mostly listed in order to open what is in it */

	bool (*exists)(const struct node *node);

	/* A serial that is renewed when the content under the name changes. */
	uint64_t (*generation)(const struct node *node);
	int (*measure)(const struct node *node, struct facts *facts);

	/* Whether any change to it renews its directory too, so that the kernel may keep it. */
	bool (*is_settled)(const struct node *node);

	/*
	 * Directories. `child_at` may give a child that does not exist, and ends with false. In a
	 * listing, a child's `exists` runs in its directory's turn. Without `parent`, a directory
	 * is taken to lie where tree.c says. `prepare` does any long job that the children need
	 * first.
	 */
	int (*prepare)(const struct node *node);
	bool (*child_at)(const struct node *node, size_t index, struct node *child,
			 char name[NAME_MAX + 1]);
	bool (*child_named)(const struct node *node, const char *name, struct node *child);
	struct node (*parent)(const struct node *node);
	int (*create)(const struct node *node, const char *name, struct handle *handle);

	/* Content that is made whole: at once, or as a long job whose result is kept. */
	void (*show)(const struct node *node, struct buffer *out);
	bool (*compose)(const struct node *node, const struct pause *pause, struct buffer *out,
			struct error *error);

	/* Whether, opened for writing, it gives way to a new file of its name. */
	bool (*gives_way)(const struct node *node);

	/* The others, and those that can be written. `write` may lower `bytes->size`. */
	int (*open)(struct handle *handle, int flags);
	int (*read)(struct handle *handle, uint64_t offset, size_t size, struct bytes *out);
	int (*write)(struct handle *handle, uint64_t offset, struct bytes *bytes);
	int (*resize)(const struct node *node, uint64_t size);
	int (*control)(struct handle *handle, unsigned command, void *argument);
	int (*flush)(struct handle *handle);
	void (*release)(struct handle *handle);
};

extern const struct node_type root_node, reels_node, link_node, controller_node, control_node,
	status_node, data_node, functions_node, trace_node, controller_report_node, unit_node,
	unit_report_node, panel_node, info_node, position_node, index_node, errors_node, map_node,
	summary_node, catalog_node, catalog_row_node, tail_node, tape_node, files_node, file_node,
	records_node, file_records_node, record_node, datasets_node, dataset_node,
	dataset_info_node, append_node, manifest_node, contents_node, reel_contents_node,
	whole_exhibit_node, member_directory_node, member_link_node, member_file_node;

static inline struct reel *node_reel(const struct node *node)
{
	return node->unit->transport.reel;
}

static inline struct berth *node_berth(const struct node *node)
{
	return room_berth(node->room, node->unit);
}

/* Another node of the same unit, in the same call. */
static inline struct node node_beside(const struct node *node, const struct node_type *type,
				      enum form form, size_t number)
{
	return (struct node){ type, node->room, node->unit, form, number, .turn = node->turn };
}

static inline bool node_is_in_table(const struct node *node)
{
	return node->type->in_table || node->item;
}

static inline bool node_is_made_whole(const struct node *node)
{
	return node->type->show || node->type->compose;
}

/*
 * Where a node is, but for its `item`, as one number:
 *
 *    49       23 22    18 17        9 8    6 5    0
 *   |  number   |  unit  |  machine  | form | kind |
 */
enum { PLACE_FORM = 6, PLACE_MACHINE = 9, PLACE_UNIT = 18, PLACE_NUMBER = 23, PLACE_BITS = 50 };
uint64_t node_place(const struct node *node);

/* What users see. In a table, it comes from the reel's name, so it is the same in every mount. */
uint64_t node_inode(const struct node *node);

bool node_exists(const struct node *node);
uint64_t node_generation(const struct node *node);

/* Whether it exists, and is of the generation that is meant. */
bool node_is_current(const struct node *node);

/* For `generation`: renewed by anything that is done to the reel or to the rest of its set. */
uint64_t node_reel_generation(const struct node *node);

/* Notes that the controller's own nodes, and its units' positions, may have changed. */
void node_touch(const struct node *node);

/*
 * The pause for a long job on a node. It fails with EINTR, or with ESTALE if the node's content
 * has changed meanwhile; for a node without a generation, if anything on its reel has.
 */
struct watch {
	struct pause pause;
	const struct node *node;
	uint64_t generation;
};

const struct pause *watch_start(struct watch *watch, const struct node *node);

/* Replaces `out` with the content of a node that is made whole. */
int node_show(const struct node *node, struct buffer *out);

#endif
