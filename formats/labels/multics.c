/*
 * A Multics standard tape: a label record, then one stream of data with a mark after every 128
 * records, then an end-of-reel record. The label holds installation, reel and volume set.
 */
#include "formats/records/multics.h"

#include <bsd/string.h>

#include "formats/base/words.h"
#include "formats/labels/reader.h"

enum { FIELD = 32, FIELDS = 3, DATA_WORDS = 1024, TRAILER_REEL_WORD = 5, REEL_BITS = 12 };

static const uint8_t *read_record(struct label_reader *reader, size_t entry,
				  struct multics_header *header)
{
	const struct image *image = reader->image;
	const uint8_t *chars = label_chars(reader, entry);

	if (!chars ||
	    !multics_parse(chars, entry_length(image, entry), image_frame_bits(image), header))
		return NULL;
	return chars;
}

static void find_end(struct label_reader *reader, struct dataset *dataset)
{
	const struct image *image = reader->image;
	struct multics_header header;

	for (size_t file = dataset->first_file; file < image->file_count && !dataset->has_trailer;
	     file++) {
		dataset->file_count++;
		if (file_records(image, file) > 0 &&
		    read_record(reader, file_end(image, file) - 1, &header) && header.end_of_reel) {
			dataset->has_trailer = true;
			dataset->continues = header.continues;
		}
	}
}

bool read_multics_labels(struct label_reader *reader)
{
	const struct image *image = reader->image;
	const size_t entry = image->files[reader->first_file].first;
	const size_t length = entry_length(image, entry);
	const unsigned bits = image_frame_bits(image);
	struct volume *volume = reader->volume;
	struct multics_header header;
	const uint8_t *chars = read_record(reader, entry, &header);
	char fields[FIELDS][FIELD];

	if (!chars || !header.label)
		return false;
	volume->standard = "multics";
	volume->code = code_named("ascii9");
	for (size_t i = 0; i < sizeof(fields); i++) {
		const uint8_t character = (uint8_t)bits_field(
			chars, length, bits, header.first_data_word * WORD_BITS + i * 9, 9);

		label_decode(&fields[i / FIELD][i % FIELD], volume->code, &character, 1);
	}

	const size_t reel_word = header.first_data_word + DATA_WORDS + TRAILER_REEL_WORD;
	struct dataset dataset = {
		.system = "Multics",
		.section =
			(unsigned)bits_field(chars, length, bits, reel_word * WORD_BITS, REEL_BITS),
		.created = NO_DATE,
		.expires = NO_DATE,
		.first_file = reader->first_file + 1,
		.recipe = { .code = volume->code, .format = &multics_format },
	};

	label_text(volume->owner, fields[0], FIELD);
	label_text(volume->serial, fields[1], FIELD);
	label_text(dataset.set, fields[2], FIELD);
	strlcpy(dataset.name, dataset.set[0] ? dataset.set : volume->serial, sizeof(dataset.name));
	volume_mark_label_file(volume, reader->first_file);
	find_end(reader, &dataset);
	volume_add(reader->volume, reader->image, &dataset);
	return true;
}
