/* The names of numbered files. Numbers here count from 0; those in names, from 1. */
#ifndef FS_ROOM_NAMES_H
#define FS_ROOM_NAMES_H

#include <limits.h>

#include "formats/labels/volume.h"
#include "formats/render/render.h"

enum { FILE_DIGITS = 4, RECORD_DIGITS = 6 };

const char *form_suffix(enum form form);

/* Pads the number so that `count` names sort in order, and returns the end of what it wrote. */
char *name_put_number(char *name, size_t number, size_t count, unsigned least_digits);

/* Reads a number with any padding. Returns what follows it, or NULL. */
const char *name_take_number(const char *name, size_t *number);

/* Whether `suffix` is that of one of `count` forms. */
bool name_take_suffix(const char *suffix, const enum form *forms, size_t count, enum form *form);

/* The name of a data set in datasets/, without a suffix. */
void dataset_name(char name[NAME_MAX + 1], const struct volume *volume, size_t number);

#endif
