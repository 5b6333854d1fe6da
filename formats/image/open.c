#include "formats/image/open.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "formats/image/gather.h"
#include "formats/image/index.h"
#include "formats/image/journal.h"
#include "formats/image/members.h"
#include "formats/image/tracks.h"
#include "formats/image/unwrap.h"
#include "formats/image/walk.h"

#define COLLECTION_ADVICE "name it on the command line to have a reel for each image in it"
#define DUMP_ADVICE	  "use container=raw if it is a flat dump"
#define TAR_COMPLAINT	  "a tar, not a tape image; " COLLECTION_ADVICE ", or " DUMP_ADVICE

/* Adds a flaw of the file as a whole, if there is any `detail`. */
static bool note(struct image *image, const char *kind, const char *detail, struct error *error)
{
	const struct flaw flaw = {
		.entry = image->count, .offset = image->source.size, .kind = kind, .detail = detail
	};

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
	const char *journal = image->source.temporary ? NULL : journal_overlay(&image->source);
	const enum bundle_kind archive =
		image->source.marks ? NO_BUNDLE : bundle_kind(&image->source);
	const bool tar = archive == TAR && chosen != &raw_container;

	image->dialect.block_size = options->block_size ? options->block_size : DEFAULT_DUMP_BLOCK;
	if (!chosen && image->source.size == 0)
		chosen = container_for_suffix(image->source.path);
	if (archive == ZIP_OF_SEVERAL)
		return FAIL(error, EINVAL, "the zip holds several files; " COLLECTION_ADVICE);
	if (!index_start(image, error) || !index_recognise(image, chosen, error))
		return tar && error->code == EINVAL ? FAIL(error, EINVAL, TAR_COMPLAINT) : false;
	if (image->container->seven_track_only && options->tracks == 9)
		return FAIL(error, EINVAL, "the %s container holds seven tracks, not nine",
			    image->container->name);
	if (!index_walk(image, 0, error))
		return false;
	if (image->count == 0 && image->tail_offset == 0 && image->source.size > 0)
		return FAIL(error, EINVAL, "no %s block can be read in it; try another container=",
			    image->container->name);
	return index_survey(image, options->tracks, options->likely_tracks, error) &&
	       note_wrapper_damage(image, error) && note(image, "journal", journal, error) &&
	       note(image, "wrapper", tar ? TAR_COMPLAINT : NULL, error) &&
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
	*source = (struct source){ .fd = -1 };

	const bool ok = load(image, options, error);

	image->source.pause = image->unpacked.pause = NULL;
	if (ok)
		return image;
	image_close(image);
	return NULL;
}

/* The container `files` reads dumps that have been gathered, and no other container does. */
static bool suit_to_container(struct source *source, const struct container *chosen,
			      struct error *error)
{
	struct source gathered;

	if (chosen != &files_container)
		return !source->marks ||
		       FAIL(error, EINVAL, "a set of dumps needs container=files");
	if (source->marks)
		return true;

	const bool ok = gather_archive(&gathered, source, error);

	source_close(source);
	*source = gathered;
	return ok;
}

struct image *image_from_source(struct source *source, const struct image_options *options,
				struct error *error)
{
	source->pause = options->pause;
	if (source_unwrap(source, options->container, options->progress, error) &&
	    suit_to_container(source, options->container, error))
		return open_plain(source, options, error);
	source_close(source);
	return NULL;
}

struct image *image_open(const char *path, const struct image_options *options, struct error *error)
{
	struct source source;
	struct stat status;
	const bool dumps = options->container == &files_container && stat(path, &status) == 0 &&
			   S_ISDIR(status.st_mode);

	if (dumps ? gather_directory(&source, path, options->pause, error)
		  : source_open(&source, path, error))
		return image_from_source(&source, options, error);
	source_close(&source);
	return NULL;
}

struct image *image_create(const char *path, const struct image_options *options,
			   struct error *error)
{
	if (options->container && !options->container->encode) {
		error_set(error, EINVAL, "the %s container can only be read",
			  options->container->name);
		return NULL;
	}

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
