#include "formats/labels/volume.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROLE_NONE, ROLE_LABEL, ROLE_FIRST_DATASET };

static bool (*const standards[])(struct label_reader *reader) = {
	read_standard_labels,
	read_gcos_labels,
	read_multics_labels,
};

void volume_read(struct volume *volume, const struct image *image)
{
	struct label_reader reader = { .volume = volume, .image = image };

	*volume = (struct volume){ .roles = calloc(image->file_count + 1, sizeof(uint32_t)) };
	if (!volume->roles || image->file_count == 0)
		return;
	volume->role_count = image->file_count;
	while (file_records(image, reader.first_file) == 0)
		reader.first_file++;
	for (size_t i = 0; i < COUNT(standards) && !standards[i](&reader); i++)
		continue;
	fetcher_free(&reader.fetcher);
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
	       dataset->claimed_blocks == blocks % 1000000;
}

bool dataset_is_continued_by(const struct dataset *dataset, const struct dataset *next)
{
	return dataset->continues && next->section == dataset->section + 1 &&
	       strcmp(next->name, dataset->name) == 0 && strcmp(next->set, dataset->set) == 0 &&
	       next->recipe.char_bits == dataset->recipe.char_bits;
}

const uint8_t *label_chars(struct label_reader *reader, size_t entry)
{
	struct error ignored; /* reading the file proper will report it */

	return fetch_chars(&reader->fetcher, reader->image, entry, &ignored);
}

void label_decode(char *to, const struct code *code, const uint8_t *chars, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		const uint32_t point = code->points[chars[i]];

		to[i] = (char)(point >= ' ' && point < 0x7F ? point : '?');
	}
}

void label_text(char *to, const char *field, size_t size)
{
	while (size > 0 && field[size - 1] == ' ')
		size--;
	for (; size > 0 && *field == ' '; size--)
		field++;
	memcpy(to, field, size);
	to[size] = '\0';
}

bool label_number(const char *field, size_t size, uint64_t *value)
{
	char digits[16];

	label_text(digits, field, size);
	if (!digits[0] || digits[strspn(digits, "0123456789")])
		return false;
	*value = strtoull(digits, NULL, 10);
	return true;
}

time_t label_date(const char *field)
{
	uint64_t day = 0;

	/* RSTS/E counts decades after 1999 with the characters that follow '9'. */
	if (field[1] < '0' || field[1] > '?' || !isdigit((uint8_t)field[2]) ||
	    !label_number(field + 3, 3, &day) || day < 1 || day > 366)
		return NO_DATE;

	const int century = isdigit((uint8_t)field[0]) ? field[0] - '0' + 1 : 0;
	struct tm date = {
		.tm_year = 100 * century + 10 * (field[1] - '0') + field[2] - '0',
		.tm_mday = (int)day,
		.tm_hour = 12, /* the same day in nearly every time zone */
	};

	/* Some systems never learnt the century. No labelled tape is older than 1950. */
	if (date.tm_year < 50)
		date.tm_year += 100;
	return timegm(&date);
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

void volume_add(struct label_reader *reader, const struct dataset *dataset)
{
	struct volume *volume = reader->volume;
	struct dataset *datasets = array_grow(volume->datasets, &volume->dataset_capacity,
					      volume->dataset_count, sizeof(*datasets));
	uint64_t blocks = 0;

	if (!datasets)
		return;
	volume->datasets = datasets;
	for (size_t i = 0; i < dataset->file_count; i++) {
		volume->roles[dataset->first_file + i] =
			(uint32_t)(ROLE_FIRST_DATASET + volume->dataset_count);
		blocks += file_records(reader->image, dataset->first_file + i);
	}
	datasets[volume->dataset_count] = *dataset;
	datasets[volume->dataset_count++].recipe.char_bits = image_frame_bits(reader->image);
	if (!dataset->has_trailer)
		volume_note(volume, dataset->first_file,
			    "the data set has no trailer label and may be cut off");
	else if (!dataset_count_agrees(dataset, blocks))
		volume_note(volume, dataset->first_file,
			    "the trailer's block count is %" PRIu64 ", but the tape has %" PRIu64,
			    dataset->claimed_blocks, blocks);
}
