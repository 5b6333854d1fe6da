/* What the labels of a reel say: its name, and the data sets on it. */
#ifndef FORMATS_LABELS_VOLUME_H
#define FORMATS_LABELS_VOLUME_H

#include <time.h>

#include "formats/image/fetch.h"
#include "formats/records/format.h"

#define NO_DATE ((time_t)INT32_MIN)

/* Texts are printable ASCII without trailing blanks. Numbers that a label lacks are 0. */
struct dataset {
	char name[84];
	char set[36];	  /* names the reels that belong together */
	unsigned section; /* which of them this part is on, from 1 */
	unsigned sequence;
	char system[16];
	char recfm[8];
	time_t created, expires;
	struct recipe recipe; /* `format` is NULL if the label does not say */

	size_t first_file, file_count;
	bool has_trailer;
	bool counted; /* the trailer has a block count */
	uint64_t claimed_blocks;
	bool continues; /* on another reel */
};

struct label_note {
	size_t file;
	char text[120];
};

struct volume {
	const char *standard; /* NULL if the reel has no labels */
	const struct code *code;
	char serial[36];
	char owner[36];
	size_t volume_labels; /* entries at the start that stay when the first data set is written
			       */
	struct dataset *datasets;
	size_t dataset_count, dataset_capacity;
	struct label_note *notes;
	size_t note_count, note_capacity;
	uint32_t *roles; /* for each tape file */
	size_t role_count;
};

void volume_read(struct volume *volume, const struct image *image);
void volume_free(struct volume *volume);

bool volume_is_label_file(const struct volume *volume, size_t file);

/* The data set whose data is in a tape file, or NULL. */
const struct dataset *volume_dataset_of(const struct volume *volume, size_t file);

/* Whether the trailer, if it counts blocks, agrees with the tape. */
bool dataset_count_agrees(const struct dataset *dataset, uint64_t blocks);

/* Whether `next` is the part of `dataset` that follows it on another reel. */
bool dataset_is_continued_by(const struct dataset *dataset, const struct dataset *next);

/* The rest is for the readers of each standard. */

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

void volume_mark_label_file(struct volume *volume, size_t file);
void volume_note(struct volume *volume, size_t file, const char *format, ...) PRINTF_LIKE(3, 4);

/* Adds a data set, and notes a missing trailer or a block count that is wrong. */
void volume_add(struct label_reader *reader, const struct dataset *dataset);

#endif
