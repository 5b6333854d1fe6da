/* What the fuzz targets share: a room with one reel in memory, and a walk over all its nodes. */
#ifndef TESTS_FUZZ_RIG_H
#define TESTS_FUZZ_RIG_H

#include "fs/nodes/calls.h"
#include "fs/nodes/tree.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* What is left of the fuzzer's input. Past its end, every byte is 0. */
uint8_t take_byte(struct bytes *input);

/* Takes the rest as a SIMH image: a length byte and a block, again and again. 0 is a mark. */
void take_tape(struct bytes *input, struct buffer *image);

/* The path of a file in memory that holds these bytes until the next call. */
const char *in_memory(struct bytes content);

/*
 * Starts a room with controller number `choice` and loads the image on it, with settings as a
 * panel takes them. Returns the unit, whose reel may have been refused.
 */
struct node rig_open(unsigned choice, struct bytes image, const char *settings);
void rig_close(void);

bool rig_find(const struct node *directory, const char *name, struct node *child);

/* Writes to a node of `directory`, in two pieces. Returns the errno. */
int rig_write(const struct node *directory, const char *name, struct bytes content);

/* Reads the first few nodes of each directory, and aborts if one is not as long as stat says. */
void rig_walk(const struct node *node);

#endif
