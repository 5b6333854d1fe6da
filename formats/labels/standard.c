#include "formats/labels/standard.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "formats/labels/columns.h"
#include "formats/labels/reader.h"

enum { MOST_LABELS = 64 };

/* The labels of one tape file. Those that are absent are empty. */
struct group {
	char volume[LABEL_LENGTH];
	char numbered[4][LABEL_LENGTH]; /* HDR1 to HDR4, or the like */
	bool header, trailer, end_of_volume;
	bool littered; /* with a noise block or a repeated label */
	size_t volume_labels;
};

static bool present(const char *label)
{
	return *label != '\0';
}

static bool begins(const char *label, const char *name)
{
	return memcmp(label, name, strlen(name)) == 0;
}

static bool file_label(struct group *group, const char *label)
{
	const bool header = begins(label, "HDR");

	if (begins(label, "UHL") || begins(label, "UTL"))
		return group->header || group->trailer;
	if (label[3] < '1' || label[3] > '9')
		return false;
	if (begins(label, "VOL") || begins(label, "UVL")) {
		if (begins(label, "VOL1"))
			memcpy(group->volume, label, LABEL_LENGTH);
		return !group->header && !group->trailer;
	}
	if (!header && !begins(label, "EOF") && !begins(label, "EOV"))
		return false;
	if (label[3] <= '4') {
		char *slot = group->numbered[label[3] - '1'];

		if (present(slot) && memcmp(slot, label, LABEL_LENGTH) != 0)
			return false;
		group->littered |= present(slot);
		memcpy(slot, label, LABEL_LENGTH);
	}
	group->header |= header;
	group->trailer |= !header;
	group->end_of_volume |= begins(label, "EOV");
	return !(group->header && group->trailer);
}

/*
 * A file is a label group only if all of it is labels: cards may begin with HDR1 too. If it is
 * not, `group` has the labels that it opens with.
 */
static bool read_group(struct label_reader *reader, const struct code *code, size_t file,
		       struct group *group)
{
	const struct image *image = reader->image;
	bool boot_block = false;

	*group = (struct group){ 0 };
	if (file >= image->file_count)
		return false;
	for (size_t entry = image->files[file].first; entry < file_end(image, file); entry++) {
		if (entry - image->files[file].first == MOST_LABELS)
			return false;

		const size_t length = entry_length(image, entry);
		const uint8_t *chars = length >= LABEL_LENGTH ? label_chars(reader, entry) : NULL;
		char label[LABEL_LENGTH];

		if (chars)
			label_decode(label, code, chars, LABEL_LENGTH);
		if (length < SHORTEST_BLOCK) {
			group->littered = true;
		} else if (!(chars && file_label(group, label)) &&
			   !(entry_flags(image, entry) & ENTRY_BAD)) {
			/* RT-11 puts a boot block between VOL1 and HDR1. */
			if (!present(group->volume) || group->header || length <= LABEL_LENGTH)
				return false;
			boot_block = true;
		}
		if (!group->header)
			group->volume_labels = entry + 1;
	}
	return group->header || group->trailer || (present(group->volume) && !boot_block);
}

static bool digits_or_blanks(const char *field, size_t size)
{
	while (size > 0 && (field[size - 1] == ' ' || isdigit((uint8_t)field[size - 1])))
		size--;
	return size == 0;
}

/* Prose can begin with a label's name, but has no numbers in the right columns. */
static bool plausible(const struct group *group)
{
	const char *first = group->numbered[0];
	uint64_t number = 0;

	if (present(first))
		return digits_or_blanks(first + AT_SECTION, 4) &&
		       digits_or_blanks(first + AT_BLOCKS, 6) &&
		       (present(group->volume) || label_number(first + AT_SECTION, 4, &number) ||
			label_number(first + AT_BLOCKS, 6, &number));
	return label_number(group->numbered[1] + AT_BLKSIZE, 5, &number);
}

static unsigned number_at(const char *label, size_t offset, size_t size)
{
	uint64_t value = 0;

	return label_number(label + offset, size, &value) ? (unsigned)value : 0;
}

static void take_first_label(struct dataset *dataset, const struct group *group)
{
	const char *label = group->numbered[0];
	const char *rest_of_name = group->numbered[3];

	if (!present(label))
		return;
	label_text(dataset->name, label + AT_NAME, LABEL_NAME_LENGTH);
	label_text(dataset->set, label + AT_SET, LABEL_SERIAL_LENGTH);
	label_text(dataset->system, label + AT_SYSTEM, 13);
	dataset->section = number_at(label, AT_SECTION, 4);
	dataset->sequence = number_at(label, AT_SEQUENCE, 4);
	dataset->created = label_date(label + AT_CREATED);
	dataset->expires = label_date(label + AT_EXPIRES);
	if (present(rest_of_name) && begins(dataset->system, "DECFILE11"))
		label_text(dataset->name + strlen(dataset->name), rest_of_name + AT_NAME, 63);
}

static void take_second_label(struct dataset *dataset, const struct group *group, bool ansi)
{
	const char *label = group->numbered[1];
	struct recipe *recipe = &dataset->recipe;

	if (!present(label))
		return;

	const char letter = label[AT_FORMAT];
	const char control = label[AT_CARRIAGE];
	const bool ibm_letter = letter == 'V' || letter == 'F';
	const bool blocked = ibm_letter && (label[AT_BLOCKING] == 'B' || label[AT_BLOCKING] == 'R');
	const bool spanned = ibm_letter && (label[AT_BLOCKING] == 'S' || label[AT_BLOCKING] == 'R');
	char name[4];

	recipe->blksize = number_at(label, AT_BLKSIZE, 5);
	if (!recipe->blksize)
		recipe->blksize = number_at(label, AT_LARGE_BLKSIZE, 10);
	recipe->lrecl = number_at(label, AT_LRECL, 5);
	/* With F, "spanned" means something else, and ANSI does not say "blocked". */
	snprintf(name, sizeof(name), "%c%s%s", letter,
		 blocked || (letter == 'F' && recipe->blksize > recipe->lrecl) ? "B" : "",
		 spanned && letter == 'V' ? "S" : "");
	recipe->format = record_format_named(name);
	snprintf(dataset->recfm, sizeof(dataset->recfm), "%c%s%s%.*s", letter, blocked ? "B" : "",
		 spanned ? "S" : "", control == 'A' || control == 'M', &control);
	recipe->control = control == 'A'	    ? CARRIAGE_ASA
			  : control == 'M' && !ansi ? CARRIAGE_MACHINE
						    : CARRIAGE_KEEP;
	if (!ansi)
		return;
	recipe->prefix = number_at(label, AT_ANSI_PREFIX, 2);
	recipe->ansi_padding = true;
	recipe->own_line_ends = control == 'M' && begins(dataset->system, "DEC");
	if (recipe->own_line_ends && letter == 'U')
		recipe->format = &stream_format;
}

static void take_trailer(struct dataset *dataset, const struct group *group, bool ansi)
{
	const char *label = group->numbered[0];

	dataset->has_trailer = true;
	dataset->continues = group->end_of_volume;
	dataset->counted =
		present(label) && label_number(label + AT_BLOCKS, 6, &dataset->claimed_blocks);
	if (dataset->counted && !ansi)
		dataset->claimed_blocks += (uint64_t)BLOCK_COUNT_WRAPS *
					   number_at(label, AT_IBM_MILLIONS_OF_BLOCKS, 4);
}

static bool is_blank_tape(const struct group *header)
{
	size_t zeros = AT_NAME;

	while (zeros < LABEL_LENGTH && header->numbered[0][zeros] == '0')
		zeros++;
	return zeros == LABEL_LENGTH;
}

static void accept_group(struct volume *volume, size_t file, const struct group *group)
{
	volume_mark_label_file(volume, file);
	if (group->littered)
		volume_note(volume, file, "a noise block or a repeated label is among the labels");
}

/* Reads the data set whose data would be in `file`. Returns the next file to look at. */
static size_t read_dataset(struct label_reader *reader, const struct group *header, size_t file)
{
	struct volume *volume = reader->volume;
	const bool ansi = volume->code->passes_utf8;
	struct dataset dataset = {
		.first_file = file,
		.file_count = file < reader->image->file_count,
		.created = NO_DATE,
		.expires = NO_DATE,
		.recipe.code = volume->code,
	};
	struct group trailer;
	const bool closed = read_group(reader, volume->code, file + 1, &trailer) &&
			    trailer.trailer && (header || plausible(&trailer));

	if (!header && !closed)
		return file + 1;
	if (closed) {
		accept_group(volume, file + 1, &trailer);
		take_first_label(&dataset, &trailer);
		take_second_label(&dataset, &trailer, ansi);
		take_trailer(&dataset, &trailer, ansi);
	}
	if (header) {
		take_first_label(&dataset, header);
		take_second_label(&dataset, header, ansi);
	}
	if (!header || !present(header->numbered[0]))
		volume_note(volume, file, "the data set has no HDR1 label; its trailer stands in");
	volume_add(reader->volume, reader->image, &dataset);
	return file + 1 + closed;
}

/* A second mark after labels ends the tape. An earlier, longer recording may show beyond it. */
static bool ends_before_old_data(const struct label_reader *reader, size_t file, size_t old_data)
{
	const struct image *image = reader->image;

	return image->files[file].first + 1 == old_data && file_records(image, file) == 0 &&
	       volume_is_label_file(reader->volume, file - 1);
}

static void read_datasets(struct label_reader *reader)
{
	struct volume *volume = reader->volume;
	const size_t old_data = image_old_data(reader->image);
	struct group group;

	for (size_t file = reader->first_file;
	     file < reader->image->file_count && !ends_before_old_data(reader, file, old_data);) {
		const bool labels = read_group(reader, volume->code, file, &group) &&
				    (file == reader->first_file || plausible(&group));

		if (labels)
			accept_group(volume, file, &group);
		else if (group.header && plausible(&group))
			volume_note(volume, file,
				    "header labels run on into other blocks, with no tape mark");
		if (labels && group.header && !is_blank_tape(&group))
			file = read_dataset(reader, &group, file + 1);
		else
			file = labels ? file + 1 : read_dataset(reader, NULL, file);
	}
}

/* Whether a file is a trailer that counts the file before it, or repeats the name in a header. */
static bool closes_dataset(struct label_reader *reader, const struct code *code, size_t file)
{
	struct group trailer;
	struct group header;

	if (!read_group(reader, code, file, &trailer) || !trailer.trailer ||
	    !present(trailer.numbered[0]) || !plausible(&trailer))
		return false;

	const size_t blocks = file_records(reader->image, file - 1);

	if (blocks > 0 && blocks == number_at(trailer.numbered[0], AT_BLOCKS, 6))
		return true;
	/* The header is in the data's own file if the mark between them is lost. */
	for (size_t back = 1; back <= 2 && back <= file; back++) {
		read_group(reader, code, file - back, &header);
		if (header.header && memcmp(header.numbered[0] + AT_NAME,
					    trailer.numbered[0] + AT_NAME, LABEL_NAME_LENGTH) == 0)
			return true;
	}
	return false;
}

static bool is_labelled(struct label_reader *reader, const struct code *code, struct group *first)
{
	enum { SECOND_TRAILER = 5 };

	if (read_group(reader, code, reader->first_file, first) && !first->trailer &&
	    (first->header ? plausible(first) : present(first->volume)))
		return true;
	/* The start of a reel wears most. */
	for (size_t ahead = 1; ahead <= SECOND_TRAILER; ahead++)
		if (closes_dataset(reader, code, reader->first_file + ahead))
			return true;
	return false;
}

bool read_standard_labels(struct label_reader *reader)
{
	static const char *const code_names[] = { "ebcdic", "ascii", "ibm-bcd" };
	struct volume *volume = reader->volume;
	struct group first;

	for (size_t i = 0; i < COUNT(code_names); i++) {
		const struct code *code = code_named(code_names[i]);

		if (!code || code->bits != image_frame_bits(reader->image) ||
		    !is_labelled(reader, code, &first))
			continue;

		const bool ansi = code->passes_utf8;

		volume->standard = ansi ? "ansi" : "ibm";
		volume->code = code;
		volume->volume_labels = first.volume_labels;
		if (present(first.volume)) {
			label_text(volume->serial, first.volume + AT_SERIAL, LABEL_SERIAL_LENGTH);
			label_text(volume->owner,
				   first.volume + (ansi ? AT_ANSI_OWNER : AT_IBM_OWNER),
				   ansi ? 14 : 10);
		} else {
			volume_note(volume, reader->first_file, "the reel has no VOL1 label");
		}
		read_datasets(reader);
		return true;
	}
	return false;
}
