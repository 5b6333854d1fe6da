/* How a layout and a file's records fit one another. */
#ifndef FORMATS_LAYOUTS_FIT_H
#define FORMATS_LAYOUTS_FIT_H

#include "formats/records/format.h"
#include "formats/records/sample.h"

/*
 * Whether the recipe's layout suits its records. If not, `error` says how, with both lengths.
 * `longest_block` counts only for blocks that are taken whole as records; it may be 0.
 */
bool layout_fits(const struct recipe *recipe, size_t longest_block, struct error *error);

/*
 * Records of packed and binary fields give the guessers of text little to go on, but the layout
 * can be tried on them. These change a guess where the sample bears another out. `divisor` is the
 * greatest that divides the length of every block.
 */
void layout_guess_code(struct recipe *recipe, const struct sample *sample);
void layout_guess_length(struct recipe *recipe, const struct sample *sample, size_t divisor);

#endif
