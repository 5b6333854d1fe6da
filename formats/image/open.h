/* Opening, creating and closing an image. */
#ifndef FORMATS_IMAGE_OPEN_H
#define FORMATS_IMAGE_OPEN_H

#include "formats/base/pause.h"
#include "formats/image/image.h"
#include "formats/image/unpacking.h"

struct image_options {
	const struct container *container; /* NULL to recognise it */
	unsigned tracks;		   /* 0 to recognise them */
	unsigned likely_tracks;		   /* decides where the content does not */
	uint32_t block_size;		   /* for raw images */
	progress_function *progress;	   /* may be NULL */
	const struct pause *pause;	   /* taken while the image is being opened; may be NULL */
};

/* Opens an image for reading and indexes it. Errors do not name the path. */
struct image *image_open(const char *path, const struct image_options *options,
			 struct error *error);

/* The same for a source that is open. It is taken over, and closed on failure. */
struct image *image_from_source(struct source *source, const struct image_options *options,
				struct error *error);

/* Creates an empty file, never over an existing one, and opens it for writing. */
struct image *image_create(const char *path, const struct image_options *options,
			   struct error *error);

/* Puts the write ring in or takes it out. Either may sync. */
bool image_set_writable(struct image *image, bool writable, struct error *error);
void image_close(struct image *image);

#endif
