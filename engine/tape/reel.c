#include "engine/tape/reel.h"

#include <bsd/string.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "formats/dump.h"
#include "formats/image/recorder.h"
#include "formats/labels/standard.h"

enum { MOST_INCIDENTS = 10000 };

static void forget_incidents(struct reel *reel)
{
	while (reel->incident_count > 0)
		free(reel->incidents[--reel->incident_count].detail);
}

static void take_settings(struct reel *reel, const struct settings *settings)
{
	const struct recipe *had = &reel->settings.recipe;
	const struct recipe *recipe = &settings->recipe;

	if (had->code != recipe->code || reel->image->mirrored != settings->reversed) {
		catalog_forget(&reel->catalog);
		reel->writing_code = NULL;
	}
	/* The operator's word replaces what was remembered. */
	if (reel->settings.density != settings->density)
		reel->densities.count = 0;
	reel->settings = *settings;
	reel->settings.ring = reel->image->source.writable;
	reel->image->mirrored = settings->reversed;
}

/* Returns whether the file has settings of its own. */
static bool find_file_settings(struct reel *reel, size_t file, struct settings *settings)
{
	const struct volume *volume = catalog_volume(&reel->catalog);
	const struct dataset *dataset = volume_dataset_of(volume, file);

	*settings = reel->settings;
	if (volume_is_label_file(volume, file))
		settings_pass_over_labels(settings);
	return overrides_apply(&reel->overrides, file + 1,
			       dataset ? (size_t)(dataset - volume->datasets) + 1 : 0, settings);
}

struct settings reel_file_settings(struct reel *reel, size_t file)
{
	struct settings settings;

	find_file_settings(reel, file, &settings);
	return settings;
}

static struct given given_for(void *reel, size_t file)
{
	struct settings settings;
	const bool own = find_file_settings(reel, file, &settings);

	return (struct given){ settings.recipe, settings.prefix, own };
}

struct presentation reel_presentation(struct reel *reel, size_t file, enum form form)
{
	struct presentation presentation = { .form = form };

	if (form == FORM_BIN)
		return presentation;

	const struct settings settings = reel_file_settings(reel, file);

	presentation.recipe = catalog_decision(&reel->catalog, file).recipe;
	presentation.recipe.layout = settings.recipe.layout;
	presentation.guard = !settings.no_guard;
	presentation.trim = !settings.keep_blanks;
	presentation.descriptors = settings.descriptors;
	presentation.carriage = settings.carriage == CARRIAGE_LABEL ? presentation.recipe.control
								    : settings.carriage;
	return presentation;
}

bool reel_has(struct reel *reel, struct selection selection, struct error *error)
{
	const size_t count = selection.scope == SCOPE_FILE
				     ? reel->image->file_count
				     : catalog_volume(&reel->catalog)->dataset_count;

	return selection.first <= count ||
	       FAIL(error, EINVAL, "there is no %s %zu; the reel has %zu, listed in its index",
		    scope_name(selection.scope), selection.first, count);
}

static struct reel *wrap(struct image *image, const char *path, const struct settings *settings,
			 struct error *error)
{
	struct reel *reel = image ? calloc(1, sizeof(*reel)) : NULL;

	if (!reel) {
		if (image)
			error_set(error, ENOMEM, "out of memory");
		error_prefix(error, "%s", path);
		image_close(image);
		return NULL;
	}
	reel->image = image;
	reel->catalog.image = image;
	reel->catalog.given = given_for;
	reel->catalog.owner = reel;
	/* A directory of dumps may have been given as "." or with a slash at its end. */
	strlcpy(reel->name, basename(image->source.marks ? image->source.path : path),
		sizeof(reel->name));
	take_settings(reel, settings);
	return reel;
}

struct image_options reel_image_options(const struct settings *settings, unsigned likely_tracks)
{
	return (struct image_options){ .container = settings->container,
				       .tracks = settings->tracks,
				       .likely_tracks = likely_tracks,
				       .block_size = settings->recipe.blksize };
}

bool reel_cut(struct reel *reel, const struct pause *pause, struct error *error)
{
	const uint64_t revision = reel->image->revision;
	const bool ok =
		dump_cut(reel->image, &reel->catalog, reel->settings.recipe.blksize, pause, error);

	/* These name blocks by their numbers. */
	if (reel->image->revision != revision) {
		forget_incidents(reel);
		reel->defects.count = 0;
	}
	return ok;
}

struct reel *reel_adopt(struct image *image, const char *path, const struct settings *settings,
			const struct pause *pause, struct error *error)
{
	struct reel *reel = wrap(image, path, settings, error);

	if (reel && !reel_cut(reel, pause, error)) {
		error_prefix(error, "%s", path);
		reel_close(reel);
		return NULL;
	}
	return reel;
}

struct reel *reel_open(const char *path, const struct settings *settings, unsigned likely_tracks,
		       progress_function *progress, const struct pause *pause, struct error *error)
{
	struct image_options options = reel_image_options(settings, likely_tracks);

	options.progress = progress;
	options.pause = pause;
	return reel_adopt(image_open(path, &options, error), path, settings, pause, error);
}

static bool write_labels(struct image *image, const struct new_labels *labels, struct error *error)
{
	struct buffer chars = { 0 };

	compose_volume_labels(&chars, labels->code, labels->serial);

	bool ok = !chars.failed || FAIL_MEMORY(error);

	for (size_t at = 0; ok && at < chars.size; at += LABEL_LENGTH)
		ok = record_block(image, (struct place){ image->count, .past_gap = true },
				  chars.data + at, LABEL_LENGTH, 0, error);
	buffer_free(&chars);
	for (int marks = 0; ok && marks < 2; marks++)
		ok = record_mark(image, (struct place){ image->count, .past_gap = true }, error);
	return ok && record_commit(image, error);
}

struct reel *reel_create(const char *path, const struct settings *settings, unsigned tracks,
			 const struct new_labels *labels, struct error *error)
{
	const struct image_options options = { .container = settings->container,
					       .tracks = tracks,
					       .likely_tracks = tracks,
					       .block_size = settings->recipe.blksize };
	struct reel *reel = wrap(image_create(path, &options, error), path, settings, error);

	if (reel && labels->code && !write_labels(reel->image, labels, error)) {
		error_prefix(error, "%s", path);
		reel_close(reel);
		unlink(path);
		return NULL;
	}
	return reel;
}

void reel_close(struct reel *reel)
{
	if (!reel)
		return;
	forget_incidents(reel);
	free(reel->incidents);
	free(reel->defects.items);
	free(reel->densities.items);
	free(reel->overrides.items);
	catalog_forget(&reel->catalog);
	image_close(reel->image);
	free(reel);
}

bool reel_configure(struct reel *reel, const struct settings *settings, struct error *error)
{
	if (!image_set_writable(reel->image, settings->ring, error))
		return FAIL_IN(error, "%s", reel->image->source.path);
	take_settings(reel, settings);
	return true;
}

const struct code *reel_writing_code(struct reel *reel)
{
	const struct code *code =
		reel->settings.recipe.code ? reel->settings.recipe.code : reel->writing_code;

	if (!code)
		code = catalog_volume(&reel->catalog)->code;
	if (!code && reel->image->file_count > 0 && !catalog_reel_code(&reel->catalog).binary)
		code = catalog_reel_code(&reel->catalog).code;
	if (!code)
		code = reel->catalog.native ? reel->catalog.native : code_named("ascii");
	reel->writing_code = code;
	reel->catalog.native = code;
	return code;
}

enum parity reel_parity(const struct reel *reel, size_t entry)
{
	if (reel->image->tracks == 9)
		return PARITY_ODD;
	if (reel->settings.parity != PARITY_AUTO)
		return reel->settings.parity;
	return entry < reel->image->count && entry_flags(reel->image, entry) & ENTRY_EVEN
		       ? PARITY_EVEN
		       : PARITY_ODD;
}

uint32_t reel_density(const struct reel *reel, size_t entry)
{
	return densities_at(&reel->densities, entry, reel->settings.density);
}

void reel_note(struct reel *reel, size_t entry, const char *kind, const char *detail)
{
	for (size_t i = 0; i < reel->incident_count; i++)
		if (reel->incidents[i].entry == entry &&
		    strcmp(reel->incidents[i].detail, detail) == 0)
			return;
	if (reel->incident_count == MOST_INCIDENTS)
		return;

	struct incident *incidents = array_grow(reel->incidents, &reel->incident_capacity,
						reel->incident_count, sizeof(*incidents));
	char *copy = incidents ? strdup(detail) : NULL;

	if (incidents)
		reel->incidents = incidents;
	if (copy)
		incidents[reel->incident_count++] = (struct incident){ entry, kind, copy };
	reel->incident_revision++;
}
