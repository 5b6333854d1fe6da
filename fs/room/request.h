/* A line written to a panel, parsed. Parsing touches nothing but a code table that it names. */
#ifndef FS_ROOM_REQUEST_H
#define FS_ROOM_REQUEST_H

#include <limits.h>

#include "engine/machine/machine.h"

enum verb { VERB_NONE, VERB_LOAD, VERB_NEW, VERB_UNLOAD, VERB_SET, VERB_DEFECT, VERB_COPY };

/* KEY=VALUE pairs: reel settings and a machine's switches. */
struct changes {
	struct selection selection; /* of the files that they are for */
	bool clear;		    /* those files' own settings go first */
	struct settings settings;   /* only the keys that were named count */
	char keys[COMMAND_WORDS][SETTING_KEY_SIZE];
	size_t key_count;
	struct {
		const struct panel_switch *which;
		unsigned position;
	} switches[COMMAND_WORDS];
	size_t switch_count;
};

struct request {
	enum verb verb;
	struct command command; /* a defect's arguments are still in it */
	char path[PATH_MAX];	/* made absolute */
	struct changes changes;
	const char *label_standard; /* "ibm" or "ansi", for a new reel; or NULL */
	char serial[8];
	bool lossy;
};

/* `folder` is where relative paths start. */
bool request_parse(struct request *request, const struct controller *type, const struct line *line,
		   const char *folder, struct error *error);

/* `value` is NULL for a button. */
bool changes_add(struct changes *changes, const struct controller *type, bool whole_control,
		 const char *key, const char *value, const char *folder, struct error *error);

/* Lays the named settings over `settings`, unless they are for some files only. */
void changes_apply(const struct changes *changes, struct settings *settings);

/* Gives the selected files of a unit's reel their settings. */
bool changes_set_files(const struct changes *changes, struct unit *unit, struct error *error);
bool changes_set_switches(const struct changes *changes, struct unit *unit, struct error *error);

bool path_from(char path[PATH_MAX], const char *folder, const char *given, struct error *error);

#endif
