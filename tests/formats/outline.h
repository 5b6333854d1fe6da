/* An image's index as one line of text, which a test can compare whole. */
#ifndef TESTS_FORMATS_OUTLINE_H
#define TESTS_FORMATS_OUTLINE_H

#include "formats/image/open.h"
#include "tests/support.h"

/*
 * The container, each entry, and after a semicolon each flaw:
 *
 *     simh: 80x3 !80 * ~8 ?12 *; lost@364+12 (padding@400+16)
 *
 * A block is its length, and a mark is *. Before either, ! means flagged and ? broken; after a
 * block, e means even parity, m mixed and w too wide. x counts a run, and ~ is a gap. A flaw is
 * its kind, offset and size, in parentheses if it is harmless.
 */
const char *outline(const struct image *image);

/* The outline of an image file, or the reason why it is refused. */
const char *outline_file(const char *path, struct image_options options);

/* The same for bytes given in hexadecimal. `container` may be NULL. */
const char *outline_hex(const char *hex, const char *container);

/* The same for objects as tape() takes them. */
const char *outline_tape(const char *objects);

const char *copies(const char *part, unsigned count);

#endif
