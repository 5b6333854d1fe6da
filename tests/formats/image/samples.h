/* Files for the suites of images and containers to open, made with no help from the product. */
#ifndef TESTS_FORMATS_IMAGE_SAMPLES_H
#define TESTS_FORMATS_IMAGE_SAMPLES_H

#include "tests/formats/outline.h"

#define REFUSED(outline) HAS(outline, "not a tape image")

/*
 * Makes the zip or tar that the suffix of `path` names. `members` are NAME=FILE, or FILE, with
 * spaces between them. One whose file is missing becomes a link. One with "sparse" in its name
 * holds only bytes 1024 to 1535 of its file.
 */
void bundle(const char *path, const char *members);

/* Compresses a file in place, by one of libarchive's filters. */
void compress_file(const char *path, const char *filter);

/* Writes bytes into a file, which is made or lengthened if need be. */
void poke_hex(const char *path, off_t offset, const char *hex);

off_t size_of(const char *path);
void folder(const char *path);

/* Makes the standard input a pipe that holds a small file. */
void feed_standard_input(const char *path);

/* From here on the modes of files hold for this process, even if it is root's. */
void give_up_privileges(void);

/* Opens an image that must open. */
struct image *opened(const char *path, struct image_options options);

/* Whether a container will encode a block of zeros at an offset. */
bool can_hold(const struct container *container, size_t length, uint64_t offset);

#endif
