/* Hand-built tar archives, which also serve to test what all formats share. */
#ifndef TESTS_FORMATS_ARCHIVES_UNIX_TARS_H
#define TESTS_FORMATS_ARCHIVES_UNIX_TARS_H

#include "tests/formats/archives/shelf.h"

/* Each appends to the draft, as the Seventh Edition would, dated noon on 1 March 1985. */
void tar_header(const char *name, unsigned mode, uint64_t size, char type, const char *link);
void tar_file(const char *name, const char *content);
void tar_end(void);

/* Exchanges the bytes of the draft in pairs. */
void draft_swap(void);

#endif
