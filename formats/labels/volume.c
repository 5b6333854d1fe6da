#include "formats/labels/volume.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROLE_NONE, ROLE_LABEL, ROLE_FIRST_DATASET };

bool volume_start(struct volume *volume, size_t files)
{
	*volume = (struct volume){ .roles = calloc(files, sizeof(*volume->roles)) };
	volume->role_count = volume->roles ? files : 0;
	return volume->role_count > 0;
}

void volume_free(struct volume *volume)
{
	free(volume->datasets);
	free(volume->notes);
	free(volume->roles);
	*volume = (struct volume){ 0 };
}

bool volume_is_label_file(const struct volume *volume, size_t file)
{
	return file < volume->role_count && volume->roles[file] == ROLE_LABEL;
}

const struct dataset *volume_dataset_of(const struct volume *volume, size_t file)
{
	if (file >= volume->role_count || volume->roles[file] < ROLE_FIRST_DATASET)
		return NULL;
	return &volume->datasets[volume->roles[file] - ROLE_FIRST_DATASET];
}

bool dataset_count_agrees(const struct dataset *dataset, uint64_t blocks)
{
	/* The field has six digits, and not every system fills in the high ones. */
	return !dataset->counted || dataset->claimed_blocks == blocks ||
	       dataset->claimed_blocks == blocks % BLOCK_COUNT_WRAPS;
}

bool dataset_is_continued_by(const struct dataset *dataset, const struct dataset *next)
{
	return dataset->continues && next->section == dataset->section + 1 &&
	       strcmp(next->name, dataset->name) == 0 && strcmp(next->set, dataset->set) == 0 &&
	       next->recipe.char_bits == dataset->recipe.char_bits;
}

void volume_mark_label_file(struct volume *volume, size_t file)
{
	volume->roles[file] = ROLE_LABEL;
}

void volume_note(struct volume *volume, size_t file, const char *format, ...)
{
	struct label_note *notes = array_grow(volume->notes, &volume->note_capacity,
					      volume->note_count, sizeof(*notes));
	va_list arguments;

	if (!notes)
		return;
	volume->notes = notes;
	notes[volume->note_count].file = file;
	va_start(arguments, format);
	vsnprintf(notes[volume->note_count++].text, sizeof(notes->text), format, arguments);
	va_end(arguments);
}

void volume_add(struct volume *volume, const struct image *image, const struct dataset *dataset)
{
	struct dataset *datasets = array_grow(volume->datasets, &volume->dataset_capacity,
					      volume->dataset_count, sizeof(*datasets));
	uint64_t blocks = 0;

	if (!datasets)
		return;
	volume->datasets = datasets;
	for (size_t i = 0; i < dataset->file_count; i++) {
		volume->roles[dataset->first_file + i] =
			(uint32_t)(ROLE_FIRST_DATASET + volume->dataset_count);
		blocks += file_records(image, dataset->first_file + i);
	}
	datasets[volume->dataset_count] = *dataset;
	datasets[volume->dataset_count++].recipe.char_bits = image_frame_bits(image);
	if (!dataset->has_trailer)
		volume_note(volume, dataset->first_file,
			    "the data set has no trailer label and may be cut off");
	else if (!dataset_count_agrees(dataset, blocks))
		volume_note(volume, dataset->first_file,
			    "the trailer's block count is %" PRIu64 ", but the tape has %" PRIu64,
			    dataset->claimed_blocks, blocks);
}
