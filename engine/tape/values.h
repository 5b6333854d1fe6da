/* The kinds of value that a setting can have: how each is parsed, shown and listed. */
#ifndef ENGINE_TAPE_VALUES_H
#define ENGINE_TAPE_VALUES_H

#include "engine/tape/settings.h"

struct setting;

/* A KEY=VALUE that is being set. */
struct assignment {
	const struct setting *setting;
	struct settings *settings;
	void *field; /* the setting's, in `settings` */
	const char *value;
	const char *folder; /* where a relative path starts, or NULL */
};

struct kind {
	bool (*set)(const struct assignment *assignment, struct error *error);
	void (*show)(const struct setting *setting, const void *field, struct buffer *out);
	void (*list)(struct buffer *out); /* values besides those in the row, each after a '|' */
};

/* What a key can be set for. */
enum reach {
	WHOLE_REEL,
	ANY_FILE,
	DATA_FILE, /* any file too; set for the reel, it passes over those that hold labels */
};

/* A row of the table in settings.c. */
struct setting {
	const char *key;
	const struct kind *kind;
	size_t offset, size;
	const char *values;
	uint64_t most;
	enum reach reach;
};

extern const struct kind flag_kind, either_kind, choice_kind, digit_kind, number_kind, feet_kind,
	optional_kind, container_kind, archive_kind, code_kind, format_kind, layout_kind;

/* Appends all that a setting takes, as "one|two|three". */
void setting_list_values(const struct setting *setting, struct buffer *out);

#endif
