/* Copying an image into another container. */
#ifndef FORMATS_IMAGE_CONVERT_H
#define FORMATS_IMAGE_CONVERT_H

#include "formats/base/pause.h"
#include "formats/image/image.h"

struct conversion {
	const struct container *container;
	bool lossy;
	struct pause pause; /* taken after each block or mark */
};

/*
 * Copies blocks, marks, gaps and error flags to a new file, in `container` or, if that is NULL,
 * in the one that the file's suffix names. Error flags that the target cannot hold fail the
 * copy unless `lossy`. What was left out is appended to `losses` as a phrase. The copy is made
 * as PATH.part, and gets its name only when it is whole and synced. On failure no file remains.
 */
bool image_convert(const struct image *image, const char *path, const struct conversion *how,
		   struct buffer *losses, struct error *error);

#endif
