/*
 * IBM standard and ANSI X3.27 labels: 80 characters each, in EBCDIC or BCD and in ASCII.
 *
 *     VOL1  HDR1 HDR2  *  data  *  EOF1 EOF2  *  HDR1 HDR2  *  data  *  EOF1 EOF2  *  *
 */
#ifndef FORMATS_LABELS_STANDARD_H
#define FORMATS_LABELS_STANDARD_H

#include "formats/labels/volume.h"

enum { LABEL_LENGTH = 80, LABEL_NAME_LENGTH = 17, LABEL_SERIAL_LENGTH = 6 };

/* Each appends labels in `code`, LABEL_LENGTH characters apiece. */

/* VOL1, and on an IBM tape the HDR1 of zeros that says it holds nothing yet. */
void compose_volume_labels(struct buffer *out, const struct code *code, const char *serial);

/* `kind` is "HDR" or "EOF". */
void compose_dataset_labels(struct buffer *out, const struct code *code, const char *kind,
			    const struct dataset *dataset);

/* Folds a name to upper case, and fails unless it can stand in a label field of `size`. */
bool label_accept_name(char *to, const char *name, size_t size, struct error *error);

#endif
