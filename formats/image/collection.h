/*
 * Opening the images that a command line names. A path may be an image, a directory, a zip or a tar
 * of images, a pipe, or "-" for the standard input.
 *
 * The work is shared among the processors, but the caller hears of it on its own thread, in the
 * order of the paths and within each in natural order.
 */
#ifndef FORMATS_IMAGE_COLLECTION_H
#define FORMATS_IMAGE_COLLECTION_H

#include "formats/image/open.h"

struct collector {
	/* Takes the image over, whatever it returns. `path` ends in a fit name for its reel. */
	bool (*take)(void *context, struct image *image, const char *path, struct error *error);
	void (*warn)(void *context, const char *path, const char *text);
	void *context;
};

/*
 * A file that is no image is passed over with a warning, as long as some other is one. Any other
 * failure ends the job, with an error that names the path.
 */
bool collection_open(const char *const *paths, size_t count, const struct image_options *options,
		     const struct collector *collector, struct error *error);

#endif
