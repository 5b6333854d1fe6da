/* Choosing and checking the sizes with which a file is written. */
#ifndef FORMATS_RECORDS_BLOCKING_H
#define FORMATS_RECORDS_BLOCKING_H

#include "formats/records/format.h"

/*
 * Fills in whichever of `lrecl` and `blksize` is 0, for a recipe that has its format and
 * `char_bits`, and fails if they cannot work together. `usual_lrecl` is for fixed records.
 */
bool recipe_complete(struct recipe *recipe, uint32_t usual_lrecl, struct error *error);

#endif
