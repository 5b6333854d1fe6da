#include "formats/image/open.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "formats/image/index.h"
#include "formats/image/journal.h"
#include "formats/image/tracks.h"
#include "formats/image/walk.h"
#include "formats/image/wrapper.h"

enum { DEFAULT_RAW_BLOCK = 10240, MOST_WRAPPINGS = 4 };

/* Adds a flaw of the file as a whole, if there is any `detail`. */
static bool note(struct image *image, const char *kind, const char *detail, struct error *error)
{
	const struct flaw flaw = { image->count, image->source.size, .kind = kind,
				   .detail = detail };

	return !detail || index_add_flaw(image, flaw, error);
}

static bool note_wrapper_damage(struct image *image, struct error *error)
{
	const struct source *source = &image->source;

	for (size_t entry = 0; source->untrustworthy && entry < image->count; entry++)
		if (!entry_is_mark(image, entry))
			entry_add_flags(image, entry, ENTRY_BROKEN);
	return note(image, "wrapper", source->damage.code ? source->damage.text : NULL, error);
}

static bool load(struct image *image, const struct image_options *options, struct error *error)
{
	const struct container *chosen = options->container;
	const char *journal = journal_overlay(&image->source);

	image->dialect.block_size = options->block_size ? options->block_size : DEFAULT_RAW_BLOCK;
	if (!chosen && image->source.size == 0)
		chosen = container_for_suffix(image->source.path);
	if (!index_start(image, error) || !index_recognise(image, chosen, error))
		return false;
	if (image->container->seven_track_only && options->tracks == 9)
		return FAIL(error, EINVAL, "a %s image holds seven tracks, not nine",
			    image->container->name);
	if (!index_walk(image, 0, error))
		return false;
	if (image->count == 0 && image->tail_offset == 0 && image->source.size > 0)
		return FAIL(error, EINVAL, "no %s block can be read in it; try another container=",
			    image->container->name);
	return index_survey(image, options->tracks, options->likely_tracks, error) &&
	       note_wrapper_damage(image, error) && note(image, "journal", journal, error) &&
	       source_unchanged(&image->source, error);
}

/* Takes the source over, and reads it as it is. */
static struct image *open_plain(struct source *source, const struct image_options *options,
				struct error *error)
{
	struct image *image = calloc(1, sizeof(*image));

	if (!image) {
		source_close(source);
		error_set(error, ENOMEM, "out of memory");
		return NULL;
	}
	image->source = *source;
	image->unpacked = (struct source){ .fd = -1, .pause = source->pause };

	const bool ok = load(image, options, error);

	image->source.pause = image->unpacked.pause = NULL;
	if (ok)
		return image;
	image_close(image);
	return NULL;
}

/* Whether the chosen container, or any, is sure of the source as it is. */
static bool looks_like_tape(const struct source *source, const struct container *chosen)
{
	struct probe probe = { .source = source };
	bool sure = false;

	for (size_t i = 0; !sure && container_at(i); i++) {
		const struct container *container = container_at(i);

		if (!container->bid || (chosen && container != chosen))
			continue;
		probe.dialect = (struct dialect){ 0 };

		const int bid = container->bid(&probe);

		sure = bid >= BID_CONVINCING ||
		       (bid > BID_NONE && probe_chain(&probe, container, 0, UINT_MAX).ended);
	}
	buffer_free(&probe.window.bytes);
	return sure;
}

/*
 * Takes off one layer of compression, or sets `plain` if the source only begins like a compressed
 * file. On failure the source is as it was.
 */
static bool unwrap(struct source *source, const struct image_options *options, bool *plain,
		   struct error *error)
{
	const struct container *chosen = options->container;
	struct source unpacked;

	*plain = looks_like_tape(source, chosen);
	if (wrapper_undo(source, &unpacked, options->progress, error)) {
		*plain = *plain && !looks_like_tape(&unpacked, chosen);
		source_close(*plain ? &unpacked : source);
		if (!*plain)
			*source = unpacked;
		return true;
	}
	/* Any bytes make a raw image, so these may well be a damaged compressed one. */
	if (chosen && !chosen->bid && !source->damage.code) {
		source->damage = *error;
		*plain = true;
	}
	return *plain && error->code == EINVAL;
}

struct image *image_from_source(struct source *source, const struct image_options *options,
				struct error *error)
{
	bool plain = false;

	source->pause = options->pause;
	for (unsigned depth = 0; !plain && depth < MOST_WRAPPINGS && wrapper_suspected(source);
	     depth++) {
		if (!unwrap(source, options, &plain, error)) {
			source_close(source);
			return NULL;
		}
	}
	return open_plain(source, options, error);
}

struct image *image_open(const char *path, const struct image_options *options, struct error *error)
{
	struct source source;

	return source_open(&source, path, error) ? image_from_source(&source, options, error)
						 : NULL;
}

struct image *image_create(const char *path, const struct image_options *options,
			   struct error *error)
{
	const int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);

	if (fd < 0) {
		fail_to_create(error);
		return NULL;
	}
	close(fd);

	struct image *image =
		journal_set_aside(path, error) ? image_open(path, options, error) : NULL;

	/* Putting the ring in syncs the name. */
	if (image && image_set_writable(image, true, error))
		return image;
	image_close(image);
	unlink(path);
	return NULL;
}

void image_close(struct image *image)
{
	struct error ignored;

	if (!image)
		return;
	if (image->source.writable && !image->savepoint.active && journal_settle(image, &ignored))
		source_sync(&image->source, &ignored);
	source_close(&image->source);
	source_close(&image->unpacked);
	buffer_free(&image->savepoint.bytes);
	free(image->entries);
	free(image->files);
	free(image->gaps);
	free(image->flaws);
	free(image);
}

bool image_set_writable(struct image *image, bool writable, struct error *error)
{
	struct source *source = &image->source;
	struct error ignored;

	if (writable == source->writable)
		return true;
	if (!writable) {
		/* A journal that is safe can wait for the next ring, here or in another mount. */
		if (image->journal != JOURNAL_SAFE)
			journal_settle(image, &ignored);
		if (!source_sync(source, error))
			return false;
		source_unlock(source);
		return true;
	}
	if (!source_lock(source, error))
		return false;
	if (journal_apply(image, error))
		return true;
	source_unlock(source);
	return false;
}
