/* Settings for some of a reel's files or data sets, which beat those of the reel. */
#ifndef ENGINE_TAPE_OVERRIDES_H
#define ENGINE_TAPE_OVERRIDES_H

#include "engine/tape/settings.h"

enum scope { SCOPE_REEL, SCOPE_FILE, SCOPE_DATASET };

/* Files or data sets, numbered from 1 as users number them. */
struct selection {
	enum scope scope;
	size_t first, last;
};

/* One key. Of `values`, only that key counts. */
struct override {
	struct selection selection;
	char key[SETTING_KEY_SIZE];
	struct settings values;
};

/* Oldest first. Zero-initialise the list, and free its items. */
struct overrides {
	struct override *items;
	size_t count, capacity;
};

/* "file" or "dataset"; SCOPE_REEL for any other word. */
enum scope scope_named(const char *word);
const char *scope_name(enum scope scope);

/* Takes "3" or "2-9". */
bool selection_parse(struct selection *selection, enum scope scope, const char *numbers,
		     struct error *error);

bool overrides_set(struct overrides *list, struct selection selection, const char *key,
		   const struct settings *values, struct error *error);

/* Drops one key from a selection, or with NULL every key. */
bool overrides_clear(struct overrides *list, struct selection selection, const char *key,
		     struct error *error);

/*
 * Lays over `settings` what was set for a file, or for its data set (0 if it has none). Where
 * both have a key, the later wins. Returns whether there was anything.
 */
bool overrides_apply(const struct overrides *list, size_t file, size_t dataset,
		     struct settings *settings);

/* Lines such as file2_code=ebcdic and dataset2to9_lrecl=80. */
void overrides_show(const struct overrides *list, struct buffer *out);

#endif
