/*
 * How each tape file is to be read: its code and record format, and who said so.
 *
 * A setting beats a label, and a label beats a guess. Everything is worked out when it is first
 * asked for, by looking at the image directly.
 */
#ifndef FORMATS_CATALOG_H
#define FORMATS_CATALOG_H

#include "formats/decision.h"
#include "formats/summary.h"

struct catalog {
	const struct image *image;
	struct given (*given)(void *owner, size_t file); /* may be NULL */
	void *owner;
	const struct code *native; /* the machine's own code, which settles doubt; may be NULL */
	uint32_t usual_lrecl;

	struct volume volume;
	uint64_t volume_revision;
	bool volume_known;
	struct reel_habits habits;
	struct catalog_file *files;
	size_t file_capacity;
};

/* Drops everything worked out so far, as after a change of settings, and frees it. */
void catalog_forget(struct catalog *catalog);

/* Valid until the image or the settings change. */
const struct volume *catalog_volume(struct catalog *catalog);

struct file_summary catalog_summary(struct catalog *catalog, size_t file);
struct decision catalog_decision(struct catalog *catalog, size_t file);

/* Records how a file was just written, so that it need not be guessed. */
void catalog_remember(struct catalog *catalog, size_t file, const struct recipe *recipe);

/* The code that most of the reel's text is in. */
struct code_guess catalog_reel_code(struct catalog *catalog);

/* A KEY=VALUE with which the reel would read better, or NULL. `code` is the one set, if any. */
const char *catalog_suggestion(struct catalog *catalog, const struct code *code);

const char *basis_name(enum basis basis);

#endif
