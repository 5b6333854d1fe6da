/* A reel: an image, with its settings, its defects and what has gone wrong with it. */
#ifndef ENGINE_TAPE_REEL_H
#define ENGINE_TAPE_REEL_H

#include "engine/tape/defects.h"
#include "engine/tape/densities.h"
#include "engine/tape/overrides.h"
#include "formats/catalog.h"
#include "formats/image/open.h"
#include "formats/render/render.h"

#define NO_ENTRY SIZE_MAX

/* A failure met in use, which the image alone does not show. */
struct incident {
	size_t entry;
	const char *kind;
	char *detail;
};

struct reel {
	struct image *image;
	struct settings settings;
	struct overrides overrides;
	struct catalog catalog;
	struct defects defects;
	struct densities densities;
	struct incident *incidents;
	size_t incident_count, incident_capacity;
	uint32_t incident_revision;
	const struct code *writing_code; /* once text has been written */
	char name[256];			 /* the last part of the path it was loaded by */
};

/* What a new reel starts with. */
struct new_labels {
	const struct code *code; /* NULL for no labels */
	char serial[8];
};

/*
 * Opens an image without its ring; reel_configure() puts that in. Errors name the path.
 * `likely_tracks` decides when the content does not, and may be 0.
 */
struct reel *reel_open(const char *path, const struct settings *settings, unsigned likely_tracks,
		       progress_function *progress, const struct pause *pause, struct error *error);

/* The same in two steps. The image is taken over; if it is NULL, the error is already set. */
struct image_options reel_image_options(const struct settings *settings, unsigned likely_tracks);
struct reel *reel_adopt(struct image *image, const char *path, const struct settings *settings,
			const struct pause *pause, struct error *error);

/* Cuts a flat dump into the blocks that the settings now call for. `pause` may be NULL. */
bool reel_cut(struct reel *reel, const struct pause *pause, struct error *error);

struct reel *reel_create(const char *path, const struct settings *settings, unsigned tracks,
			 const struct new_labels *labels, struct error *error);
void reel_close(struct reel *reel);

/* Applies settings that need no new index. On failure the old ones stay. */
bool reel_configure(struct reel *reel, const struct settings *settings, struct error *error);

/* The settings in force for a tape file, numbered from 0: its own over those of the reel. */
struct settings reel_file_settings(struct reel *reel, size_t file);

/* How a tape file is rendered. The caller adds the shape, which depends on the controller. */
struct presentation reel_presentation(struct reel *reel, size_t file, enum form form);

/* Fails unless the first of the selected files or data sets is on the reel. */
bool reel_has(struct reel *reel, struct selection selection, struct error *error);

/* The code in which text is written: the one set, else that of the reel, else the machine's. */
const struct code *reel_writing_code(struct reel *reel);

/* The parity that a record is expected to have. */
enum parity reel_parity(const struct reel *reel, size_t entry);

/*
 * The density that an entry is recorded at: as it was written since the reel was mounted, or else
 * as the settings say. 0 if that is not known, and then any density reads it.
 */
uint32_t reel_density(const struct reel *reel, size_t entry);

void reel_note(struct reel *reel, size_t entry, const char *kind, const char *detail);

#endif
