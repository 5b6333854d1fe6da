/*
 * GCOS labels: fourteen words of GBCD, each in a tape file of its own.
 *
 *     header   "GE  600 BTL " | installation | reel | file serial | reel sequence | created |
 *              retention | file name (2)
 *     trailer  " EOF  " or " EOR  " | block count, in binary
 */
#include <string.h>

#include "formats/base/words.h"
#include "formats/labels/reader.h"

enum { WORD = 6, LABEL_WORDS = 14, LABEL_CHARS = WORD * LABEL_WORDS };
enum { INSTALLATION = 2, REEL, FILE_SERIAL, REEL_SEQUENCE, CREATED, RETENTION, FILE_NAME };

struct gcos_label {
	char words[LABEL_WORDS][WORD];
	uint64_t second_word;
};

static bool read_label(struct label_reader *reader, size_t file, struct gcos_label *label)
{
	const struct image *image = reader->image;
	const unsigned bits = image_frame_bits(image);
	struct buffer gbcd = { 0 };

	if (file >= image->file_count || file_records(image, file) != 1)
		return false;

	const size_t entry = image->files[file].first;
	const size_t length = entry_length(image, entry);
	const uint8_t *chars =
		length * bits / WORD_BITS == LABEL_WORDS ? label_chars(reader, entry) : NULL;

	if (!chars)
		return false;
	bits_regroup(&gbcd, 6, chars, bits, (size_t)LABEL_CHARS * 6);

	const bool ok = !gbcd.failed;

	if (ok)
		label_decode((char *)label->words, code_named("gbcd"), gbcd.data, LABEL_CHARS);
	label->second_word = bits_field(chars, length, bits, WORD_BITS, WORD_BITS);
	buffer_free(&gbcd);
	return ok;
}

static bool read_header(struct label_reader *reader, size_t file, struct gcos_label *label)
{
	return read_label(reader, file, label) && memcmp(label->words, "GE  600 BTL ", 12) == 0;
}

static size_t read_dataset(struct label_reader *reader, const struct gcos_label *header,
			   size_t file)
{
	struct dataset dataset = {
		.system = "GCOS",
		.created = label_date(header->words[CREATED]),
		.expires = NO_DATE,
		.first_file = file,
		.file_count = file < reader->image->file_count,
		.recipe = { .code = reader->volume->code, .format = &gcos_format },
	};
	struct gcos_label trailer = { 0 };
	uint64_t section = 0;

	label_text(dataset.name, (const char *)&header->words[FILE_NAME], (size_t)2 * WORD);
	label_text(dataset.set, header->words[FILE_SERIAL], WORD);
	label_number(header->words[REEL_SEQUENCE], WORD, &section);
	dataset.section = (unsigned)section;
	if (read_label(reader, file + 1, &trailer)) {
		dataset.continues = memcmp(trailer.words[0], " EOR  ", WORD) == 0;
		dataset.has_trailer =
			dataset.continues || memcmp(trailer.words[0], " EOF  ", WORD) == 0;
	}
	if (dataset.has_trailer) {
		volume_mark_label_file(reader->volume, file + 1);
		dataset.counted = true;
		dataset.claimed_blocks = trailer.second_word;
	}
	volume_add(reader->volume, reader->image, &dataset);
	return file + 1 + dataset.has_trailer;
}

bool read_gcos_labels(struct label_reader *reader)
{
	struct volume *volume = reader->volume;
	struct gcos_label header;

	if (!read_header(reader, reader->first_file, &header))
		return false;
	volume->standard = "gcos";
	volume->code = code_named("gbcd");
	label_text(volume->owner, header.words[INSTALLATION], WORD);
	label_text(volume->serial, header.words[REEL], WORD);
	for (size_t file = reader->first_file; file < reader->image->file_count;) {
		if (read_header(reader, file, &header)) {
			volume_mark_label_file(volume, file);
			file = read_dataset(reader, &header, file + 1);
		} else {
			file++;
		}
	}
	return true;
}
