/* Archives of a format that does as the test says, for what all formats share. */
#ifndef TESTS_FORMATS_ARCHIVES_SCRIPTED_H
#define TESTS_FORMATS_ARCHIVES_SCRIPTED_H

#include "tests/formats/archives/shelf.h"

/* Of the files that are added. */
extern struct member_form form;

/* Puts the draft on the tape in blocks of this size, and has `lister` list the tape. */
void list_with(void (*lister)(struct listing *listing), size_t block_size);

/* Appends runs given as "AT+SIZE", "hole+SIZE" or "lost+SIZE", with spaces between them. */
void add_runs(struct splice *splice, const char *runs);

/* Adds a file of these runs, under a path with slashes. */
uint32_t add_file(struct listing *listing, const char *path, const char *runs);

/* Lists one file, "x", made of these runs; or if they are NULL, of the whole tape. */
void list_runs(const char *runs, size_t block_size);

/* Appends bytes to the draft, lists the whole tape as "x", and returns that from contents/. */
const char *as_text(const char *bytes, size_t size, size_t block_size);

#define AS_TEXT(bytes, block_size) as_text(bytes, sizeof(bytes) - 1, block_size)

/* A pause that counts how often it is taken, and fails with EINTR after `allowed` times. */
struct patience {
	unsigned allowed, taken;
};

struct pause pause_with(struct patience *patience);

#endif
