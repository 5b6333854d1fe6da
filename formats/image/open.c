#include "formats/image/open.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "formats/image/index.h"
#include "formats/image/journal.h"
#include "formats/image/tracks.h"
#include "formats/image/walk.h"

enum { DEFAULT_RAW_BLOCK = 10240 };

static bool note_wrapper_damage(struct image *image, struct error *error)
{
	const struct source *source = &image->source;

	for (size_t entry = 0; source->untrustworthy && entry < image->count; entry++)
		if (!entry_is_mark(image, entry))
			entry_add_flags(image, entry, ENTRY_BROKEN);
	return !source->damage.code ||
	       index_add_flaw(image,
			      (struct flaw){ image->count, source->size, 0, "wrapper",
					     source->damage.text, false },
			      error);
}

static bool note_journal(struct image *image, struct error *error)
{
	const struct source *source = &image->source;

	return !source->patched ||
	       index_add_flaw(
		       image,
		       (struct flaw){
			       image->count, source->size, 0, "journal",
			       "an append was cut short; the image ends as its .undo file says",
			       false },
		       error);
}

static bool load(struct image *image, const struct image_options *options, struct error *error)
{
	const struct container *chosen = options->container;

	image->dialect.block_size = options->block_size ? options->block_size : DEFAULT_RAW_BLOCK;
	if (!wrapper_undo(&image->source, options->progress, error))
		return false;
	if (!image->source.wrapper[0])
		journal_overlay(&image->source);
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
	       note_wrapper_damage(image, error) && note_journal(image, error) &&
	       source_unchanged(&image->source, error);
}

struct image *image_open(const char *path, const struct image_options *options, struct error *error)
{
	struct image *image = calloc(1, sizeof(*image));

	if (!image) {
		error_set(error, ENOMEM, "out of memory");
		return NULL;
	}
	image->unpacked.fd = -1;

	bool ok = source_open(&image->source, path, error);

	image->source.pause = image->unpacked.pause = options->pause;
	ok = ok && load(image, options, error);
	image->source.pause = image->unpacked.pause = NULL;
	if (ok)
		return image;
	image_close(image);
	return NULL;
}

struct image *image_create(const char *path, const struct image_options *options,
			   struct error *error)
{
	const int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);

	if (fd < 0) {
		error_set(error, errno, "%s",
			  errno == EEXIST ? "it exists, and is never overwritten"
					  : strerror(errno));
		return NULL;
	}
	close(fd);
	sync_directory_of(path);

	struct image *image =
		journal_set_aside(path, error) ? image_open(path, options, error) : NULL;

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
	if (writable == image->source.writable)
		return true;
	if (!source_set_writable(&image->source, writable, error))
		return false;
	if (writable && !journal_apply(&image->source, error)) {
		source_set_writable(&image->source, false, &(struct error){ 0 });
		return false;
	}
	return true;
}
