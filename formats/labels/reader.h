/* What the readers of each standard share. For this folder only. */
#ifndef FORMATS_LABELS_READER_H
#define FORMATS_LABELS_READER_H

#include "formats/labels/volume.h"

struct label_reader {
	struct volume *volume;
	const struct image *image;
	struct fetcher fetcher;
	size_t first_file; /* that holds a record */
};

/* Each returns false, having changed nothing, if the reel is not labelled its way. */
bool read_standard_labels(struct label_reader *reader);
bool read_gcos_labels(struct label_reader *reader);
bool read_multics_labels(struct label_reader *reader);

/* NULL if the block cannot be read. */
const uint8_t *label_chars(struct label_reader *reader, size_t entry);

/* Decodes characters to printable ASCII, with '?' for the others. `to` gets no terminator. */
void label_decode(char *to, const struct code *code, const uint8_t *chars, size_t count);

/* Copies a field without the blanks around it; `to` must hold `size` + 1 bytes. */
void label_text(char *to, const char *field, size_t size);

/* False unless the field is digits, perhaps with blanks around them. */
bool label_number(const char *field, size_t size, uint64_t *value);

/* A date as cyyddd, or NO_DATE. */
time_t label_date(const char *field);

#endif
