/* What the labels of a reel say: its name, and the data sets on it. */
#ifndef FORMATS_LABELS_VOLUME_H
#define FORMATS_LABELS_VOLUME_H

#include <time.h>

#include "formats/image/fetch.h"
#include "formats/records/format.h"

#define NO_DATE ((time_t)INT32_MIN)

enum { BLOCK_COUNT_WRAPS = 1000000 }; /* a trailer has six digits for it */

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
	size_t volume_labels; /* entries that stay when the first data set is written */
	struct dataset *datasets;
	size_t dataset_count, dataset_capacity;
	struct label_note *notes;
	size_t note_count, note_capacity;
	uint32_t *roles; /* for each tape file */
	size_t role_count;
};

/* Tries each standard in turn. The caller frees the volume. */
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

/* Makes a volume with no labels. False if it has no files, or memory is short. */
bool volume_start(struct volume *volume, size_t files);

void volume_mark_label_file(struct volume *volume, size_t file);
void volume_note(struct volume *volume, size_t file, const char *format, ...) PRINTF_LIKE(3, 4);

/* Adds a data set, and notes a missing trailer or a block count that is wrong. */
void volume_add(struct volume *volume, const struct image *image, const struct dataset *dataset);

#endif
