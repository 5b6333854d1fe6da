/* Working out how one tape file is to be read. The catalog asks, and keeps the answer. */
#ifndef FORMATS_DECISION_H
#define FORMATS_DECISION_H

#include "formats/catalog.h"

struct decision decide_file(struct catalog *catalog, size_t file, const struct given *given);

#endif
