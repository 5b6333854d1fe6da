/*
 * The nodes of the tree.
 *
 * Nothing is stored for a node: its inode number says where it is, and everything else is
 * worked out from the room when it is asked for.
 *
 *    63        49 48       22 21    17 16        8 7    5 4    0
 *  | generation  |  number   |  unit  |  machine  | form | kind |
 *
 * The generation changes when the content under a name does, so the kernel never mixes the
 * pages of one reel with those of the next. Users see the number without it.
 */
#ifndef FS_NODES_NODE_H
#define FS_NODES_NODE_H

#include <limits.h>

#include "fs/room/room.h"

enum node_kind {
	NODE_ROOT = 1,
	NODE_REELS,
	NODE_LINK,
	NODE_CONTROLLER,
	NODE_CONTROL,
	NODE_STATUS,
	NODE_DATA,
	NODE_FUNCTIONS,
	NODE_TRACE,
	NODE_REPORT, /* number: a row of the controller's reports */
	NODE_UNIT,
	NODE_PANEL,
	NODE_INFO,
	NODE_POSITION,
	NODE_INDEX,
	NODE_ERRORS,
	NODE_MAP,
	NODE_TAIL,
	NODE_FILES,
	NODE_FILE, /* number: the tape file */
	NODE_RECORDS,
	NODE_FILE_RECORDS, /* number: the tape file */
	NODE_RECORD,	   /* number: the entry */
	NODE_DATASETS,
	NODE_DATASET, /* number: among those of the volume */
	NODE_DATASET_INFO,
	NODE_APPEND, /* number: a serial */
	NODE_KINDS
};

/* From this size, a file is read in large requests and not through the page cache. */
enum { LARGE_FILE = 8 * 1024 * 1024 };

struct node {
	enum node_kind kind;
	struct room *room;
	struct unit *unit; /* for a controller's nodes, its first */
	enum form form;
	size_t number;
};

/* Who is asking, and whether they still are. */
struct caller {
	pid_t pid;
	bool is_page_cache; /* to which a short read means the end of the file */
	bool (*has_given_up)(const struct caller *caller);
	void *request;
};

/* An open file. Its lock is taken before the room's, and held until the reply is sent. */
struct handle {
	struct node node;
	uint64_t id;
	pthread_mutex_t lock;
	bool writing;
	bool uncached; /* reads must bypass the page cache */
	bool shown;    /* `text` holds the node's content */
	struct buffer text;
	void *state; /* its type's */
	struct handle *next;
};

struct bytes {
	const uint8_t *data;
	size_t size;
};

/* Every function is called with the room locked; those that return int return an errno. */
struct node_type {
	mode_t mode;
	bool of_the_reel;			 /* it comes and goes with what is mounted */
	bool (*exists)(const struct node *node); /* optional */
	uint32_t (*generation)(const struct node *node); /* optional */

	/* Directories. `child_at` may give a child that does not exist, and ends with false. */
	bool (*child_at)(const struct node *node, size_t index, struct node *child,
			 char name[NAME_MAX + 1]);
	bool (*child_named)(const struct node *node, const char *name,
			    struct node *child); /* optional */
	int (*create)(const struct node *node, const char *name,
		      struct handle *handle); /* optional */

	/* Nodes whose content is made whole when it is asked for. */
	void (*show)(const struct node *node, struct buffer *out);
	bool costly;

	/* The others, and those that can be written. Each is optional. */
	int (*measure)(const struct node *node, uint64_t *size, time_t *modified);
	int (*open)(struct handle *handle, int flags);
	int (*read)(struct handle *handle, const struct caller *caller, uint64_t offset,
		    size_t size, struct bytes *out);
	int (*write)(struct handle *handle, const struct caller *caller, uint64_t offset,
		     struct bytes bytes);
	int (*flush)(struct handle *handle, const struct caller *caller);
	void (*release)(struct handle *handle);
};

extern const struct node_type root_node, reels_node, link_node, controller_node, control_node,
	status_node, data_node, functions_node, trace_node, report_node, unit_node, panel_node,
	info_node, position_node, index_node, errors_node, map_node, tail_node, files_node,
	file_node, records_node, file_records_node, record_node, datasets_node, dataset_node,
	dataset_info_node, append_node;

const struct node_type *node_type(const struct node *node);

static inline struct reel *node_reel(const struct node *node)
{
	return node->unit->transport.reel;
}

static inline struct node node_beside(const struct node *node, enum node_kind kind, enum form form,
				      size_t number)
{
	return (struct node){ kind, node->room, node->unit, form, number };
}

/* The number that users see, and the one that the kernel uses. */
uint64_t node_inode(const struct node *node);
uint64_t node_id(const struct node *node);

/* False if what the id named is gone or has changed. */
bool node_decode(struct room *room, uint64_t id, struct node *node);

bool node_exists(const struct node *node);
bool node_lookup(const struct node *directory, const char *name, struct node *child);
struct node node_parent(const struct node *node);

/* It may let go of the lock meanwhile. */
int node_stat(const struct node *node, struct stat *status);

/* For how many seconds the kernel may trust what it was just told of a node. */
double node_lease(const struct node *node);

/* Waits, without the lock, until the kernel has forgotten what was true before now. */
void room_outlast_leases(struct room *room);

/* Sleeps without the lock. False if the caller gave up first. */
bool room_sleep(struct room *room, const struct caller *caller, uint64_t duration_ns);

/* Replaces `out` with the content of a node that has `show`. */
int node_show(const struct node *node, struct buffer *out);

/* For `exists`. */
bool node_has_reel(const struct node *node);

/* For `generation`: changes with anything that is done to the reel. */
uint32_t node_reel_generation(const struct node *node);

#endif
