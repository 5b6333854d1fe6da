/* For the renderer: what blocks and logical records look like in each form. */
#ifndef FORMATS_RENDER_FORMS_H
#define FORMATS_RENDER_FORMS_H

#include "formats/render/render.h"

/* Puts what comes before the first record, unless there has been output already. */
void form_begin(struct renderer *renderer);

/* For FORM_BIN and FORM_OCT. */
void form_put_block(struct renderer *renderer, const struct block *block);

/* For the other forms. The records are whole, and begin in block number `block`. */
void form_put_records(struct renderer *renderer, const struct segment *records, size_t block,
		      bool ok);

/* Puts what is owed after the last record. */
void form_end(struct renderer *renderer);

#endif
