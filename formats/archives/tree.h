/*
 * The names of an archive, as a tree of directories that is safe to show on Linux.
 *
 * Names are numbered as they are added, and each stands for a member, which is only a number
 * here. Name 0 is the top directory. Running out of memory sets `failed`.
 */
#ifndef FORMATS_ARCHIVES_TREE_H
#define FORMATS_ARCHIVES_TREE_H

#include "formats/base/buffer.h"

#define NO_NAME UINT32_MAX

struct tree_name {
	uint32_t parent;
	uint32_t member;
	uint32_t text;	   /* in `texts` */
	uint32_t original; /* the whole name as the tape has it, likewise */
	uint32_t version;
	bool is_directory;
	union {
		struct {
			uint32_t clashes; /* how many later names wanted to be this one */
			uint32_t twin;	  /* the directory that did, or 0 */
		};
		/* After tree_finish(), its stretch of `children`. */
		struct {
			uint32_t first_child, child_count;
		};
	};
};

struct tree {
	struct tree_name *names;
	size_t count, capacity;
	struct buffer texts;
	uint32_t *slots; /* a hash table of names by parent and text; 0 is free */
	size_t slot_count;
	uint32_t seed;
	uint32_t *children;
	bool failed;
};

void tree_start(struct tree *tree);

/* Replaces the content of `out` with one part of a tape's name, as Linux can have it. */
void tree_make_safe(struct buffer *out, const char *text, size_t size);

/* Keeps a text, for `original`. */
uint32_t tree_keep(struct tree *tree, const char *text);

/*
 * Adds a name whose text is safe. Of two versions the older gets ";N", and otherwise a text that
 * is taken gets "~2". Returns its number, or NO_NAME.
 */
uint32_t tree_add(struct tree *tree, struct tree_name name, const char *text);

/* The directory that was added with this text, whatever it has had to be called; or NO_NAME. */
uint32_t tree_directory(const struct tree *tree, uint32_t parent, const char *text);

/* Puts the children of each directory side by side. Nothing can be added afterwards. */
void tree_finish(struct tree *tree);
void tree_free(struct tree *tree);

uint32_t tree_find(const struct tree *tree, uint32_t parent, const char *text);

/* NO_NAME past the last. */
uint32_t tree_child(const struct tree *tree, uint32_t directory, uint64_t index);

/* Appends the path from the top, with a slash before each part. */
void tree_put_path(struct buffer *out, const struct tree *tree, uint32_t name);

static inline const char *tree_text(const struct tree *tree, uint32_t text)
{
	return (const char *)tree->texts.data + text;
}

#endif
